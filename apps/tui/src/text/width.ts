/** Text as a terminal sees it: in columns and graphemes, where JavaScript counts UTF-16 units. */
import stringWidth from 'string-width';

const PLAIN_ASCII = /^[ -~]*$/;
/** Control characters, line separators and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** `Intl.Segmenter` copies its input for each segment, so long text is given to it in pieces. */
const SEGMENTED_AT_ONCE = 256;

let segmenter: Intl.Segmenter | null = null;

/** Spells out every character that a terminal would obey instead of showing. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return (
      SHORT_ESCAPES[character] ??
      (hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`)
    );
  });
}

export function* graphemes(text: string): Generator<string> {
  if (PLAIN_ASCII.test(text)) return yield* text;
  segmenter ??= new Intl.Segmenter();
  for (let offset = 0; offset < text.length; ) {
    const segments = [...segmenter.segment(text.slice(offset, offset + SEGMENTED_AT_ONCE))];
    // The cut may have split a character, and so the grapheme before it as well.
    if (offset + SEGMENTED_AT_ONCE < text.length) segments.length = Math.max(1, segments.length - 2);
    for (const { segment } of segments) {
      offset += segment.length;
      yield segment;
    }
  }
}

/** The columns that printable text takes. */
export function widthOf(text: string): number {
  if (PLAIN_ASCII.test(text)) return text.length;
  if (text.length <= SEGMENTED_AT_ONCE) return stringWidth(text);
  let width = 0;
  for (const grapheme of graphemes(text)) width += widthOf(grapheme);
  return width;
}

export function widest(texts: Iterable<string>): number {
  let width = 0;
  for (const text of texts) width = Math.max(width, widthOf(text));
  return width;
}

/** The longest start of `text` that fits in `width` columns. */
function head(text: string, width: number): string {
  let length = 0;
  let used = 0;
  for (const grapheme of graphemes(text)) {
    used += widthOf(grapheme);
    if (used > width) break;
    length += grapheme.length;
  }
  return text.slice(0, length);
}

export function truncate(text: string, width: number): string {
  return head(text, width).length === text.length ? text : `${head(text, width - 1)}…`;
}

export function padEnd(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

export function padStart(text: string, width: number): string {
  return ' '.repeat(Math.max(0, width - widthOf(text))) + text;
}

/** Breaks text into lines of at most `width` columns, after a space where there is one. */
export function wrap(text: string, width: number, measure: (text: string) => number = widthOf): string[] {
  if (measure(text) <= width) return [text];
  const lines: string[] = [];
  let line = '';
  let used = 0;
  for (const grapheme of graphemes(text)) {
    const needed = measure(grapheme);
    while (used + needed > width && line !== '') {
      const end = line.lastIndexOf(' ') + 1 || line.length;
      lines.push(line.slice(0, end));
      line = line.slice(end);
      used = measure(line);
    }
    line += grapheme;
    used += needed;
  }
  return [...lines, line];
}
