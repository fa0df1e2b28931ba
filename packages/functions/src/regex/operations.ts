/** What the regexp_* functions do. Their positions count code points from 1. */
import { invalidParameter } from '@minisql/errors';
import { advanceCodePoints, codePointLength, SqlArray } from '@minisql/types';
import { TextBuilder } from '../text/text-builder.js';
import { compileRegex, type Regex, type RegexMatch } from './regex.js';

export function checkParameter(name: string, value: number, min: number, max = Infinity): void {
  if (value >= min && value <= max) return;
  throw invalidParameter(`invalid value for parameter "${name}": ${value}`);
}

/** Compiles a pattern for a function that has no use for the flag `g`. */
export function compileFor(functionName: string, pattern: string, flags: string): Regex {
  if (!flags.includes('g')) return compileRegex(pattern, flags);
  throw invalidParameter(`${functionName}() does not support the "global" option`);
}

export function matchesFrom(
  regex: Regex,
  text: string,
  position: number,
  withGroups: boolean,
): Iterable<RegexMatch> {
  checkParameter('start', position, 1);
  if (position - 1 > codePointLength(text)) return [];
  return regex.matches(text, advanceCodePoints(text, 0, position - 1), withGroups);
}

function nthMatch(matches: Iterable<RegexMatch>, ordinal: number): RegexMatch | undefined {
  checkParameter('n', ordinal, 1);
  let seen = 0;
  for (const match of matches) {
    if (++seen === ordinal) return match;
  }
  return undefined;
}

/** The offsets of a group of the nth match. In a pattern without groups, group 1 is the whole match. */
export function locateGroup(
  regex: Regex,
  text: string,
  { position, ordinal, group }: Readonly<{ position: number; ordinal: number; group: number }>,
): readonly [number, number] | undefined {
  checkParameter('subexpr', group, 0);
  const match = nthMatch(matchesFrom(regex, text, position, group > 0), ordinal);
  return match?.offsets(group === 1 && regex.groupCount === 0 ? 0 : group);
}

/** The groups of each match, or the whole match where the pattern has none. */
export function* groupArrays(text: string, pattern: string, flags: string): Generator<SqlArray, void> {
  const regex = compileRegex(pattern, flags.replaceAll('g', ''));
  const groups =
    regex.groupCount === 0 ? [0] : Array.from({ length: regex.groupCount }, (_, index) => index + 1);
  for (const match of regex.matches(text, 0, true)) {
    yield SqlArray.of(groups.map((group) => match.group(group)));
    if (!flags.includes('g')) return;
  }
}

/** Literal texts and the numbers of the groups between them. */
function parseReplacement(replacement: string): (string | number)[] {
  if (!replacement.includes('\\')) return [replacement];
  return replacement.split(/\\([1-9&\\])/).map((piece, index) => {
    if (index % 2 === 0 || piece === '\\') return piece;
    return piece === '&' ? 0 : Number(piece);
  });
}

/** Replaces the match with the given ordinal, or every match for 0. By default the flag `g` decides. */
export function replaceMatches(
  text: string,
  pattern: string,
  replacement: string,
  flags: string,
  position = 1,
  ordinal: number = flags.includes('g') ? 0 : 1,
): string {
  checkParameter('n', ordinal, 0);
  const pieces = parseReplacement(replacement);
  const withGroups = pieces.some((piece) => typeof piece === 'number' && piece > 0);
  const matches = matchesFrom(compileRegex(pattern, flags.replaceAll('g', '')), text, position, withGroups);
  const result = new TextBuilder();
  let copied = 0;
  for (const match of ordinal === 0 ? matches : [nthMatch(matches, ordinal)]) {
    if (match === undefined) break;
    result.add(text.slice(copied, match.start));
    for (const piece of pieces) {
      result.add(typeof piece === 'string' ? piece : (match.group(piece) ?? ''));
    }
    copied = match.end;
  }
  return result.add(text.slice(copied)).text();
}

/** An empty match at either end of the text, or just after another match, does not split. */
export function* splitAtMatches(regex: Regex, text: string): Generator<string, void> {
  let fieldStart = 0;
  for (const { start, end } of regex.matches(text, 0, false)) {
    if (start === text.length || end === fieldStart) continue;
    yield text.slice(fieldStart, start);
    fieldStart = end;
  }
  yield text.slice(fieldStart);
}
