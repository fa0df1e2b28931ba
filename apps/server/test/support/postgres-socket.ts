/** PostgreSQL's protocol, message by message, written apart from the server's own codec. */
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

const int16 = (value: number) => Buffer.from([value >> 8, value]);
const int32 = (value: number) => Buffer.from([value >> 24, value >> 16, value >> 8, value]);
const string = (text: string) => Buffer.from(`${text}\0`);
const counted = (items: Buffer[]) => Buffer.concat([int16(items.length), ...items]);

export function frame(type: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(type), int32(body.length + 4), body]);
}

/** A Buffer goes as binary, and a string as text. */
type Parameter = string | Buffer | null;

function parameterBytes(value: Parameter): Buffer {
  return value === null ? int32(-1) : Buffer.concat([int32(Buffer.byteLength(value)), Buffer.from(value)]);
}

export const startup = (parameters: Record<string, string>, version = 3 << 16) =>
  frame('', int32(version), ...Object.entries(parameters).flat().map(string), string(''));
export const SSL_REQUEST = frame('', int32(80877103));
export const GSS_REQUEST = frame('', int32(80877104));
export const cancelRequest = (id: number, secret: number) =>
  frame('', int32(80877102), int32(id), int32(secret));
export const query = (sql: string) => frame('Q', string(sql));
export const parse = (sql: string, name = '', oids: number[] = []) =>
  frame('P', string(name), string(sql), counted(oids.map(int32)));
export const bind = ({
  portal = '',
  statement = '',
  values = [] as Parameter[],
  results = [] as number[],
} = {}) =>
  frame(
    'B',
    string(portal),
    string(statement),
    counted(values.map((value) => int16(Buffer.isBuffer(value) ? 1 : 0))),
    counted(values.map(parameterBytes)),
    counted(results.map(int16)),
  );
export const describe = (target: 'S' | 'P', name = '') => frame('D', string(target + name));
export const close = (target: 'S' | 'P', name = '') => frame('C', string(target + name));
export const execute = (portal = '', maxRows = 0) => frame('E', string(portal), int32(maxRows));
export const copyData = (text: string) => frame('d', Buffer.from(text));
export const copyFail = (reason: string) => frame('f', string(reason));
export const [SYNC, FLUSH, COPY_DONE, TERMINATE] = [...'SHcX'].map((type) => frame(type));

const SIGNALS: Record<string, string> = {
  1: 'parsed',
  2: 'bound',
  3: 'closed',
  n: 'no data',
  s: 'suspended',
  I: 'empty',
  G: 'copy in',
  H: 'copy out',
  c: 'copy done',
  K: 'key',
  v: 'negotiate',
};

function rowOf(body: Buffer): string[] {
  const values: string[] = [];
  for (let offset = 2; offset < body.length; ) {
    const length = body.readInt32BE(offset);
    const bytes = body.subarray(offset + 4, offset + 4 + Math.max(length, 0));
    values.push(
      length < 0 ? 'null' : bytes.some((byte) => byte < 9) ? `0x${bytes.toString('hex')}` : bytes.toString(),
    );
    offset += 4 + bytes.length;
  }
  return values;
}

function columnsOf(body: Buffer): string[] {
  const columns: string[] = [];
  for (let offset = 2; offset < body.length; ) {
    const end = body.indexOf(0, offset);
    const format = body.readInt16BE(end + 17) === 1 ? ':binary' : '';
    columns.push(`${body.toString('utf8', offset, end)}:${body.readInt32BE(end + 7)}${format}`);
    offset = end + 19;
  }
  return columns;
}

function summarize(type: string, body: Buffer): string {
  const strings = (offset = 0) => body.toString('utf8', offset).split('\0').slice(0, -1);
  const field = (letter: string) =>
    strings()
      .find((each) => each[0] === letter)
      ?.slice(1);
  switch (type) {
    case 'R':
      return `auth ${body.readInt32BE()}`;
    case 'S':
      return `set ${strings().join('=')}`;
    case 'Z':
      return `ready ${body}`;
    case 'T':
      return `columns ${columnsOf(body)}`;
    case 't':
      return `parameters ${Array.from({ length: body.readInt16BE() }, (_, index) => body.readInt32BE(2 + 4 * index))}`.trim();
    case 'D':
      return `row ${rowOf(body)}`;
    case 'd':
      return `data ${body.toString().trim()}`;
    case 'C':
      return strings()[0];
    case 'A':
      return `notification ${strings(4)}`;
    case 'E':
    case 'N':
      return `${field('V')} ${field('C')}`;
    default:
      return SIGNALS[type];
  }
}

export class PostgresSocket {
  readonly socket: Socket;
  /** Of BackendKeyData. */
  key: [id: number, secret: number] = [0, 0];
  #unread = Buffer.alloc(0);
  #wake = () => {};

  constructor(port: number, host = '127.0.0.1') {
    this.socket = connect({ port, host, noDelay: true });
    this.socket.on('error', () => {}).on('close', () => this.#wake());
    this.socket.on('data', (chunk) => {
      this.#unread = Buffer.concat([this.#unread, chunk]);
      this.#wake();
    });
  }

  static async logIn(
    port: number,
    parameters: Record<string, string> = {},
    host?: string,
  ): Promise<PostgresSocket> {
    const client = new PostgresSocket(port, host);
    await client.send(startup({ user: 'postgres', ...parameters })).until('ready');
    return client;
  }

  send(...messages: Buffer[]): this {
    this.socket.write(Buffer.concat(messages));
    return this;
  }

  /** The one-letter answer to a request for encryption. */
  async letter(): Promise<string> {
    if (this.#unread.length === 0) await once(this.socket, 'data');
    const letter = this.#unread.toString('latin1', 0, 1);
    this.#unread = this.#unread.subarray(1);
    return letter;
  }

  /** A summary of the next message, or `hung up`. */
  async next(): Promise<string> {
    while (this.#unread.length < 5 || this.#unread.length <= this.#unread.readInt32BE(1)) {
      if (this.socket.closed) return 'hung up';
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    const type = this.#unread.toString('latin1', 0, 1);
    const body = this.#unread.subarray(5, 1 + this.#unread.readInt32BE(1));
    this.#unread = this.#unread.subarray(5 + body.length);
    if (type === 'K') this.key = [body.readInt32BE(0), body.readInt32BE(4)];
    return summarize(type, body);
  }

  /** The messages up to the first that starts with `last`, or up to the socket's end. */
  async until(last: string): Promise<string[]> {
    const messages = [await this.next()];
    while (!messages.at(-1)?.startsWith(last) && messages.at(-1) !== 'hung up')
      messages.push(await this.next());
    return messages;
  }
}
