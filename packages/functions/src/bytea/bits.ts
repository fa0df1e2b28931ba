import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { BYTEA, INT4, INT8, type Integer } from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';

function checkIndex(index: Integer, count: number): number {
  if (index >= 0 && index < count) return Number(index);
  throw new SqlError(SqlState.arraySubscriptError, `index ${index} out of valid range, 0..${count - 1}`);
}

/** Bits are numbered from the right within each byte. */
function locateBit(bytes: Uint8Array, index: Integer): { offset: number; mask: number } {
  const bit = checkIndex(index, bytes.length * 8);
  return { offset: bit >>> 3, mask: 1 << (bit & 7) };
}

function countBits(bytes: Uint8Array): number {
  let count = 0;
  for (const byte of bytes) {
    for (let rest = byte; rest !== 0; rest &= rest - 1) count++;
  }
  return count;
}

export const byteAccessFunctions: readonly SqlFunction[] = [
  defineScalar({ name: 'bit_count', parameters: [BYTEA], returns: INT8, run: countBits }),
  defineScalar({
    name: 'get_byte',
    parameters: [BYTEA, INT4],
    returns: INT4,
    run: (bytes, index) => bytes[checkIndex(index, bytes.length)],
  }),
  defineScalar({
    name: 'set_byte',
    parameters: [BYTEA, INT4, INT4],
    returns: BYTEA,
    run: (bytes, index, byte) => bytes.with(checkIndex(index, bytes.length), byte),
  }),
  defineScalar({
    name: 'get_bit',
    parameters: [BYTEA, INT8],
    returns: INT4,
    run(bytes, index) {
      const { offset, mask } = locateBit(bytes, index);
      return Math.sign(bytes[offset] & mask);
    },
  }),
  defineScalar({
    name: 'set_bit',
    parameters: [BYTEA, INT8, INT4],
    returns: BYTEA,
    run(bytes, index, bit) {
      const { offset, mask } = locateBit(bytes, index);
      if (bit !== 0 && bit !== 1) throw invalidParameter('new bit must be 0 or 1');
      return bytes.with(offset, bit === 1 ? bytes[offset] | mask : bytes[offset] & ~mask);
    },
  }),
];
