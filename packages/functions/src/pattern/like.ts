/**
 * A LIKE pattern is segments of fixed length with `%` between them. Taking the earliest place for each
 * segment never spoils a later one, so matching needs no backtracking.
 */
import { SqlError, SqlState } from '@minisql/errors';
import { codePointLength, lowerText } from '@minisql/types';
import { codePointAfter, codePointBefore, unitCount } from '../text/characters.js';
import { WorkBudget } from './work-budget.js';

export type TextTest = (text: string) => boolean;

/** Literal texts, with one `_` between each two. */
type Segment = readonly string[];

function splitPattern(pattern: string): { segments: Segment[]; endsInEscape: boolean } {
  let segment = [''];
  const segments = [segment];
  let escaped = false;
  for (const character of pattern) {
    if (escaped || !'\\%_'.includes(character)) {
      segment[segment.length - 1] += character;
    } else if (character === '_') {
      segment.push('');
    } else if (character === '%') {
      segment = [''];
      segments.push(segment);
    }
    escaped = !escaped && character === '\\';
  }
  return { segments, endsInEscape: escaped };
}

/** Where the segment ends if it stands at `start`, or -1. */
function matchAt(text: string, start: number, segment: Segment): number {
  let offset = start;
  for (let index = 0; index < segment.length; index++) {
    if (index > 0) {
      if (offset >= text.length) return -1;
      offset += unitCount(codePointAfter(text, offset));
    }
    if (!text.startsWith(segment[index], offset)) return -1;
    offset += segment[index].length;
  }
  return offset;
}

/** Finds the end of the segment's first match from an offset on, or gives -1. */
type SegmentSearch = (text: string, from: number) => number;

function searchFor(segment: Segment): SegmentSearch {
  const [lead] = segment;
  if (segment.length === 1) {
    return (text, from) => {
      const start = text.indexOf(lead, from);
      return start < 0 ? -1 : start + lead.length;
    };
  }
  const cost = segment.join('_').length;
  return (text, from) => {
    const budget = new WorkBudget(text.length);
    for (let start = text.indexOf(lead, from); start >= 0 && start < text.length; ) {
      const end = matchAt(text, start, segment);
      if (end >= 0) return end;
      budget.spend(cost);
      start = text.indexOf(lead, start + unitCount(codePointAfter(text, start)));
    }
    return -1;
  };
}

function compileGeneral(first: Segment, middle: readonly Segment[], last: Segment): TextTest {
  const searches = middle.map(searchFor);
  const lastLength = codePointLength(last.join('_'));
  return (text) => {
    let offset = matchAt(text, 0, first);
    for (let index = 0; index < searches.length && offset >= 0; index++)
      offset = searches[index](text, offset);
    if (offset < 0) return false;
    let lastStart = text.length;
    for (let passed = 0; passed < lastLength; passed++) {
      if (lastStart <= offset) return false;
      lastStart -= unitCount(codePointBefore(text, lastStart));
    }
    return matchAt(text, lastStart, last) >= 0;
  };
}

function compileSegments(segments: readonly Segment[]): TextTest {
  const [first] = segments;
  const last = segments[segments.length - 1];
  if (segments.every((segment) => segment.length === 1)) {
    const [prefix, infix] = segments.flat();
    const [suffix] = last;
    if (segments.length === 1) return (text) => text === prefix;
    if (segments.length === 2 && suffix === '') return (text) => text.startsWith(prefix);
    if (segments.length === 2 && prefix === '') return (text) => text.endsWith(suffix);
    if (segments.length === 3 && prefix === '' && suffix === '') return (text) => text.includes(infix);
  }
  if (segments.length === 1) return (text) => matchAt(text, 0, first) === text.length;
  return compileGeneral(first, segments.slice(1, -1), last);
}

/** The escape character is the backslash; `like_escape` rewrites a pattern that has another. */
export function compileLike(pattern: string, ignoreCase: boolean): TextTest {
  if (ignoreCase) {
    const test = compileLike(lowerText(pattern), false);
    return (text) => test(lowerText(text));
  }
  const { segments, endsInEscape } = splitPattern(pattern);
  if (!endsInEscape) return compileSegments(segments);
  // PostgreSQL objects only when a text gets as far as the stray escape.
  const reachesEscape = compileLike(`${pattern.slice(0, -1)}_%`, false);
  return (text) => {
    if (!reachesEscape(text)) return false;
    throw new SqlError(SqlState.invalidEscapeSequence, 'LIKE pattern must not end with escape character');
  };
}
