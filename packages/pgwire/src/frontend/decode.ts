import { SqlError, SqlState } from '@minisql/errors';
import { BodyReader, protocolViolation } from './body-reader.js';
import {
  type Bind,
  type Format,
  type FrontendMessage,
  formatAt,
  type Parse,
  type StartupMessage,
  type Target,
  type WireParameter,
} from './messages.js';

const CANCEL_REQUEST = 80877102;
const SSL_REQUEST = 80877103;
const GSS_REQUEST = 80877104;
const MAJOR_VERSION = 3;
const NULL_LENGTH = -1;

export function decodeStartup(body: BodyReader): StartupMessage {
  const code = body.int32();
  if (code === SSL_REQUEST) return { kind: 'sslRequest' };
  if (code === GSS_REQUEST) return { kind: 'gssRequest' };
  if (code === CANCEL_REQUEST)
    return { kind: 'cancelRequest', processId: body.int32(), secret: body.int32() };
  const majorVersion = code >>> 16;
  const minorVersion = code & 0xffff;
  if (majorVersion !== MAJOR_VERSION) {
    throw new SqlError(
      SqlState.featureNotSupported,
      `unsupported frontend protocol ${majorVersion}.${minorVersion}: server supports 3.0 to 3.0`,
    );
  }
  const parameters = new Map<string, string>();
  for (let name = body.string(); name !== ''; name = body.string()) parameters.set(name, body.string());
  body.expectEnd();
  return { kind: 'startup', minorVersion, parameters };
}

/** Reads the first `password` message of a SASL login. */
export function readSaslInitial(data: Buffer): { mechanism: string; response: string } {
  const body = new BodyReader(data, 0, data.length);
  const mechanism = body.string();
  const length = body.int32();
  const response = length === NULL_LENGTH ? '' : body.text(length);
  body.expectEnd();
  return { mechanism, response };
}

function decodeParse(body: BodyReader): Parse {
  const statement = body.string();
  const sql = body.string();
  const parameterOids: number[] = [];
  for (let count = body.uint16(); count > 0; count--) parameterOids.push(body.int32() >>> 0);
  return { kind: 'parse', statement, sql, parameterOids };
}

function decodeFormats(body: BodyReader): Format[] {
  const formats: Format[] = [];
  for (let count = body.uint16(); count > 0; count--) {
    const code = body.uint16();
    if (code > 1) throw new SqlError(SqlState.invalidParameterValue, `unsupported format code: ${code}`);
    formats.push(code === 0 ? 'text' : 'binary');
  }
  return formats;
}

function decodeBind(body: BodyReader): Bind {
  const portal = body.string();
  const statement = body.string();
  const formats = decodeFormats(body);
  const count = body.uint16();
  if (formats.length > 1 && formats.length !== count) {
    throw protocolViolation(`bind message has ${formats.length} parameter formats but ${count} parameters`);
  }
  const parameters: WireParameter[] = [];
  for (let index = 0; index < count; index++) {
    const length = body.int32();
    if (length === NULL_LENGTH) parameters.push(null);
    else parameters.push(formatAt(formats, index) === 'text' ? body.text(length) : body.bytes(length));
  }
  return { kind: 'bind', portal, statement, parameters, resultFormats: decodeFormats(body) };
}

function decodeTarget(body: BodyReader, messageName: string): Target['target'] {
  const code = body.byte();
  const letter = String.fromCharCode(code);
  if (letter === 'S') return 'statement';
  if (letter === 'P') return 'portal';
  throw protocolViolation(`invalid ${messageName} message subtype ${code}`);
}

function decodeExecute(body: BodyReader): FrontendMessage {
  const portal = body.string();
  const maxRows = body.int32();
  return { kind: 'execute', portal, maxRows: maxRows > 0 ? maxRows : Infinity };
}

function skipFunctionCall(body: BodyReader): FrontendMessage {
  body.bytes(body.remaining);
  return { kind: 'functionCall' };
}

export type Decoder = (body: BodyReader) => FrontendMessage;

/** By the letter that is a message's type. */
export const DECODERS: Readonly<Record<string, Decoder | undefined>> = {
  Q: (body) => ({ kind: 'query', sql: body.string() }),
  P: decodeParse,
  B: decodeBind,
  D: (body) => ({ kind: 'describe', target: decodeTarget(body, 'DESCRIBE'), name: body.string() }),
  C: (body) => ({ kind: 'close', target: decodeTarget(body, 'CLOSE'), name: body.string() }),
  E: decodeExecute,
  S: () => ({ kind: 'sync' }),
  H: () => ({ kind: 'flush' }),
  X: () => ({ kind: 'terminate' }),
  F: skipFunctionCall,
  d: (body) => ({ kind: 'copyData', data: body.bytes(body.remaining) }),
  c: () => ({ kind: 'copyDone' }),
  f: (body) => ({ kind: 'copyFail', reason: body.string() }),
  p: (body) => ({ kind: 'password', data: body.bytes(body.remaining) }),
};
