export const CODED_CHARACTERS = 7;

const UNITS = 128;
const BEYOND_ASCII = UNITS - 1;

/**
 * Seven bits for each character from `start` on. The end of the text is filled with zeros, and all from
 * the first character outside ASCII with ones.
 */
export function textCode(text: string, start: number): number {
  let code = 0;
  let unit = 0;
  for (let offset = start; offset < start + CODED_CHARACTERS; offset++) {
    if (unit !== BEYOND_ASCII)
      unit = offset < text.length ? Math.min(text.charCodeAt(offset), BEYOND_ASCII) : 0;
    code = code * UNITS + unit;
  }
  return code;
}

/** Of a code or its negation: whether it reaches the end of its text. No text holds U+0000. */
export function codesWholeText(code: number): boolean {
  return (code & BEYOND_ASCII) === 0;
}

/** Of a code or its negation: whether the texts that have it agree so far, and go on. */
export function codesPrefix(code: number): boolean {
  return !codesWholeText(code) && (Math.abs(code) & BEYOND_ASCII) !== BEYOND_ASCII;
}
