/**
 * Exact decimal arithmetic with PostgreSQL's rules for the scale of a result. Where an operand is NaN or
 * infinite, the same operation on doubles gives the answer, with each finite operand reduced to its sign.
 */
import { SqlError, SqlState } from '@minisql/errors';
import {
  absoluteInteger,
  addIntegers,
  digitCount,
  divideIntegers,
  divisionByZero,
  integerRemainder,
  multiplyIntegers,
  negateInteger,
  powerOfTen,
  roundedQuotient,
} from '../integer/index.js';
import { type Integer, Numeric } from '../value.js';

export const NUMERIC_MAX_WHOLE_DIGITS = 131072;
export const NUMERIC_MAX_SCALE = 16383;
/** Bounds the scale of a result that cannot be exact, such as a quotient. */
export const NUMERIC_MAX_INEXACT_SCALE = 1000;
/** An inexact result aims at this many significant digits, so that it is no worse than a double. */
export const NUMERIC_SIGNIFICANT_DIGITS = 16;
/** PostgreSQL holds digits in groups of four, which shows in its scales and its binary form. */
export const NUMERIC_GROUP_DIGITS = 4;

export function numericOverflow(): SqlError {
  return new SqlError(SqlState.numericValueOutOfRange, 'value overflows numeric format');
}

export function isFiniteNumeric({ digits }: Numeric): boolean {
  return typeof digits === 'bigint' || Number.isFinite(digits);
}

/** -1, 0, 1 or NaN. */
export function numericSign({ digits }: Numeric): number {
  return Math.sign(Number(digits));
}

function signOrSpecial(value: Numeric): number {
  return isFiniteNumeric(value) ? numericSign(value) : Number(value.digits);
}

/** Makes a value from digits and a scale that may be negative, and refuses one that is too large. */
export function makeNumeric(digits: Integer, scale: number): Numeric {
  if (scale < 0) return makeNumeric(multiplyIntegers(digits, powerOfTen(-scale)), 0);
  const isHuge = typeof digits === 'bigint' && BigInt.asIntN(3 * NUMERIC_MAX_WHOLE_DIGITS, digits) !== digits;
  if (isHuge && digitCount(digits) - scale > NUMERIC_MAX_WHOLE_DIGITS) throw numericOverflow();
  return new Numeric(digits, scale);
}

/** The digits of a finite value at a scale that is at least its own. */
export function digitsAtScale(value: Numeric, scale: number): Integer {
  return scale === value.scale
    ? value.digits
    : multiplyIntegers(value.digits, powerOfTen(scale - value.scale));
}

/** NaN equals itself and is greater than everything else. */
export function compareNumerics(left: Numeric, right: Numeric): number {
  let leftDigits = left.digits;
  let rightDigits = right.digits;
  if (left.scale !== right.scale && isFiniteNumeric(left) && isFiniteNumeric(right)) {
    const scale = Math.max(left.scale, right.scale);
    leftDigits = digitsAtScale(left, scale);
    rightDigits = digitsAtScale(right, scale);
  }
  if (leftDigits < rightDigits) return -1;
  if (leftDigits > rightDigits) return 1;
  return Number(Number.isNaN(leftDigits)) - Number(Number.isNaN(rightDigits));
}

export function negateNumeric(value: Numeric): Numeric {
  return new Numeric(negateInteger(value.digits), value.scale);
}

export function absoluteNumeric(value: Numeric): Numeric {
  return value.digits < 0 ? negateNumeric(value) : value;
}

export function addNumerics(left: Numeric, right: Numeric): Numeric {
  if (!isFiniteNumeric(left) || !isFiniteNumeric(right)) {
    return new Numeric(signOrSpecial(left) + signOrSpecial(right), 0);
  }
  const scale = Math.max(left.scale, right.scale);
  return makeNumeric(addIntegers(digitsAtScale(left, scale), digitsAtScale(right, scale)), scale);
}

export function subtractNumerics(left: Numeric, right: Numeric): Numeric {
  return addNumerics(left, negateNumeric(right));
}

export function multiplyNumerics(left: Numeric, right: Numeric): Numeric {
  if (!isFiniteNumeric(left) || !isFiniteNumeric(right)) {
    return new Numeric(signOrSpecial(left) * signOrSpecial(right), 0);
  }
  const product = makeNumeric(multiplyIntegers(left.digits, right.digits), left.scale + right.scale);
  return product.scale > NUMERIC_MAX_SCALE ? roundNumeric(product, NUMERIC_MAX_SCALE) : product;
}

