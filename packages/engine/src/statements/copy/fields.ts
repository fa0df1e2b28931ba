/** One line of COPY's text or CSV format, to and from its fields. */
import { SqlError, SqlState } from '@minisql/errors';
import { decodeUtf8 } from '@minisql/types';
import type { CopyFormat } from './format.js';

export type Fields = (string | null)[];

export const END_OF_DATA = '\\.';

const CONTROLS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const LETTERS = Object.fromEntries(Object.entries(CONTROLS).map(([letter, control]) => [control, letter]));

const BYTE_ESCAPE = /\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2}))/g;
const ESCAPES = /((?:\\[0-7]{1,3}|\\x[0-9a-fA-F]{1,2})+)|\\(.?)/gs;

export const badFormat = (message: string, hint?: string): SqlError =>
  new SqlError(SqlState.badCopyFileFormat, message, { hint });

/** Bytes in a row may spell one character. */
function decodeBytes(escapes: string): string {
  const bytes = [...escapes.matchAll(BYTE_ESCAPE)].map(([, octal, hex]) =>
    octal ? Number.parseInt(octal, 8) : Number.parseInt(hex, 16),
  );
  return decodeUtf8(Uint8Array.from(bytes));
}

function unescaped(field: string): string {
  return field.replace(ESCAPES, (_, bytes?: string, letter = '') => {
    if (letter === '.') throw badFormat('end-of-copy marker corrupt');
    return bytes ? decodeBytes(bytes) : (CONTROLS[letter] ?? letter);
  });
}

export function textFields(line: string, { delimiter, nullText }: CopyFormat): Fields {
  const fields: Fields = [];
  let start = 0;
  let hasEscape = false;
  const delimiterCode = delimiter.charCodeAt(0);
  for (let offset = 0; offset <= line.length; offset++) {
    const code = offset < line.length ? line.charCodeAt(offset) : delimiterCode;
    if (code === delimiterCode) {
      const field = line.slice(start, offset);
      fields.push(field === nullText ? null : hasEscape ? unescaped(field) : field);
      start = offset + 1;
      hasEscape = false;
    } else if (code === 0x5c) {
      hasEscape = true;
      if (offset + 1 < line.length) offset++;
    } else if (code === 0x0d) {
      throw badFormat('literal carriage return found in data', 'Use "\\r" to represent carriage return.');
    }
  }
  return fields;
}

/** The offset of the quote that ends a quoted stretch, or -1. */
export function closingQuote(text: string, from: number, { quote, escape: escapeMark }: CopyFormat): number {
  for (let offset = from; offset < text.length; offset++) {
    const character = text[offset];
    if (character === escapeMark && (text[offset + 1] === quote || text[offset + 1] === escapeMark)) offset++;
    else if (character === quote) return offset;
  }
  return -1;
}

function unquoted(text: string, { quote, escape: escapeMark }: CopyFormat): string {
  if (!text.includes(escapeMark)) return text;
  if (escapeMark === quote) return text.split(quote + quote).join(quote);
  return text
    .split(escapeMark + escapeMark)
    .map((part) => part.split(escapeMark + quote).join(quote))
    .join(escapeMark);
}

export function csvFields(line: string, format: CopyFormat): Fields {
  const fields: Fields = [];
  const delimiterCode = format.delimiter.charCodeAt(0);
  const quoteCode = format.quote.charCodeAt(0);
  let start = 0;
  /** The field up to `start`, if it has had quotes. */
  let quoted: string | null = null;
  for (let offset = 0; offset <= line.length; offset++) {
    const code = offset < line.length ? line.charCodeAt(offset) : delimiterCode;
    if (code === delimiterCode) {
      const field = quoted === null ? line.slice(start, offset) : quoted + line.slice(start, offset);
      const position = fields.length;
      const isNull =
        field === format.nullText &&
        (quoted === null ? !format.forceNotNull[position] : format.forceNull[position]);
      fields.push(isNull ? null : field);
      start = offset + 1;
      quoted = null;
    } else if (code === quoteCode) {
      const end = closingQuote(line, offset + 1, format);
      if (end < 0) throw badFormat('unterminated CSV quoted field');
      quoted = (quoted ?? '') + line.slice(start, offset) + unquoted(line.slice(offset + 1, end), format);
      offset = end;
      start = end + 1;
    } else if (code === 0x0d) {
      throw badFormat(
        'unquoted carriage return found in data',
        'Use quoted CSV field to represent carriage return.',
      );
    }
  }
  return fields;
}

function anyOf(characters: string, flags = ''): RegExp {
  const escapes = [...characters].map(
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  return new RegExp(`[${escapes.join('')}]`, flags);
}

function fieldWriter(format: CopyFormat, columnCount: number): (field: string, isForced: boolean) => string {
  const { delimiter, quote, escape: escapeMark, nullText } = format;
  if (!format.isCsv) {
    const special = anyOf(`\\${Object.keys(LETTERS).join('')}${delimiter}`, 'g');
    return (field) => field.replace(special, (character) => `\\${LETTERS[character] ?? character}`);
  }
  const needsQuotes = anyOf(`${delimiter}${quote}\r\n`);
  const needsEscape = anyOf(quote + escapeMark, 'g');
  return (field, isForced) => {
    const isPlain =
      !isForced &&
      field !== nullText &&
      !needsQuotes.test(field) &&
      (columnCount > 1 || field !== END_OF_DATA);
    return isPlain
      ? field
      : quote + field.replace(needsEscape, (character) => escapeMark + character) + quote;
  };
}

export function lineWriter(
  format: CopyFormat,
  columnCount: number,
): (fields: Fields, isHeader?: boolean) => string {
  const write = fieldWriter(format, columnCount);
  return (fields, isHeader = false) => {
    const written = fields.map((field, position) =>
      field === null ? format.nullText : write(field, !isHeader && format.forceQuote[position]),
    );
    return `${written.join(format.delimiter)}\n`;
  };
}
