/** Thompson's construction of a nondeterministic automaton, to read text in either direction. */
import type { CharacterSet } from './character-set.js';
import { regexTooComplex } from './errors.js';
import type { Constraint, RegexNode, Repeat } from './tree.js';

/** The constraints that hold at a position are the bits of one small integer. */
const MAX_CONSTRAINTS = 30;

export const ACCEPT = 0;

export type NfaState = Readonly<{
  /** What it consumes. Without a set it passes on at once, where the constraints in `needs` hold. */
  set: CharacterSet | null;
  needs: number;
  next: number[];
}>;

/** What one regular expression may still allocate, over all its automata. */
export type Allowance = { nodes: number };

export class Nfa {
  readonly states: NfaState[] = [{ set: null, needs: 0, next: [] }];
  readonly constraints: Constraint[] = [];
  readonly start: number;

  constructor(
    root: RegexNode,
    private readonly backward: boolean,
    private readonly allowance: Allowance,
  ) {
    this.start = this.build(root, ACCEPT, true);
  }

  private add(next: number[], set: CharacterSet | null = null, needs = 0): number {
    return this.states.push({ set, needs, next }) - 1;
  }

  private bitOf(constraint: Constraint): number {
    if (!this.constraints.includes(constraint)) this.constraints.push(constraint);
    if (this.constraints.length > MAX_CONSTRAINTS) throw regexTooComplex();
    return 1 << this.constraints.indexOf(constraint);
  }

  /** Gives the state that reads `node` and then goes on to `next`. */
  private build(node: RegexNode, next: number, constrained: boolean): number {
    if (--this.allowance.nodes < 0) throw regexTooComplex();
    switch (node.kind) {
      case 'set':
        return this.add([next], node.set);
      case 'constraint':
        return constrained ? this.add([next], null, this.bitOf(node.constraint)) : next;
      case 'sequence': {
        const lastReadFirst = this.backward ? node.parts : node.parts.toReversed();
        return lastReadFirst.reduce((rest, part) => this.build(part, rest, constrained), next);
      }
      case 'alternation':
        return this.add(node.parts.map((part) => this.build(part, next, constrained)));
      case 'group':
        return this.build(node.body, next, constrained);
      case 'repeat':
        return this.buildRepeat(node, next, constrained);
      case 'backReference':
        // Accepts whatever the group could have held. Dissection then checks the text itself.
        return this.build(node.target, next, false);
    }
  }

  private buildRepeat({ body, min, max }: Repeat, next: number, constrained: boolean): number {
    let start = next;
    if (max === Infinity) {
      start = this.add([next]);
      this.states[start].next.push(this.build(body, start, constrained));
    } else {
      for (let count = min; count < max; count++)
        start = this.add([next, this.build(body, start, constrained)]);
    }
    for (let count = 0; count < min; count++) start = this.build(body, start, constrained);
    return start;
  }
}
