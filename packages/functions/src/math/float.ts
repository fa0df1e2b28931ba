/** Operators and functions of real and double precision. */
import { checkFloat, divisionByZero, FLOAT4, FLOAT8, roundHalfEven, type SqlType } from '@minisql/types';
import type { SqlFunction } from '../definition.js';
import { checkLogarithm, checkPower, checkSquareRoot } from './domain-errors.js';
import { alsoNamed, type BinaryTemplate, binary, unary, unaryPlus } from './operator.js';

type Rounding = (exact: number) => number;

const asDouble: Rounding = (exact) => exact;

function eitherIsInfinite(left: number, right: number): boolean {
  return !Number.isFinite(left) || !Number.isFinite(right);
}

export function addFloats(left: number, right: number, round: Rounding = asDouble): number {
  const sum = round(left + right);
  return Number.isFinite(sum) ? sum : checkFloat(sum, eitherIsInfinite(left, right), true);
}

export function multiplyFloats(left: number, right: number, round: Rounding = asDouble): number {
  return checkFloat(round(left * right), eitherIsInfinite(left, right), left === 0 || right === 0);
}

export function divideFloats(left: number, right: number, round: Rounding = asDouble): number {
  if (right === 0 && !Number.isNaN(left)) throw divisionByZero();
  return checkFloat(round(left / right), !Number.isFinite(left), left === 0 || !Number.isFinite(right));
}

function arithmetic(left: SqlType<number>, right: SqlType<number>): SqlFunction[] {
  const isReal = left === FLOAT4 && right === FLOAT4;
  const types = [left, right, isReal ? FLOAT4 : FLOAT8] as const;
  const round = isReal ? Math.fround : asDouble;
  const template =
    (symbol: string, canUnderflow: boolean): BinaryTemplate =>
    (a, b, fallback) => {
      const result = `${isReal ? 'Math.fround' : ''}(${a} ${symbol} ${b})`;
      const noUnderflow = canUnderflow ? ` && (${result} !== 0 || ${a} === 0 || ${b} === 0)` : '';
      return `Math.abs(${result}) < Infinity${noUnderflow} ? ${result} : ${fallback}`;
    };
  return [
    binary('+', types, (a, b) => addFloats(a, b, round), template('+', false)),
    binary('-', types, (a, b) => addFloats(a, -b, round), template('-', false)),
    binary('*', types, (a, b) => multiplyFloats(a, b, round), template('*', true)),
    binary('/', types, (a, b) => divideFloats(a, b, round), template('/', true)),
  ];
}

function signOperators(type: SqlType<number>): SqlFunction[] {
  return [
    unaryPlus(type),
    unary(
      '-',
      type,
      (value) => -value,
      (value) => `-(${value})`,
    ),
    ...alsoNamed(
      unary('@', type, Math.abs, (value) => `Math.abs(${value})`),
      'abs',
    ),
  ];
}

function squareRoot(value: number): number {
  checkSquareRoot(value);
  return Math.sqrt(value);
}

function logarithm(run: (value: number) => number): (value: number) => number {
  return (value) => {
    checkLogarithm(value);
    return run(value);
  };
}

function exponential(value: number): number {
  return checkFloat(Math.exp(value), value === Infinity, value === -Infinity);
}

/** `**` as POSIX has it: JavaScript gives NaN for 1 to the power of NaN, and ±1 to an infinite one. */
export function posixPower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  // V8's `**` misses some powers of ten by one place, and those are the ones people notice.
  if (base === 10 && Number.isSafeInteger(exponent)) return Number(`1e${exponent}`);
  return base ** exponent;
}

function power(base: number, exponent: number): number {
  checkPower(base, exponent, Math.floor(exponent) < exponent);
  const isSpecial = eitherIsInfinite(base, exponent);
  return checkFloat(posixPower(base, exponent), isSpecial, isSpecial || base === 0);
}

const FLOATS = [FLOAT4, FLOAT8];

export const floatFunctions: readonly SqlFunction[] = [
  ...FLOATS.flatMap((left) => FLOATS.flatMap((right) => arithmetic(left, right))),
  ...FLOATS.flatMap(signOperators),
  ...alsoNamed(binary('^', [FLOAT8, FLOAT8, FLOAT8], power), 'power', 'pow'),
  ...alsoNamed(unary('|/', FLOAT8, squareRoot), 'sqrt'),
  ...alsoNamed(unary('||/', FLOAT8, Math.cbrt), 'cbrt'),
  ...alsoNamed(unary('ceil', FLOAT8, Math.ceil), 'ceiling'),
  ...alsoNamed(unary('log', FLOAT8, logarithm(Math.log10)), 'log10'),
  unary('ln', FLOAT8, logarithm(Math.log)),
  unary('exp', FLOAT8, exponential),
  unary('floor', FLOAT8, Math.floor),
  unary('round', FLOAT8, roundHalfEven),
  unary('trunc', FLOAT8, Math.trunc),
  unary('sign', FLOAT8, (value) => Math.sign(value) || 0),
];
