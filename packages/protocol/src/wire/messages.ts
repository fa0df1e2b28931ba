/** The messages of the WebSocket protocol. docs/protocol.md says what each means. */
import { SqlError } from '@minisql/errors';
import { bytes, count, list, listOf, type MessageOf, mapOf, oneOf, optional, text } from './shapes.js';

export const SUBPROTOCOL = 'minisql.v1';
export const DEFAULT_PORT = 1433;
/** The most that a server takes in one message, on either protocol. */
export const MAX_MESSAGE_BYTES = 128 << 20;
/** The connection that a login opens. */
export const FIRST_CONNECTION = 0;

const addressed = { request: count, connection: count };

export const CLIENT_MESSAGES = {
  hello: { user: optional(text), database: optional(text) },
  scram: { data: text },
  open: { ...addressed, newConnection: count },
  close: addressed,
  fail: addressed,
  query: {
    ...addressed,
    sql: text,
    params: optional(list),
    format: optional(oneOf('js', 'text')),
    batches: optional(count),
  },
  script: { ...addressed, sql: text },
  copyTo: { ...addressed, sql: text, batches: optional(count) },
  copyFrom: { ...addressed, sql: text },
  pull: { request: count, batches: count },
  stop: { request: count },
  cancel: { request: count },
  copyData: { request: count, data: bytes },
  copyDone: { request: count },
  copyFail: { request: count, reason: text },
};

const ERROR_FIELDS = {
  detail: optional(text),
  hint: optional(text),
  span: optional(mapOf({ start: count, end: count })),
  position: optional(count),
  line: optional(count),
  lineColumn: optional(count),
  where: optional(text),
  schema: optional(text),
  table: optional(text),
  column: optional(text),
  dataType: optional(text),
  constraint: optional(text),
};

const error = mapOf({ code: text, message: text, ...ERROR_FIELDS });
const status = oneOf('idle', 'open', 'failed');
const fields = optional(listOf(mapOf({ name: text, dataTypeID: count })));
const output = { request: count, fields, rows: optional(listOf(list)) };
const outcome = { ...output, tag: optional(text), rowCount: optional(count) };

export const SERVER_MESSAGES = {
  authenticate: { mechanism: text },
  scram: { data: text },
  welcome: {},
  goodbye: { error },
  rows: output,
  result: outcome,
  done: { ...outcome, status },
  error: { request: count, error, status },
  copyData: { request: count, data: bytes },
  copyPull: { request: count, bytes: count },
  notice: {
    connection: count,
    notice: mapOf({
      severity: oneOf('DEBUG', 'LOG', 'INFO', 'NOTICE', 'WARNING'),
      code: text,
      message: text,
      detail: optional(text),
      hint: optional(text),
    }),
  },
  notification: { connection: count, channel: text, payload: text },
  closed: { connection: count, error },
};

export type ClientMessage = MessageOf<typeof CLIENT_MESSAGES>;
export type ServerMessage = MessageOf<typeof SERVER_MESSAGES>;
export type ClientMessageOf<Type> = Extract<ClientMessage, { type: Type }>;
export type ServerMessageOf<Type> = Extract<ServerMessage, { type: Type }>;
type WireError = ServerMessageOf<'error'>['error'];

function errorFieldsOf(source: WireError): Record<string, unknown> {
  const present = Object.entries(source).filter(
    ([key, value]) => Object.hasOwn(ERROR_FIELDS, key) && value !== null,
  );
  return Object.fromEntries(present);
}

export function errorToWire(source: SqlError): WireError {
  return { code: source.code, message: source.message, ...errorFieldsOf(source) };
}

export function errorFromWire(source: WireError): SqlError {
  return new SqlError(source.code, source.message, errorFieldsOf(source));
}
