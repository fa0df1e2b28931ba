/** `hashtext`, from which applications make advisory lock keys. It is Bob Jenkins's lookup3, as in PostgreSQL. */
import { encodeUtf8, INT4, TEXT } from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';

const BLOCK_BYTES = 12;
const SEED = 0x9e3779b9 + 3_923_095;
const MIX_ROTATIONS = [4, 6, 8, 16, 19, 4];
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24];

const rotate = (word: number, count: number): number => (word << count) | (word >>> (32 - count));

/** Each round works on the next of the three words. */
function mix(state: Int32Array): void {
  for (const [round, count] of MIX_ROTATIONS.entries()) {
    const [own, next, previous] = [round % 3, (round + 1) % 3, (round + 2) % 3];
    state[own] = (state[own] - state[previous]) ^ rotate(state[previous], count);
    state[previous] += state[next];
  }
}

function finish(state: Int32Array): number {
  for (const [round, count] of FINAL_ROTATIONS.entries()) {
    const [own, previous] = [(round + 2) % 3, (round + 1) % 3];
    state[own] = (state[own] ^ state[previous]) - rotate(state[previous], count);
  }
  return state[2];
}

function lookup3(text: string): number {
  const bytes = encodeUtf8(text);
  const state = new Int32Array(3).fill(SEED + bytes.length);
  const tailStart = bytes.length - (bytes.length % BLOCK_BYTES);
  for (const [at, byte] of bytes.entries()) {
    const place = at % BLOCK_BYTES;
    // In the last, partial block, the third word's lowest byte is left free.
    const shift = at >= tailStart && place >= 8 ? place + 1 : place;
    state[place >> 2] += byte << (8 * (shift & 3));
    if (place === BLOCK_BYTES - 1) mix(state);
  }
  return finish(state);
}

export const hashTextFunction: SqlFunction = defineScalar({
  name: 'hashtext',
  parameters: [TEXT],
  returns: INT4,
  run: lookup3,
});
