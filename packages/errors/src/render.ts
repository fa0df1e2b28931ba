import type { SqlErrorFields } from './sql-error.js';

export interface RenderOptions {
  /** Shown before the line and column. */
  fileName?: string;
  /** The first word of the report. The default is `ERROR`. */
  severity?: string;
  /** The number of `source`'s first line, where it was cut from a longer script. */
  firstLine?: number;
  /** The most characters of the source line to show. The default is 100. */
  width?: number;
  /** The terminal columns that a text takes. The default is one for each code point. */
  measure?: (text: string) => number;
}

type Report = Readonly<SqlErrorFields & { code: string; message: string }>;

const ELLIPSIS = '...';
/** Control characters, line separators and the marks that reorder text: all that could mislead a terminal. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    if (character === '\t') return ' ';
    const hex = character.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`;
  });
}

/** Line breaks are kept, and indented so that no text can pass for a line of the report. */
function paragraph(text: string): string {
  return text.split('\n').map(printable).join('\n  ');
}

function offsetOfPosition(source: string, position: number): number {
  let offset = 0;
  for (let count = 1; count < position && offset < source.length; count++) {
    offset += (source.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}

function drawPlace(source: string, start: number, end: number, options: RenderOptions): string[] {
  const { width = 100, firstLine = 1, measure = (text: string): number => [...text].length } = options;
  const linesBefore = source.slice(0, start).split('\n');
  const line = firstLine + linesBefore.length - 1;
  const before = [...linesBefore[linesBefore.length - 1]];
  // No code point is longer than two units, so this much of the line is enough to fill the width.
  const after = [...source.slice(start, start + 2 * width + 2).split(/\r?\n/, 1)[0]];

  const beforeCount = Math.min(before.length, Math.max(width - after.length, Math.floor(width / 2)));
  const afterCount = width - beforeCount;
  const lead =
    (beforeCount < before.length ? ELLIPSIS : '') +
    printable(before.slice(before.length - beforeCount).join(''));
  const rest = after.slice(0, afterCount).join('');
  const carets = '^'.repeat(Math.max(1, measure(printable(rest.slice(0, end - start)))));

  const gutter = ' '.repeat(String(line).length);
  const column = before.length + 1;
  const { fileName } = options;
  const place =
    fileName === undefined ? `line ${line}, column ${column}` : `${printable(fileName)}:${line}:${column}`;
  return [
    `${gutter}--> ${place}`,
    `${line} | ${lead}${printable(rest)}${afterCount < after.length ? ELLIPSIS : ''}`,
    `${gutter} | ${' '.repeat(measure(lead))}${carets}`,
  ];
}

/** Draws an error for a terminal, with a caret under the place in `source` that its span or position names. */
export function renderError(error: Report, source?: string, options: RenderOptions = {}): string {
  const lines = [`${options.severity ?? 'ERROR'} ${printable(error.code)}: ${paragraph(error.message)}`];
  if (source !== undefined) {
    const start =
      error.span?.start ?? (error.position === undefined ? null : offsetOfPosition(source, error.position));
    if (start !== null) lines.push(...drawPlace(source, start, error.span?.end ?? start, options));
  }
  if (error.detail !== undefined) lines.push(`DETAIL: ${paragraph(error.detail)}`);
  if (error.hint !== undefined) lines.push(`HINT: ${paragraph(error.hint)}`);
  if (error.where !== undefined) lines.push(`CONTEXT: ${paragraph(error.where)}`);
  return lines.join('\n');
}
