/**
 * Divides a match among the groups, by the manual's rule that earlier parts get their preferred length
 * first. The automata say which divisions are possible, so only a back reference can make one fail.
 */
import { lowerText } from '@minisql/types';
import type { Dissector } from './captures.js';
import { dissectRounds } from './rounds.js';
import { type Preference, type RegexNode, type Repeat, repeatNode, sequenceNode } from './tree.js';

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
    // Built on first use, as a long sequence would otherwise take quadratic time to compile.
    let builtRight: Dissector | undefined;
    return (subject, start, end, captures) => {
      builtRight ??= this.build(right);
      const dissectRight = builtRight;
      const rightStarts = subject.starts(right, start, end);
      return subject.searchEnds(left, start, end, (middle) => {
        const afterLeft = rightStarts.has(middle) ? dissectLeft(subject, start, middle, captures) : null;
        return afterLeft && dissectRight(subject, middle, end, afterLeft);
      });
    };
  }

  private repeat(node: Repeat): Dissector {
    const { body, min, max, preference } = node;
    if (min === 1 && max === 1) return this.build(body);
    // Only the last round captures, so the earlier ones can be taken as a whole.
    if (min > 0 && !node.hasBackReferences) {
      return this.pair(repeatNode(body, min - 1, max - 1, preference), unchanged, body);
    }
    return dissectRounds(node, this.build(body));
  }
}
