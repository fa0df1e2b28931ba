/** Steps through text one code point at a time, by UTF-16 offsets. */

export const unitCount = (codePoint: number): number => (codePoint > 0xffff ? 2 : 1);

/** -1 at the end. */
export function codePointAfter(text: string, offset: number): number {
  return text.codePointAt(offset) ?? -1;
}

/** -1 at the start. */
export function codePointBefore(text: string, offset: number): number {
  if (offset === 0) return -1;
  const unit = text.charCodeAt(offset - 1);
  return (unit & 0xfc00) === 0xdc00 && offset >= 2 ? codePointAfter(text, offset - 2) : unit;
}
