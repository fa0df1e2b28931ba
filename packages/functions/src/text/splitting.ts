import { invalidParameter } from '@minisql/errors';
import { arrayOf, BOOLEAN, checkElementCount, INT4, lowerText, SqlArray, TEXT } from '@minisql/types';
import { defineScalar, defineSet, type SqlFunction } from '../definition.js';

/** Collects fields, and stops at the limit on an array's size. */
export function fieldArray(fields: Iterable<string | null>): SqlArray<string> {
  const elements: (string | null)[] = [];
  for (const field of fields) checkElementCount(elements.push(field));
  return SqlArray.of(elements);
}

function* split(text: string, delimiter: string): Generator<string, void> {
  let start = 0;
  for (
    let end = text.indexOf(delimiter);
    end >= 0 && delimiter !== '';
    end = text.indexOf(delimiter, start)
  ) {
    yield text.slice(start, end);
    start = end + delimiter.length;
  }
  yield text.slice(start);
}

/** A negative ordinal counts from the end. */
function splitPart(text: string, delimiter: string, ordinal: number): string {
  if (ordinal === 0) throw invalidParameter('field position must not be zero');
  let remaining = ordinal;
  if (ordinal < 0) {
    remaining++;
    for (const _ of split(text, delimiter)) remaining++;
  }
  for (const field of split(text, delimiter)) {
    if (--remaining === 0) return field;
  }
  return '';
}

function* fields(
  text: string,
  delimiter: string | null,
  nullText: string | null,
): Generator<string | null, void> {
  if (text === '') return;
  for (const field of delimiter === null ? text : split(text, delimiter))
    yield field === nullText ? null : field;
}

/** Strictly, nothing may follow the last name; otherwise anything may, such as a function's arguments. */
function parseIdentifiers(text: string, strict: boolean): SqlArray {
  const part =
    /[ \t\n\r\f]*(?:"((?:[^"]|"")+)"(?!")|([A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*))[ \t\n\r\f]*(\.?)/y;
  const names: string[] = [];
  for (let match = part.exec(text); match !== null; match = part.exec(text)) {
    const [, quoted, bare, dot] = match;
    names.push(quoted === undefined ? lowerText(bare) : quoted.replaceAll('""', '"'));
    if (dot !== '') continue;
    if (strict && part.lastIndex < text.length) break;
    return SqlArray.of(names);
  }
  throw invalidParameter(`string is not a valid identifier: "${text}"`);
}

export const splittingFunctions: readonly SqlFunction[] = [
  defineScalar({
    name: 'split_part',
    parameters: [TEXT, TEXT, INT4],
    returns: TEXT,
    neverNull: true,
    run: splitPart,
  }),
  defineScalar({
    name: 'string_to_array',
    parameters: [TEXT, TEXT, TEXT],
    defaults: [null],
    returns: arrayOf(TEXT),
    strict: false,
    run: (text, delimiter, nullText) =>
      text === null ? null : fieldArray(fields(text, delimiter, nullText)),
  }),
  defineSet({
    name: 'string_to_table',
    parameters: [TEXT, TEXT, TEXT],
    defaults: [null],
    returns: TEXT,
    strict: false,
    rows: (_call, text, delimiter, nullText) => fields(text ?? '', delimiter, nullText),
  }),
  defineScalar({
    name: 'parse_ident',
    parameters: [TEXT, BOOLEAN],
    parameterNames: ['str', 'strict'],
    defaults: [true],
    returns: arrayOf(TEXT),
    run: parseIdentifiers,
  }),
];
