/** The two text forms of bytes that bytea reads and prints. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { checkValueLength } from '../text/size-limit.js';
import { decodeUtf8, encodeUtf8 } from '../text/utf8.js';

const HEX_DIGITS = '0123456789abcdef';
const BACKSLASH = 0x5c;
const ZERO = 0x30;

export function formatHex(bytes: Uint8Array): string {
  checkValueLength(bytes.length * 2);
  const digits = new Uint8Array(bytes.length * 2);
  for (let index = 0; index < bytes.length; index++) {
    digits[index * 2] = HEX_DIGITS.charCodeAt(bytes[index] >> 4);
    digits[index * 2 + 1] = HEX_DIGITS.charCodeAt(bytes[index] & 0xf);
  }
  return decodeUtf8(digits);
}

function hexDigitAt(text: string, offset: number): number {
  const unit = text.charCodeAt(offset);
  if (unit >= ZERO && unit <= ZERO + 9) return unit - ZERO;
  const lowerCase = unit | 0x20;
  if (lowerCase >= 0x61 && lowerCase <= 0x66) return lowerCase - 0x61 + 10;
  const [character] = text.slice(offset, offset + 2);
  const message =
    offset < text.length
      ? `invalid hexadecimal digit: "${character}"`
      : 'invalid hexadecimal data: odd number of digits';
  throw invalidParameter(message);
}

/** White space may stand between bytes, but not inside one. */
export function parseHex(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length >> 1);
  let length = 0;
  for (let offset = 0; offset < text.length; offset++) {
    if (text.charCodeAt(offset) <= 0x20 && ' \t\r\n'.includes(text[offset])) continue;
    bytes[length++] = (hexDigitAt(text, offset) << 4) | hexDigitAt(text, ++offset);
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}

/** Doubles backslashes, and writes in octal each byte that `isLiteral` refuses. */
export function formatEscaped(bytes: Uint8Array, isLiteral: (byte: number) => boolean): string {
  const width = (byte: number): number => (byte === BACKSLASH ? 2 : isLiteral(byte) ? 1 : 4);
  const length = bytes.reduce((sum, byte) => sum + width(byte), 0);
  checkValueLength(length);
  const escaped = new Uint8Array(length).fill(BACKSLASH);
  let offset = 0;
  for (const byte of bytes) {
    if (isLiteral(byte)) escaped[offset] = byte;
    else escaped.set([ZERO + (byte >> 6), ZERO + ((byte >> 3) & 7), ZERO + (byte & 7)], offset + 1);
    offset += width(byte);
  }
  return decodeUtf8(escaped);
}

export function parseEscaped(text: string): Uint8Array {
  // Decoding in place is safe, as no escape is shorter than its byte.
  const bytes = encodeUtf8(text);
  let length = 0;
  for (let offset = 0; offset < bytes.length; offset++) {
    if (bytes[offset] !== BACKSLASH || bytes[++offset] === BACKSLASH) {
      bytes[length++] = bytes[offset];
      continue;
    }
    const digits = String.fromCharCode(...bytes.subarray(offset, offset + 3));
    if (!/^[0-3][0-7][0-7]$/.test(digits)) {
      throw new SqlError(SqlState.invalidTextRepresentation, 'invalid input syntax for type bytea');
    }
    bytes[length++] = Number.parseInt(digits, 8);
    offset += 2;
  }
  return bytes.slice(0, length);
}
