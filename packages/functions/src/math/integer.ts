/** Operators and functions of smallint, integer and bigint. The generated code never makes a -0. */
import {
  absoluteInteger,
  addIntegers,
  checkInt2,
  checkInt4,
  checkInt8,
  divideIntegers,
  divisionByZero,
  INT2,
  INT4,
  INT8,
  type Integer,
  integerRemainder,
  multiplyIntegers,
  negateInteger,
  type SqlType,
  subtractIntegers,
  toInteger,
} from '@minisql/types';
import type { SqlFunction } from '../definition.js';
import { alsoNamed, type BinaryTemplate, binary, unary, unaryPlus } from './operator.js';

interface Width {
  readonly type: SqlType<Integer>;
  check(value: Integer): Integer;
  /** Code that gives `result` where it is right, as computed in doubles from the operands. */
  guard(result: string, operands: readonly string[], fallback: string): string;
}

const SMALL: Width = {
  type: INT2,
  check: checkInt2,
  guard: (result, _, fallback) => `(${result}) << 16 >> 16 === ${result} ? (${result}) | 0 : ${fallback}`,
};

const REGULAR: Width = {
  type: INT4,
  check: checkInt4,
  guard: (result, _, fallback) => `((${result}) | 0) === ${result} ? (${result}) | 0 : ${fallback}`,
};

const BIG: Width = {
  type: INT8,
  check: checkInt8,
  guard(result, operands, fallback) {
    const areNumbers = operands.map((operand) => `typeof ${operand} === 'number'`).join(' && ');
    return `${areNumbers} && Math.abs(${result}) <= ${Number.MAX_SAFE_INTEGER} ? ${result} + 0 : ${fallback}`;
  },
};

const WIDTHS = [SMALL, REGULAR, BIG];

function nonZero(divisor: Integer): Integer {
  if (divisor === 0) throw divisionByZero();
  return divisor;
}

/** A zero divisor makes the result NaN or infinite, which no guard lets through. */
function guarded(width: Width, result: (left: string, right: string) => string): BinaryTemplate {
  return (left, right, fallback) => width.guard(result(left, right), [left, right], fallback);
}

function arithmetic(left: Width, right: Width): SqlFunction[] {
  const wider = left.type.size > right.type.size ? left : right;
  const types = [left.type, right.type, wider.type] as const;
  const { check } = wider;
  return [
    binary(
      '+',
      types,
      (a, b) => check(addIntegers(a, b)),
      guarded(wider, (a, b) => `${a} + ${b}`),
    ),
    binary(
      '-',
      types,
      (a, b) => check(subtractIntegers(a, b)),
      guarded(wider, (a, b) => `${a} - ${b}`),
    ),
    binary(
      '*',
      types,
      (a, b) => check(multiplyIntegers(a, b)),
      guarded(wider, (a, b) => `${a} * ${b}`),
    ),
    binary(
      '/',
      types,
      (a, b) => check(divideIntegers(a, nonZero(b))),
      guarded(wider, (a, b) => `Math.trunc(${a} / ${b})`),
    ),
  ];
}

function bitwise(
  narrow: (left: number, right: number) => number,
  wide: (left: bigint, right: bigint) => bigint,
): (left: Integer, right: Integer) => Integer {
  return (left, right) => {
    if (
      typeof left === 'number' &&
      typeof right === 'number' &&
      (left | 0) === left &&
      (right | 0) === right
    ) {
      return narrow(left, right);
    }
    return toInteger(wide(BigInt(left), BigInt(right)));
  };
}

export const bitAnd = bitwise(
  (left, right) => left & right,
  (left, right) => left & right,
);
export const bitOr = bitwise(
  (left, right) => left | right,
  (left, right) => left | right,
);
export const bitXor = bitwise(
  (left, right) => left ^ right,
  (left, right) => left ^ right,
);

function sameWidthFunctions(width: Width): SqlFunction[] {
  const { type, check } = width;
  const types = [type, type, type] as const;
  return [
    unaryPlus(type),
    unary(
      '-',
      type,
      (value) => check(negateInteger(value)),
      (value, fallback) => width.guard(`0 - ${value}`, [value], fallback),
    ),
    unary('~', type, (value) => subtractIntegers(-1, value)),
    ...alsoNamed(
      unary('@', type, (value) => check(absoluteInteger(value))),
      'abs',
    ),
    ...alsoNamed(
      binary(
        '%',
        types,
        (a, b) => integerRemainder(a, nonZero(b)),
        guarded(width, (a, b) => `${a} % ${b}`),
      ),
      'mod',
    ),
    binary('&', types, bitAnd),
    binary('|', types, bitOr),
    binary('#', types, bitXor),
  ];
}

export function greatestCommonDivisor(left: Integer, right: Integer): Integer {
  let [larger, smaller] = [left, right];
  while (smaller !== 0) [larger, smaller] = [smaller, integerRemainder(larger, smaller)];
  return absoluteInteger(larger);
}

export function leastCommonMultiple(left: Integer, right: Integer): Integer {
  if (left === 0 || right === 0) return 0;
  return absoluteInteger(multiplyIntegers(divideIntegers(left, greatestCommonDivisor(left, right)), right));
}

function divisibilityFunctions({ type, check }: Width): SqlFunction[] {
  return [
    binary('gcd', [type, type, type], (left, right) => check(greatestCommonDivisor(left, right))),
    binary('lcm', [type, type, type], (left, right) => check(leastCommonMultiple(left, right))),
  ];
}

export const integerFunctions: readonly SqlFunction[] = [
  ...WIDTHS.flatMap((left) => WIDTHS.flatMap((right) => arithmetic(left, right))),
  ...WIDTHS.flatMap(sameWidthFunctions),
  ...[REGULAR, BIG].flatMap(divisibilityFunctions),
  // Shifts lose bits without an error, and take their count modulo the width of a machine register.
  binary('<<', [INT2, INT4, INT2], (value, count) => ((value << count) << 16) >> 16),
  binary('>>', [INT2, INT4, INT2], (value, count) => value >> count),
  binary('<<', [INT4, INT4, INT4], (value, count) => value << count),
  binary('>>', [INT4, INT4, INT4], (value, count) => value >> count),
  binary('<<', [INT8, INT4, INT8], (value, count) =>
    toInteger(BigInt.asIntN(64, BigInt(value) << BigInt(count & 63))),
  ),
  binary('>>', [INT8, INT4, INT8], (value, count) => toInteger(BigInt(value) >> BigInt(count & 63))),
];
