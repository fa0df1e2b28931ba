import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import { BodyReader, protocolViolation } from './body-reader.js';
import { DECODERS, decodeStartup } from './decode.js';
import type { FrontendMessage, StartupMessage } from './messages.js';

const LENGTH_BYTES = 4;
const NOTHING: Buffer = Buffer.alloc(0);

/** A message whose frame is sound but whose body is not. The messages after it can still be read. */
export type InvalidMessage = Readonly<{
  kind: 'invalid';
  error: SqlError;
  /** Whether the client now waits for ReadyForQuery, as it does after Query and Sync. */
  endsCycle: boolean;
}>;

/**
 * Cuts a client's bytes into messages. It copies only where a message spans chunks, and sets no memory
 * aside on the strength of a length alone. A broken frame throws, and the connection cannot go on.
 */
export class MessageReader {
  private buffer = NOTHING;
  private offset = 0;
  private readonly later: Buffer[] = [];
  private laterBytes = 0;

  constructor(public maxMessageBytes: number) {}

  get bufferedBytes(): number {
    return this.buffer.length - this.offset + this.laterBytes;
  }

  push(chunk: Buffer): void {
    if (this.bufferedBytes === 0) {
      this.buffer = chunk;
      this.offset = 0;
    } else {
      this.later.push(chunk);
      this.laterBytes += chunk.length;
    }
  }

  /** Null until a whole message has arrived, here and in `next`. */
  nextStartup(): StartupMessage | null {
    const body = this.nextBody(0);
    return body === null ? null : decodeStartup(body);
  }

  next(): FrontendMessage | InvalidMessage | null {
    if (!this.gather(1)) return null;
    const code = this.buffer[this.offset];
    const letter = String.fromCharCode(code);
    const decode = DECODERS[letter];
    if (decode === undefined) throw protocolViolation(`invalid frontend message type ${code}`);
    const body = this.nextBody(1);
    if (body === null) return null;
    try {
      const message = decode(body);
      body.expectEnd();
      return message;
    } catch (error) {
      return { kind: 'invalid', error: toSqlError(error), endsCycle: letter === 'Q' || letter === 'S' };
    }
  }

  private nextBody(typeBytes: number): BodyReader | null {
    if (!this.gather(typeBytes + LENGTH_BYTES)) return null;
    const length = this.buffer.readInt32BE(this.offset + typeBytes);
    if (length < LENGTH_BYTES) throw protocolViolation('invalid message length');
    if (length > this.maxMessageBytes) {
      throw new SqlError(
        SqlState.programLimitExceeded,
        `message of ${length} bytes is larger than the limit of ${this.maxMessageBytes}`,
      );
    }
    if (!this.gather(typeBytes + length)) return null;
    const start = this.offset + typeBytes + LENGTH_BYTES;
    this.offset += typeBytes + length;
    return new BodyReader(this.buffer, start, this.offset);
  }

  /** Makes the next `byteCount` bytes contiguous, if they have arrived. */
  private gather(byteCount: number): boolean {
    if (this.buffer.length - this.offset >= byteCount) return true;
    if (this.bufferedBytes < byteCount) return false;
    this.buffer = Buffer.concat([this.buffer.subarray(this.offset), ...this.later]);
    this.offset = 0;
    this.later.length = 0;
    this.laterBytes = 0;
    return true;
  }
}
