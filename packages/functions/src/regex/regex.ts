/**
 * PostgreSQL's regular expressions. JavaScript's will not do: they take the first alternative that fits
 * instead of the longest, and can backtrack for ever. Here automata find each match without backtracking,
 * and only then is it divided among the groups.
 */
import { cached } from '../pattern/pattern-cache.js';
import type { Captures, Dissector } from './captures.js';
import { DissectorBuilder } from './dissect.js';
import { readOptions } from './options.js';
import { parseRegex } from './parser.js';
import { Automata, Subject } from './subject.js';
import type { RegexNode } from './tree.js';

export class RegexMatch {
  constructor(
    private readonly text: string,
    readonly start: number,
    readonly end: number,
    private readonly captures: Captures,
  ) {}

  /** Group 0 is the whole match. One that took no part has no offsets. */
  offsets(group: number): Captures[number] {
    return group === 0 ? [this.start, this.end] : this.captures[group];
  }

  group(group: number): string | null {
    const offsets = this.offsets(group);
    return offsets === undefined ? null : this.text.slice(offsets[0], offsets[1]);
  }
}

export class Regex {
  readonly groupCount: number;
  private readonly root: RegexNode;
  private readonly dissect: Dissector;
  private readonly automata = new Automata();

  constructor(pattern: string, flags: string) {
    const { options, body } = readOptions(pattern, flags);
    const { root, groupCount } = parseRegex(body, options);
    this.root = root;
    this.groupCount = groupCount;
    this.dissect = new DissectorBuilder(options.ignoreCase).build(root);
  }

  test(text: string): boolean {
    if (this.root.hasBackReferences) return this.matches(text, 0, false).next().done !== true;
    return new Subject(text, this.automata).contains(this.root);
  }

  /** The matches that start at the offset `from` or later, and do not overlap. */
  *matches(text: string, from: number, withGroups: boolean): Generator<RegexMatch, void> {
    const subject = new Subject(text, this.automata);
    const starts = subject.matchEdges(this.root, 'start');
    for (let start = starts.indexOf(1, from); start >= 0; ) {
      const match = this.matchAt(subject, start, withGroups);
      if (match !== null) yield match;
      start = starts.indexOf(1, Math.max(start + 1, match?.end ?? 0));
    }
  }

  private matchAt(subject: Subject, start: number, withGroups: boolean): RegexMatch | null {
    const { root } = this;
    return subject.searchEnds(root, start, subject.text.length, (end) => {
      const captures = withGroups || root.hasBackReferences ? this.dissect(subject, start, end, []) : [];
      return captures && new RegexMatch(subject.text, start, end, captures);
    });
  }
}

const compilerFor = cached((flags) => cached((pattern) => new Regex(pattern, flags)));

export function compileRegex(pattern: string, flags: string): Regex {
  return compilerFor(flags)(pattern);
}
