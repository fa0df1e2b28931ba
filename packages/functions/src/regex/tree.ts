/** A parsed regular expression. Each node knows what the manual's matching rules say of it. */
import type { CharacterSet } from './character-set.js';

/** Whether a node takes as much text as it can, or as little. One of fixed length has no preference. */
export type Preference = 'longest' | 'shortest' | null;

export type Anchor =
  'textStart' | 'textEnd' | 'lineStart' | 'lineEnd' | 'wordStart' | 'wordEnd' | 'wordEdge' | 'notWordEdge';

export type Lookaround = Readonly<{ behind: boolean; negated: boolean; body: RegexNode }>;

/** A condition on a position, which consumes no text. */
export type Constraint = Anchor | Lookaround;

type Traits = Readonly<{
  preference: Preference;
  /** Whether its parts disagree in preference. */
  mixed: boolean;
  hasGroups: boolean;
  hasBackReferences: boolean;
}>;

export type Repeat = Traits & Readonly<{ kind: 'repeat'; body: RegexNode; min: number; max: number }>;

export type RegexNode =
  | Repeat
  | (Traits &
      Readonly<
        | { kind: 'set'; set: CharacterSet }
        | { kind: 'constraint'; constraint: Constraint }
        | { kind: 'sequence' | 'alternation'; parts: readonly RegexNode[] }
        | { kind: 'group'; index: number; body: RegexNode }
        /** `target` is the body of the group that it refers to. */
        | { kind: 'backReference'; index: number; target: RegexNode }
      >);

function traitsOf(parts: readonly RegexNode[], own: Preference = null): Traits {
  const preference = own ?? parts.find((part) => part.preference !== null)?.preference ?? null;
  return {
    preference,
    mixed: parts.some((part) => part.mixed || (part.preference ?? preference) !== preference),
    hasGroups: parts.some((part) => part.hasGroups),
    hasBackReferences: parts.some((part) => part.hasBackReferences),
  };
}

export function setNode(set: CharacterSet): RegexNode {
  return { ...traitsOf([]), kind: 'set', set };
}

export function constraintNode(constraint: Constraint): RegexNode {
  return { ...traitsOf([]), kind: 'constraint', constraint };
}

export function sequenceNode(parts: readonly RegexNode[]): RegexNode {
  return { ...traitsOf(parts), kind: 'sequence', parts };
}

export function alternationNode(parts: readonly RegexNode[]): RegexNode {
  return parts.length === 1 ? parts[0] : { ...traitsOf(parts, 'longest'), kind: 'alternation', parts };
}

export function repeatNode(body: RegexNode, min: number, max: number, preference: Preference): RegexNode {
  return max === 0 ? sequenceNode([]) : { ...traitsOf([body], preference), kind: 'repeat', body, min, max };
}

export function groupNode(index: number, body: RegexNode): RegexNode {
  return { ...traitsOf([body]), hasGroups: true, kind: 'group', index, body };
}

export function backReferenceNode(index: number, target: RegexNode): RegexNode {
  return { ...traitsOf([]), hasBackReferences: true, kind: 'backReference', index, target };
}
