/** Sets of code points. Under the C locale, classes and letter case concern ASCII alone. */

/** Both ends are included. */
export type CodeRange = readonly [low: number, high: number];
export type CharacterSet = readonly CodeRange[];

const MAX_CODE = 0x7fffffff;
const CASE_DISTANCE = 0x20;

export const single = (code: number): CharacterSet => [[code, code]];

export const NEWLINE = single(0x0a);

/** Each class as the ends of its ranges, in pairs. */
const CLASS_BOUNDS: ReadonlyMap<string, string> = new Map([
  ['alnum', '09AZaz'],
  ['alpha', 'AZaz'],
  ['ascii', '\x00\x7f'],
  ['blank', '\t\t  '],
  ['cntrl', '\x00\x1f\x7f\x9f'],
  ['digit', '09'],
  ['graph', '!~'],
  ['lower', 'az'],
  ['print', ' ~'],
  ['punct', '!/:@[`{~'],
  ['space', '\t\r  '],
  ['upper', 'AZ'],
  ['word', '09AZ__az'],
  ['xdigit', '09AFaf'],
]);

/** Empty for a name that is no class. */
export function namedClass(name: string): CharacterSet {
  const pairs = CLASS_BOUNDS.get(name)?.match(/../gs) ?? [];
  return pairs.map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]);
}

export function contains(set: CharacterSet, code: number): boolean {
  for (const range of set) {
    if (code >= range[0] && code <= range[1]) return true;
  }
  return false;
}

export function complement(set: CharacterSet): CharacterSet {
  const gaps: CodeRange[] = [];
  let next = 0;
  for (const [low, high] of set.toSorted((left, right) => left[0] - right[0])) {
    if (low > next) gaps.push([next, low - 1]);
    next = Math.max(next, high + 1);
  }
  return [...gaps, [next, MAX_CODE]];
}

export function withBothCases(set: CharacterSet): CharacterSet {
  const shifted = ([first, last]: CodeRange, distance: number): CodeRange[] =>
    set
      .filter(([low, high]) => low <= last && high >= first)
      .map(([low, high]) => [Math.max(low, first) + distance, Math.min(high, last) + distance]);
  return [...set, ...shifted([0x41, 0x5a], CASE_DISTANCE), ...shifted([0x61, 0x7a], -CASE_DISTANCE)];
}
