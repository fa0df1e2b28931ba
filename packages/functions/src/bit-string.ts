import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { BIT, INT4, INT8, VARBIT } from '@minisql/types';
import { defineAggregate, defineScalar, type SqlFunction } from './definition.js';

type Gate = (left: boolean, right: boolean) => boolean;

const GATES: readonly (readonly [operator: string, word: string, gate: Gate])[] = [
  ['&', 'and', (left, right) => left && right],
  ['|', 'or', (left, right) => left || right],
  ['#', 'xor', (left, right) => left !== right],
];

function bitwiseFunctions([operator, word, gate]: (typeof GATES)[number]): SqlFunction[] {
  function run(left: string, right: string): string {
    if (left.length !== right.length) {
      throw new SqlError(
        SqlState.stringDataLengthMismatch,
        `cannot ${word.toUpperCase()} bit strings of different sizes`,
      );
    }
    return left.replace(/./g, (bit, at: number) => (gate(bit === '1', right[at] === '1') ? '1' : '0'));
  }
  return [
    defineScalar({ name: operator, parameters: [BIT, BIT], returns: BIT, run }),
    defineAggregate({
      name: `bit_${word}`,
      parameters: [BIT],
      returns: BIT,
      start() {
        let state: string | null = null;
        return {
          add(bits) {
            state = state === null ? bits : run(state, bits);
          },
          result: () => state,
        };
      },
    }),
  ];
}

function shiftLeft(bits: string, count: number): string {
  return count >= 0
    ? bits.slice(count).padEnd(bits.length, '0')
    : bits.slice(0, count).padStart(bits.length, '0');
}

function substring(bits: string, start: number, length = Infinity): string {
  if (length < 0) throw new SqlError(SqlState.substringError, 'negative substring length not allowed');
  return bits.substring(start - 1, start - 1 + length);
}

function overlay(bits: string, replacement: string, start: number, length = replacement.length): string {
  return substring(bits, 1, start - 1) + replacement + substring(bits, start + length);
}

function bitAt(bits: string, index: number): number {
  if (index >= 0 && index < bits.length) return Number(bits[index]);
  throw new SqlError(
    SqlState.arraySubscriptError,
    `bit index ${index} out of valid range (0..${bits.length - 1})`,
  );
}

function withBit(bits: string, index: number, bit: number): string {
  bitAt(bits, index);
  if (bit !== 0 && bit !== 1) throw invalidParameter('new bit must be 0 or 1');
  return overlay(bits, String(bit), index + 1);
}

export const bitStringFunctions: readonly SqlFunction[] = [
  ...GATES.flatMap(bitwiseFunctions),
  defineScalar({
    name: '~',
    parameters: [BIT],
    returns: BIT,
    run: (bits) => bits.replace(/./g, (bit) => (bit === '1' ? '0' : '1')),
  }),
  defineScalar({ name: '<<', parameters: [BIT, INT4], returns: BIT, run: shiftLeft }),
  defineScalar({
    name: '>>',
    parameters: [BIT, INT4],
    returns: BIT,
    run: (bits, count) => shiftLeft(bits, -count),
  }),
  defineScalar({
    name: '||',
    parameters: [VARBIT, VARBIT],
    returns: VARBIT,
    run: (left, right) => left + right,
  }),
  ...['length', 'bit_length'].map((name) =>
    defineScalar({ name, parameters: [BIT], returns: INT4, run: (bits) => bits.length }),
  ),
  defineScalar({
    name: 'octet_length',
    parameters: [BIT],
    returns: INT4,
    run: (bits) => Math.ceil(bits.length / 8),
  }),
  defineScalar({
    name: 'bit_count',
    parameters: [BIT],
    returns: INT8,
    run: (bits) => bits.replaceAll('0', '').length,
  }),
  defineScalar({
    name: 'position',
    parameters: [BIT, BIT],
    returns: INT4,
    run: (bits, sought) => (bits === '' ? 0 : bits.indexOf(sought) + 1),
  }),
  defineScalar({
    name: 'substring',
    parameters: [BIT, INT4],
    returns: BIT,
    run: (bits, start) => substring(bits, start),
  }),
  defineScalar({ name: 'substring', parameters: [BIT, INT4, INT4], returns: BIT, run: substring }),
  defineScalar({
    name: 'overlay',
    parameters: [BIT, BIT, INT4],
    returns: BIT,
    run: (bits, replacement, start) => overlay(bits, replacement, start),
  }),
  defineScalar({ name: 'overlay', parameters: [BIT, BIT, INT4, INT4], returns: BIT, run: overlay }),
  defineScalar({ name: 'get_bit', parameters: [BIT, INT4], returns: INT4, run: bitAt }),
  defineScalar({ name: 'set_bit', parameters: [BIT, INT4, INT4], returns: BIT, run: withBit }),
];
