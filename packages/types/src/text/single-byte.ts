import { invalidBinary } from '../input-errors.js';
import type { SqlType } from '../sql-type.js';
import { encodeUtf8 } from './utf8.js';

export const byteToChar = (byte: number): string => (byte === 0 ? '' : String.fromCharCode(byte));
export const charToByte = (value: string): number => (value === '' ? 0 : value.charCodeAt(0));

export function parseChar(text: string): string {
  if (/^\\[0-7]{3}$/.test(text)) return byteToChar(Number.parseInt(text.slice(1), 8) & 0xff);
  return byteToChar(encodeUtf8(text.slice(0, 2)).at(0) ?? 0);
}

export function formatChar(value: string): string {
  const byte = charToByte(value);
  return byte < 0x80 ? value : `\\${byte.toString(8)}`;
}

/** The catalogs' one-byte type, held as the character with that code, or as '' for zero. */
export const CHAR: SqlType<string> = {
  oid: 18,
  arrayOid: 1002,
  name: 'char',
  displayName: '"char"',
  category: 'Z',
  size: 1,
  layout: 'text',
  ordering: 'native',
  parse: parseChar,
  format: formatChar,
  toJs: formatChar,
  toBinary: (value) => Uint8Array.of(charToByte(value)),
  fromBinary(bytes) {
    if (bytes.length !== 1) throw invalidBinary('"char"');
    return byteToChar(bytes[0]);
  },
};
