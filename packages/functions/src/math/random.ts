import { invalidParameter } from '@minisql/errors';
import { FLOAT8, formatFloat8, VOID } from '@minisql/types';
import type { FunctionContext } from '../context.js';
import { defineScalar, type SqlFunction } from '../definition.js';

const FRACTION_BITS = 52;

function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

function rotateLeft(value: bigint, count: bigint): bigint {
  return wrap(value << count) | (value >> (64n - count));
}

/** The output of SplitMix64 at a step. */
function splitMix(seed: bigint, step: bigint): bigint {
  let mixed = wrap(seed + step * 0x9e3779b97f4a7c15n);
  mixed = wrap((mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n);
  mixed = wrap((mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
  return mixed ^ (mixed >> 31n);
}

/** Blackman and Vigna's xoroshiro128**, so that a seed gives the numbers it gives in PostgreSQL. */
function seededGenerator(seed: bigint): () => number {
  let first = splitMix(seed, 1n);
  let second = splitMix(seed, 2n);
  return () => {
    const output = wrap(rotateLeft(wrap(first * 5n), 7n) * 9n);
    const mixed = first ^ second;
    first = rotateLeft(first, 24n) ^ mixed ^ wrap(mixed << 16n);
    second = rotateLeft(mixed, 37n);
    return Number(output >> BigInt(64 - FRACTION_BITS)) / 2 ** FRACTION_BITS;
  };
}

/** The generators of the sessions that have set a seed. */
const generators = new WeakMap<FunctionContext, () => number>();

export const randomFunctions: readonly SqlFunction[] = [
  defineScalar({
    name: 'random',
    parameters: [],
    returns: FLOAT8,
    volatility: 'volatile',
    neverNull: true,
    runWith: ({ context }) => (generators.get(context) ?? Math.random)(),
  }),
  defineScalar({
    name: 'setseed',
    parameters: [FLOAT8],
    returns: VOID,
    volatility: 'volatile',
    runWith({ context }, seed) {
      if (!(Math.abs(seed) <= 1)) {
        const message = `setseed parameter ${formatFloat8(seed)} is out of allowed range [-1,1]`;
        throw invalidParameter(message);
      }
      generators.set(context, seededGenerator(BigInt(Math.trunc(seed * (2 ** FRACTION_BITS - 1)))));
      return '';
    },
  }),
];
