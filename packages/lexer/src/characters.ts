/** Tests on UTF-16 code units. Each is false for the NaN that `charCodeAt` gives past the end. */

export const isSpace = (unit: number): boolean => unit === 32 || (unit >= 9 && unit <= 13 && unit !== 11);

export const isLineBreak = (unit: number): boolean => unit === 10 || unit === 13;

export const isDigit = (unit: number): boolean => unit >= 48 && unit <= 57;

export const isUpperCase = (unit: number): boolean => unit >= 65 && unit <= 90;

/** A letter, an underscore, or anything outside ASCII. */
export const isNameStart = (unit: number): boolean =>
  (unit >= 97 && unit <= 122) || isUpperCase(unit) || unit === 95 || unit >= 128;

export const isNamePart = (unit: number): boolean => isNameStart(unit) || isDigit(unit) || unit === 36;

export function skipDigits(source: string, from: number): number {
  let offset = from;
  while (offset < source.length && isDigit(source.charCodeAt(offset))) offset++;
  return offset;
}

export function endOfLine(source: string, from: number): number {
  let offset = from;
  while (offset < source.length && !isLineBreak(source.charCodeAt(offset))) offset++;
  return offset;
}
