/**
 * Divides a match among the groups, by the manual's rule that earlier parts get their preferred length
 * first. The automata say which divisions are possible, so only a back reference can make one fail.
 */
import { lowerText } from '@minisql/types';
import type { Subject } from './subject.js';
import { type Preference, type RegexNode, type Repeat, repeatNode, sequenceNode } from './tree.js';

/** The start and end of each group, by its number. */
export type Captures = (readonly [start: number, end: number] | undefined)[];

/** Given text that the node's automaton accepts, gives the captures with the node's added, or null. */
export type Dissector = (subject: Subject, start: number, end: number, captures: Captures) => Captures | null;

const unchanged: Dissector = (_subject, _start, _end, captures) => captures;

const needsDissection = (node: RegexNode): boolean => node.hasGroups || node.hasBackReferences;

/** How many leading parts choose their length together: those with nothing to dissect and no disagreement. */
function leadingRunLength(parts: readonly RegexNode[]): number {
  let preference: Preference = null;
  const length = parts.findIndex((part) => {
    preference ??= part.preference;
    return needsDissection(part) || part.mixed || (part.preference ?? preference) !== preference;
  });
  return Math.max(length, 1);
}

export class DissectorBuilder {
  constructor(private readonly ignoreCase: boolean) {}

  build(node: RegexNode): Dissector {
    if (!needsDissection(node)) return unchanged;
    switch (node.kind) {
      case 'group':
        return this.group(node.index, this.build(node.body));
      case 'backReference':
        return this.backReference(node.index);
      case 'alternation':
        return this.alternation(node.parts);
      case 'sequence':
        return this.sequence(node.parts);
      case 'repeat':
        return this.repeat(node);
      default:
        return unchanged;
    }
  }

  private group(index: number, dissectBody: Dissector): Dissector {
    return (subject, start, end, captures) => {
      const result = dissectBody(subject, start, end, captures)?.slice() ?? null;
      if (result !== null) result[index] = [start, end];
      return result;
    };
  }

  private backReference(index: number): Dissector {
    const fold = this.ignoreCase ? lowerText : (text: string): string => text;
    return ({ text }, start, end, captures) => {
      const group = captures[index];
      if (group === undefined || group[1] - group[0] !== end - start) return null;
      return fold(text.slice(...group)) === fold(text.slice(start, end)) ? captures : null;
    };
  }

  private alternation(branches: readonly RegexNode[]): Dissector {
    const dissectors = branches.map((branch) => this.build(branch));
    return (subject, start, end, captures) => {
      for (const [index, branch] of branches.entries()) {
        const result = subject.spans(branch, start, end)
          ? dissectors[index](subject, start, end, captures)
          : null;
        if (result !== null) return result;
      }
      return null;
    };
  }

  private sequence(parts: readonly RegexNode[]): Dissector {
    if (parts.length === 1) return this.build(parts[0]);
    const runLength = leadingRunLength(parts);
    const left = sequenceNode(parts.slice(0, runLength));
    return this.pair(left, this.build(left), sequenceNode(parts.slice(runLength)));
  }

  private pair(left: RegexNode, dissectLeft: Dissector, right: RegexNode): Dissector {
    let dissectRight: Dissector | undefined;
    return (subject, start, end, captures) => {
      dissectRight ??= this.build(right);
      const rightStarts = subject.starts(right, start, end);
      for (const middle of subject.ends(left, start, end)) {
        const afterLeft = rightStarts.has(middle) ? dissectLeft(subject, start, middle, captures) : null;
        const result = afterLeft && dissectRight(subject, middle, end, afterLeft);
        if (result !== null) return result;
      }
      return null;
    };
  }

  private repeat(node: Repeat): Dissector {
    const { body, min, max, preference } = node;
    if (min === 1 && max === 1) return this.build(body);
    // Only the last round captures, so the earlier ones can be taken as a whole.
    if (min > 0 && !node.hasBackReferences) {
      return this.pair(repeatNode(body, min - 1, max - 1, preference), unchanged, body);
    }
    return this.rounds(node);
  }

  /** Searches depth first for a chain of rounds that are not empty. Each round starts without captures of its own. */
  private rounds({ body, min, max }: Repeat): Dissector {
    const dissectBody = this.build(body);
    const anyRounds = repeatNode(body, 0, Infinity, null);
    return (subject, start, end, captures) => {
      if (body.kind === 'backReference' && captures[body.index] === undefined) return null;
      const emptyRound = (): Captures | null =>
        subject.spans(body, end, end) ? dissectBody(subject, end, end, captures) : null;
      if (start === end) {
        if (min > 0) return emptyRound();
        return body.preference === 'shortest' ? captures : (emptyRound() ?? captures);
      }
      const canFinish = subject.starts(anyRounds, start, end);
      const pending = [{ from: start, to: start, count: 0 }];
      const expanded = new Set<string>();
      for (let round = pending.pop(); round !== undefined; round = pending.pop()) {
        const { from, to, count } = round;
        const result = count === 0 ? captures : dissectBody(subject, from, to, captures);
        if (result === null) continue;
        const finished = to !== end ? null : count >= min ? result : emptyRound();
        if (finished !== null) return finished;
        const key = `${to} ${max === Infinity ? Math.min(count, min) : count}`;
        if (count === max || expanded.has(key)) continue;
        expanded.add(key);
        for (const next of subject.ends(body, to, end).reverse()) {
          if (next > to && canFinish.has(next)) pending.push({ from: to, to: next, count: count + 1 });
        }
      }
      return null;
    };
  }
}
