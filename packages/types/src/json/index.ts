/** json is held as its text and jsonb as a tree. A string parameter is JSON text; any other is the value. */
import { invalidBinary } from '../input-errors.js';
import type { SqlType } from '../sql-type.js';
import { decodeUtf8, encodeUtf8, TEXT } from '../text/index.js';
import { Jsonb } from '../value.js';
import { jsonNodeToJs, stringifyParameter } from './js.js';
import { parseJsonb, validateJson } from './reader.js';
import { formatJsonNode } from './writer.js';

export * from './nodes.js';
export * from './reader.js';
export * from './subscripts.js';
export * from './writer.js';

/** The first byte of jsonb's binary form, which is otherwise its text. */
const BINARY_VERSION = '\x01';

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
  parse: (text, context) => new Jsonb(parseJsonb(TEXT.parse(text, context))),
  format: (value) => formatJsonNode(value.root),
  toJs: (value) => jsonNodeToJs(value.root),
  fromJs: (parameter) =>
    isJsonValue(parameter) ? new Jsonb(parseJsonb(stringifyParameter(parameter))) : undefined,
  toBinary: (value) => encodeUtf8(BINARY_VERSION + formatJsonNode(value.root)),
  fromBinary(bytes) {
    const text = decodeUtf8(bytes);
    if (!text.startsWith(BINARY_VERSION)) throw invalidBinary('jsonb');
    return new Jsonb(parseJsonb(text.slice(BINARY_VERSION.length)));
  },
};
