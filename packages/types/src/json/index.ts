/** json is held as its text and jsonb as a tree. A string parameter is JSON text; any other is the value. */
import { invalidBinary } from '../input-errors.js';
import type { SqlType } from '../sql-type.js';
import { decodeUtf8, encodeUtf8, TEXT } from '../text/index.js';
import { type Datum, Jsonb } from '../value.js';
import { jsonNodeToJs, stringifyParameter } from './js.js';
import { parseJsonb, validateJson } from './reader.js';
import { formatJsonNode } from './writer.js';

export { stringifyParameter } from './js.js';
export * from './nodes.js';
export * from './reader.js';
export * from './subscripts.js';
export * from './writer.js';

const BINARY_VERSION = '\x01';

/** The binary form of jsonb and of jsonpath: a version byte, and then the text. */
export function versionedBinaryForm<T extends Datum>(
  typeName: string,
  parse: (text: string) => T,
  format: (value: T) => string,
): Pick<SqlType<T>, 'toBinary' | 'fromBinary'> {
  return {
    toBinary: (value) => encodeUtf8(BINARY_VERSION + format(value)),
    fromBinary(bytes) {
      const text = decodeUtf8(bytes);
      if (!text.startsWith(BINARY_VERSION)) throw invalidBinary(typeName);
      return parse(text.slice(BINARY_VERSION.length));
    },
  };
}

const readJsonb = (text: string): Jsonb => new Jsonb(parseJsonb(text));
const writeJsonb = (value: Jsonb): string => formatJsonNode(value.root);

function isJsonValue(parameter: unknown): boolean {
  return typeof parameter === 'object' || typeof parameter === 'number';
}

export const JSON_TYPE: SqlType<string> = {
  oid: 114,
  arrayOid: 199,
  name: 'json',
  displayName: 'json',
  category: 'U',
  size: -1,
  layout: 'text',
  ordering: 'none',
  parse(text, context) {
    validateJson(text);
    return TEXT.parse(text, context);
  },
  format: (text) => text,
  toJs: (text) => JSON.parse(text),
  fromJs: (parameter) => (isJsonValue(parameter) ? stringifyParameter(parameter) : undefined),
  toBinary: encodeUtf8,
  fromBinary: (bytes, context) => JSON_TYPE.parse(decodeUtf8(bytes), context),
};

export const JSONB: SqlType<Jsonb> = {
  oid: 3802,
  arrayOid: 3807,
  name: 'jsonb',
  displayName: 'jsonb',
  category: 'U',
  size: -1,
  layout: 'object',
  ordering: 'general',
  parse: (text, context) => readJsonb(TEXT.parse(text, context)),
  format: writeJsonb,
  toJs: (value) => jsonNodeToJs(value.root),
  fromJs: (parameter) => (isJsonValue(parameter) ? readJsonb(stringifyParameter(parameter)) : undefined),
  ...versionedBinaryForm('jsonb', readJsonb, writeJsonb),
};
