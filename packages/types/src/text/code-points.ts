/** SQL counts and orders text by code point, where JavaScript uses UTF-16 units. */

const SURROGATE = /[\ud800-\udfff]/;

const isLeadSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xd800;

/** Without surrogates, offsets and code point counts agree. V8 answers at once for Latin-1 strings. */
export function hasSurrogates(text: string): boolean {
  return SURROGATE.test(text);
}

export function codePointLength(text: string): number {
  if (!hasSurrogates(text)) return text.length;
  let count = 0;
  for (let offset = 0; offset < text.length; count++) {
    offset += isLeadSurrogate(text.charCodeAt(offset)) ? 2 : 1;
  }
  return count;
}

/** The offset that lies `count` code points after the offset `from`, or the text's end. */
export function advanceCodePoints(text: string, from: number, count: number): number {
  if (!hasSurrogates(text)) return Math.min(from + count, text.length);
  let offset = from;
  for (let passed = 0; passed < count && offset < text.length; passed++) {
    offset += isLeadSurrogate(text.charCodeAt(offset)) ? 2 : 1;
  }
  return Math.min(offset, text.length);
}

/** Moves surrogates above the other units, where the code points that they spell belong. */
function unitRank(unit: number): number {
  if (unit < 0xd800) return unit;
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** The order of the C collation. */
export function compareText(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let offset = 0; offset < shared; offset++) {
    const leftUnit = left.charCodeAt(offset);
    const rightUnit = right.charCodeAt(offset);
    if (leftUnit !== rightUnit) return unitRank(leftUnit) < unitRank(rightUnit) ? -1 : 1;
  }
  return Math.sign(left.length - right.length);
}
