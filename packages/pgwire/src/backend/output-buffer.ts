const MIN_SLAB_BYTES = 16 << 10;
const MAX_UTF8_BYTES_PER_UNIT = 3;
/** Up to this length, a loop copies text faster than a call into Node does. */
const SHORT_TEXT_UNITS = 40;
const MAX_INT32_DIGITS = 10;
const DIGIT_ZERO = 0x30;

/**
 * Collects messages in a slab of memory. `take` gives away a view of it and writing goes on behind that
 * view, so bytes reach the socket without a copy and are never overwritten while it holds them.
 */
export class OutputBuffer {
  private slab: Buffer = Buffer.alloc(0);
  private start = 0;
  private offset = 0;

  /** The bytes not yet taken. Positions count from the first of them. */
  get length(): number {
    return this.offset - this.start;
  }

  take(): Buffer {
    const bytes = this.slab.subarray(this.start, this.offset);
    this.start = this.offset;
    // An idle connection does not keep the slab of its largest result.
    if (this.slab.length > MIN_SLAB_BYTES) this.moveTo(Buffer.alloc(0));
    return bytes;
  }

  truncate(length: number): void {
    this.offset = this.start + length;
  }

  byte(value: number): void {
    this.reserve(1);
    this.slab[this.offset++] = value;
  }

  int16(value: number): void {
    this.reserve(2);
    this.slab[this.offset++] = value >>> 8;
    this.slab[this.offset++] = value;
  }

  int32(value: number): void {
    this.reserve(4);
    this.setInt32(this.length, value);
    this.offset += 4;
  }

  setInt32(position: number, value: number): void {
    const { slab } = this;
    const at = this.start + position;
    slab[at] = value >>> 24;
    slab[at + 1] = value >>> 16;
    slab[at + 2] = value >>> 8;
    slab[at + 3] = value;
  }

  bytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.slab.set(bytes, this.offset);
    this.offset += bytes.length;
  }

  text(text: string): void {
    const isShort = text.length <= SHORT_TEXT_UNITS;
    this.reserve(
      text.length < MIN_SLAB_BYTES ? text.length * MAX_UTF8_BYTES_PER_UNIT : Buffer.byteLength(text),
    );
    if (isShort && this.copyIfAscii(text)) return;
    this.offset += this.slab.write(text, this.offset);
  }

  /** Text and a zero byte. A zero within it would end it early, and so is left out. */
  string(text: string): void {
    this.text(text.includes('\0') ? text.replaceAll('\0', '') : text);
    this.byte(0);
  }

  /** Prints an integer from 0 to 2^31 - 1 without making a string. */
  digits(value: number): void {
    this.reserve(MAX_INT32_DIGITS);
    let count = 1;
    for (let bound = 10; bound <= value; bound *= 10) count++;
    let rest = value;
    for (let at = this.offset + count - 1; at >= this.offset; at--) {
      const quotient = (rest / 10) | 0;
      this.slab[at] = DIGIT_ZERO + rest - quotient * 10;
      rest = quotient;
    }
    this.offset += count;
  }

  private copyIfAscii(text: string): boolean {
    const { slab, offset } = this;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit >= 0x80) return false;
      slab[offset + index] = unit;
    }
    this.offset += text.length;
    return true;
  }

  private reserve(byteCount: number): void {
    if (this.offset + byteCount <= this.slab.length) return;
    this.moveTo(Buffer.allocUnsafeSlow(Math.max(MIN_SLAB_BYTES, 2 * this.length + byteCount)));
  }

  private moveTo(slab: Buffer): void {
    this.offset = this.slab.copy(slab, 0, this.start, this.offset);
    this.start = 0;
    this.slab = slab;
  }
}
