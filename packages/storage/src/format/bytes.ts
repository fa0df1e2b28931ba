/** The primitives of the file format. Numbers are little-endian. */
import { SqlError, SqlState } from '@minisql/errors';

export const MAX_BODY_BYTES = 2 ** 31 - 2 ** 21;

const FIRST_CAPACITY = 4096;
const MAX_KEPT_CAPACITY = 1 << 22;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** For a reader to state what a sound file must satisfy. Its caller adds the file and the offset. */
export function expectInFile(condition: unknown, expected: string): asserts condition {
  if (!condition) throw new Error(`expected ${expected}`);
}

export class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(FIRST_CAPACITY);
  view = viewOf(this.buffer);

  /** Adds `size` bytes for the caller to fill, and gives their offset. It may replace `view`. */
  claim(size: number): number {
    const offset = this.length;
    if (offset + size > this.buffer.length) this.grow(offset + size);
    this.length += size;
    return offset;
  }

  byte(value: number): void {
    const offset = this.claim(1);
    this.buffer[offset] = value;
  }

  /** Seven bits a byte, low ones first. A set top bit means that more follow. */
  count(value: number): void {
    let rest = value;
    for (; rest > 0x7fffffff; rest = Math.floor(rest / 0x80)) this.byte(0x80 | (rest % 0x80));
    for (; rest >= 0x80; rest >>= 7) this.byte(0x80 | (rest & 0x7f));
    this.byte(rest);
  }

  float(value: number): void {
    const offset = this.claim(8);
    this.view.setFloat64(offset, value, true);
  }

  raw(bytes: Uint8Array): void {
    const offset = this.claim(bytes.length);
    this.buffer.set(bytes, offset);
  }

  blob(bytes: Uint8Array): void {
    this.count(bytes.length);
    this.raw(bytes);
  }

  text(text: string): void {
    // Three bytes for each UTF-16 unit always suffice, so a short text's length fits in one byte.
    if (text.length * 3 >= 0x80) {
      if (!this.asciiText(text)) this.blob(encoder.encode(text));
      return;
    }
    const offset = this.claim(1 + text.length * 3);
    const { written } = encoder.encodeInto(text, this.buffer.subarray(offset + 1));
    this.buffer[offset] = written;
    this.length = offset + 1 + written;
  }

  /** Gives what was written, and starts again. */
  take(): Uint8Array {
    const isKept = this.buffer.length <= MAX_KEPT_CAPACITY;
    const bytes = isKept ? this.buffer.slice(0, this.length) : this.buffer.subarray(0, this.length);
    if (!isKept) this.use(new Uint8Array(FIRST_CAPACITY));
    this.length = 0;
    return bytes;
  }

  /** ASCII's length in bytes is known beforehand, so it is encoded in place. Other text is not written. */
  private asciiText(text: string): boolean {
    const start = this.length;
    this.count(text.length);
    const offset = this.claim(text.length);
    if (encoder.encodeInto(text, this.buffer.subarray(offset, this.length)).read === text.length) return true;
    this.length = start;
    return false;
  }

  private grow(needed: number): void {
    if (needed > MAX_BODY_BYTES) {
      throw new SqlError(SqlState.programLimitExceeded, 'transaction writes more than 2 GB', {
        hint: 'Commit the work in smaller parts.',
      });
    }
    // Pages that are never written cost nothing, and each copy does.
    const larger = new Uint8Array(Math.min(MAX_BODY_BYTES, Math.max(needed, this.buffer.length * 4)));
    larger.set(this.buffer.subarray(0, this.length));
    this.use(larger);
  }

  private use(buffer: Uint8Array<ArrayBuffer>): void {
    this.buffer = buffer;
    this.view = viewOf(buffer);
  }
}

export class ByteReader {
  readonly view: DataView;
  private offset = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  get isDone(): boolean {
    return this.offset === this.bytes.length;
  }

  /** Passes over `size` bytes, and gives their offset in `view`. */
  claim(size: number): number {
    expectInFile(size <= this.bytes.length - this.offset, 'a record to end within its frame');
    this.offset += size;
    return this.offset - size;
  }

  byte(): number {
    return this.bytes[this.claim(1)];
  }

  count(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * weight;
      expectInFile(value <= Number.MAX_SAFE_INTEGER, 'a count below 2^53');
      if (byte < 0x80) return value;
    }
  }

  float(): number {
    return this.view.getFloat64(this.claim(8), true);
  }

  /** A view, not a copy. */
  raw(size: number): Uint8Array {
    return this.bytes.subarray(this.claim(size), this.offset);
  }

  text(): string {
    return decoder.decode(this.raw(this.count()));
  }

  /** A count, and as many items. The count is not trusted with an allocation. */
  list<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.count(); left > 0; left--) items.push(readItem());
    return items;
  }
}
