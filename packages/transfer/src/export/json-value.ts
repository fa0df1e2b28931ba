import {
  arrayOf,
  BOOLEAN,
  defaultValueContext,
  foldDimensions,
  JSON_TYPE,
  JSONB,
  type SqlType,
  TEXT,
} from '@minisql/types';

type JsonWriter = (text: string) => string;

function arrayWriter(element: JsonWriter): JsonWriter {
  return (text) => {
    const array = arrayOf(TEXT).parse(text, defaultValueContext);
    const items = array.elements.map((item) => (item === null ? 'null' : element(String(item))));
    return foldDimensions<string>(items, array.dimensions, (row) => `[${row.join(',')}]`);
  };
}

/** Turns the text of a value into JSON on one line. Numbers keep every digit; NaN and infinities are strings. */
export function jsonWriter(type: SqlType | undefined): JsonWriter {
  if (type === BOOLEAN) return (text) => String(text === 't');
  // Valid JSON has line breaks only between its tokens.
  if (type === JSON_TYPE || type === JSONB) return (text) => text.replace(/[\r\n]/g, ' ');
  if (type?.category === 'N') return (text) => (/^-?\d/.test(text) ? text : JSON.stringify(text));
  if (type?.element !== undefined && type.name.startsWith('_')) return arrayWriter(jsonWriter(type.element));
  return (text) => JSON.stringify(text);
}
