import { SqlError, SqlState } from '@minisql/errors';
import { decodeUtf8 } from '@minisql/types';

export function protocolViolation(message: string): SqlError {
  return new SqlError(SqlState.protocolViolation, message);
}

/** Reads the fields of one message in place, and never past its end. */
export class BodyReader {
  constructor(
    private readonly buffer: Buffer,
    private offset: number,
    private readonly end: number,
  ) {}

  get remaining(): number {
    return this.end - this.offset;
  }

  byte(): number {
    return this.buffer[this.advance(1)];
  }

  uint16(): number {
    return this.buffer.readUInt16BE(this.advance(2));
  }

  int32(): number {
    return this.buffer.readInt32BE(this.advance(4));
  }

  bytes(length: number): Buffer {
    return this.buffer.subarray(this.advance(length), this.offset);
  }

  text(length: number): string {
    if (length === 0) return '';
    const start = this.advance(length);
    const text = this.buffer.toString('utf8', start, this.offset);
    // Node's decoder is the quick one, but it marks bad bytes instead of refusing them.
    const isSuspect = text.includes('\uFFFD') || text.includes('\0');
    return isSuspect ? decodeUtf8(this.buffer.subarray(start, this.offset)) : text;
  }

  /** Text that ends at a zero byte. */
  string(): string {
    const { buffer, offset } = this;
    const terminator = buffer[offset] === 0 ? offset : buffer.indexOf(0, offset);
    if (terminator < 0 || terminator >= this.end) throw protocolViolation('invalid string in message');
    const text = this.text(terminator - offset);
    this.offset++;
    return text;
  }

  expectEnd(): void {
    if (this.remaining > 0) throw protocolViolation('invalid message format');
  }

  private advance(length: number): number {
    if (length < 0 || length > this.remaining) throw protocolViolation('insufficient data left in message');
    this.offset += length;
    return this.offset - length;
  }
}