/** The power of 10,000 of a finite value's first group of digits, and that group. Both are 0 for zero. */
export function leadingGroup({ digits, scale }: Numeric): { weight: number; group: number } {
  if (digits === 0) return { weight: 0, group: 0 };
  const weight = Math.floor((digitCount(digits) - 1 - scale) / NUMERIC_GROUP_DIGITS);
  const shift = scale + weight * NUMERIC_GROUP_DIGITS;
  const magnitude = absoluteInteger(digits);
  const group =
    shift < 0
      ? multiplyIntegers(magnitude, powerOfTen(-shift))
      : divideIntegers(magnitude, powerOfTen(shift));
  return { weight, group: Number(group) };
}

function quotientScale(dividend: Numeric, divisor: Numeric): number {
  const upper = leadingGroup(dividend);
  const lower = leadingGroup(divisor);
  const weight = upper.weight - lower.weight - (upper.group <= lower.group ? 1 : 0);
  const wanted = NUMERIC_SIGNIFICANT_DIGITS - weight * NUMERIC_GROUP_DIGITS;
  return Math.min(Math.max(wanted, dividend.scale, divisor.scale), NUMERIC_MAX_INEXACT_SCALE);
}

/** Without a scale, the quotient has PostgreSQL's. It is rounded, unless `divide` says otherwise. */
export function divideNumerics(
  dividend: Numeric,
  divisor: Numeric,
  scale?: number,
  divide: (dividend: Integer, divisor: Integer) => Integer = roundedQuotient,
): Numeric {
  if (divisor.digits === 0 && !Number.isNaN(dividend.digits)) throw divisionByZero();
  if (!isFiniteNumeric(dividend) || !isFiniteNumeric(divisor)) {
    return new Numeric(signOrSpecial(dividend) / signOrSpecial(divisor) + 0, 0);
  }
  const resultScale = scale ?? quotientScale(dividend, divisor);
  const shift = resultScale + divisor.scale - dividend.scale;
  const upper = multiplyIntegers(dividend.digits, powerOfTen(Math.max(shift, 0)));
  const lower = multiplyIntegers(divisor.digits, powerOfTen(Math.max(-shift, 0)));
  return makeNumeric(divide(upper, lower), resultScale);
}

export function numericRemainder(dividend: Numeric, divisor: Numeric): Numeric {
  if (divisor.digits === 0 && !Number.isNaN(dividend.digits)) throw divisionByZero();
  if (!isFiniteNumeric(dividend) || Number.isNaN(divisor.digits)) return new Numeric(Number.NaN, 0);
  if (!isFiniteNumeric(divisor)) return dividend;
  const scale = Math.max(dividend.scale, divisor.scale);
  return new Numeric(integerRemainder(digitsAtScale(dividend, scale), digitsAtScale(divisor, scale)), scale);
}

function rescale(
  value: Numeric,
  wanted: number,
  divide: (dividend: Integer, divisor: Integer) => Integer,
): Numeric {
  if (wanted === value.scale || !isFiniteNumeric(value)) return value;
  const scale = Math.max(Math.min(wanted, NUMERIC_MAX_SCALE), -NUMERIC_MAX_WHOLE_DIGITS - 1);
  if (scale >= value.scale) return new Numeric(digitsAtScale(value, scale), scale);
  return makeNumeric(divide(value.digits, powerOfTen(value.scale - scale)), scale);
}

/** Pads, or rounds halves away from zero. A negative scale rounds to tens, hundreds and so on. */
export function roundNumeric(value: Numeric, scale: number): Numeric {
  return rescale(value, scale, roundedQuotient);
}

export function truncateNumeric(value: Numeric, scale: number): Numeric {
  return rescale(value, scale, divideIntegers);
}

/** The same value without zeros at the end of its fraction. */
export function trimNumeric(value: Numeric): Numeric {
  if (value.digits === 0) return new Numeric(0, 0);
  const text = String(value.digits);
  let zeros = 0;
  while (zeros < value.scale && text[text.length - 1 - zeros] === '0') zeros++;
  return truncateNumeric(value, value.scale - zeros);
}
