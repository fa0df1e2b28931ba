import { SqlError, SqlState } from '@minisql/errors';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function invalidByteSequence(encoding: string, bytes: Iterable<number>): SqlError {
  const listed = Array.from(bytes, (byte) => `0x${byte.toString(16).padStart(2, '0')}`).join(' ');
  return new SqlError(
    SqlState.characterNotInRepertoire,
    `invalid byte sequence for encoding "${encoding}": ${listed}`,
  );
}

/** Text never holds NUL. */
export function refuseNul(text: string): string {
  if (text.includes('\0')) throw invalidByteSequence('UTF8', [0]);
  return text;
}

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

function tryDecode(bytes: Uint8Array): string | null {
  try {
    return decoder.decode(bytes);
  } catch (error) {
    // Under Jest, the decoder's TypeError is not this module's.
    if ((error as Error).name === 'TypeError') return null;
    throw error;
  }
}

function firstInvalidSequence(bytes: Uint8Array): Uint8Array {
  let offset = 0;
  while (offset < bytes.length) {
    const leadingOnes = Math.clz32(~(bytes[offset] << 24));
    const length = leadingOnes >= 2 && leadingOnes <= 4 ? leadingOnes : 1;
    if (leadingOnes > 0) {
      const sequence = bytes.subarray(offset, offset + length);
      if (tryDecode(sequence) === null) return sequence;
    }
    offset += length;
  }
  return bytes.subarray(offset);
}

/** Reads bytes as SQL text, refusing what is not UTF-8, and NUL. */
export function decodeUtf8(bytes: Uint8Array): string {
  const text = tryDecode(bytes);
  if (text === null) throw invalidByteSequence('UTF8', firstInvalidSequence(bytes));
  return refuseNul(text);
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let offset = 0; offset < text.length; offset++) {
    const unit = text.charCodeAt(offset);
    // Each half of a surrogate pair stands for two of its four bytes.
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return length;
}

/** The longest run of whole characters at the start of `text` that fits in `byteCount` bytes. */
export function clipUtf8(text: string, byteCount: number): string {
  if (text.length * 3 <= byteCount) return text;
  return text.slice(0, encoder.encodeInto(text, new Uint8Array(byteCount)).read);
}
