/** The text of a record: `(1,"two words",)`, where a field with no text at all is null. */
import { SqlError, SqlState } from '@minisql/errors';

const NEEDS_QUOTES = /[(),"\\ \t\n\r\v\f]|^$/;
const NOT_BLANK = /[^ \t\n\r\v\f]/;

export function joinRecordText(fields: readonly (string | null)[]): string {
  const quote = (text: string): string =>
    NEEDS_QUOTES.test(text) ? `"${text.replace(/["\\]/g, '$&$&')}"` : text;
  return `(${fields.map((text) => (text === null ? '' : quote(text))).join(',')})`;
}

export function splitRecordText(text: string, fieldCount: number): (string | null)[] {
  const malformed = (detail: string): SqlError =>
    new SqlError(SqlState.invalidTextRepresentation, `malformed record literal: "${text}"`, { detail });
  let offset = text.search(NOT_BLANK);

  function take(): string {
    if (offset >= text.length) throw malformed('Unexpected end of input.');
    return text[offset++];
  }

  function readField(): string | null {
    const start = offset;
    let field = '';
    let quoted = false;
    while (quoted || (text[offset] !== ',' && text[offset] !== ')')) {
      const character = take();
      if (character === '\\') field += take();
      else if (character !== '"') field += character;
      else if (quoted && text[offset] === '"') field += take();
      else quoted = !quoted;
    }
    return offset === start ? null : field;
  }

  if (text[offset++] !== '(') throw malformed('Missing left parenthesis.');
  const fields: (string | null)[] = [];
  while (fields.length < fieldCount) {
    if (fields.length > 0 && take() !== ',') throw malformed('Too few columns.');
    fields.push(readField());
  }
  if (text[offset++] !== ')') throw malformed('Too many columns.');
  if (NOT_BLANK.test(text.slice(offset))) throw malformed('Junk after right parenthesis.');
  return fields;
}
