/**
 * Arithmetic on `Integer`s of any size. A double is trusted while the result is a safe integer: rounding
 * never brings a larger one back into that range.
 */
import type { Integer } from '../value.js';

const GREATEST_SAFE = Number.MAX_SAFE_INTEGER;
const GREATEST_SAFE_BIGINT = BigInt(GREATEST_SAFE);
const LEAST_SAFE_BIGINT = -GREATEST_SAFE_BIGINT;

export function toInteger(value: bigint): Integer {
  return value >= LEAST_SAFE_BIGINT && value <= GREATEST_SAFE_BIGINT ? Number(value) : value;
}

export function addIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right;
    if (Math.abs(sum) <= GREATEST_SAFE) return sum;
  }
  return toInteger(BigInt(left) + BigInt(right));
}

export function subtractIntegers(left: Integer, right: Integer): Integer {
  return addIntegers(left, negateInteger(right));
}

export function multiplyIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const product = left * right + 0; // Adding 0 turns -0 into 0.
    if (Math.abs(product) <= GREATEST_SAFE) return product;
  }
  return toInteger(BigInt(left) * BigInt(right));
}

/** Truncates toward zero. The divisor is not 0. */
export function divideIntegers(dividend: Integer, divisor: Integer): Integer {
  if (typeof dividend === 'number' && typeof divisor === 'number') return Math.trunc(dividend / divisor) + 0;
  return toInteger(BigInt(dividend) / BigInt(divisor));
}

/** Has the sign of the dividend. The divisor is not 0. */
export function integerRemainder(dividend: Integer, divisor: Integer): Integer {
  if (typeof dividend === 'number' && typeof divisor === 'number') return (dividend % divisor) + 0;
  return toInteger(BigInt(dividend) % BigInt(divisor));
}

/** Rounds halves away from zero. The divisor is not 0. */
export function roundedQuotient(dividend: Integer, divisor: Integer): Integer {
  const quotient = divideIntegers(dividend, divisor);
  const rest = absoluteInteger(integerRemainder(dividend, divisor));
  if (addIntegers(rest, rest) < absoluteInteger(divisor)) return quotient;
  return addIntegers(quotient, dividend < 0 === divisor < 0 ? 1 : -1);
}

export function negateInteger(value: Integer): Integer {
  return typeof value === 'number' ? 0 - value : -value;
}

export function absoluteInteger(value: Integer): Integer {
  return value < 0 ? negateInteger(value) : value;
}

const SAFE_POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
const CACHED_POWERS_LIMIT = 256;
const largePowersOfTen = new Map<number, bigint>();

export function powerOfTen(exponent: number): Integer {
  const known = SAFE_POWERS_OF_TEN[exponent] ?? largePowersOfTen.get(exponent);
  if (known !== undefined) return known;
  const power = 10n ** BigInt(exponent);
  if (exponent < CACHED_POWERS_LIMIT) largePowersOfTen.set(exponent, power);
  return power;
}

/** How many decimal digits it has. Zero has one. */
export function digitCount(value: Integer): number {
  const magnitude = absoluteInteger(value);
  if (typeof magnitude === 'bigint') return magnitude.toString().length;
  let count = 1;
  for (let bound = 10; bound <= magnitude; bound *= 10) count++;
  return count;
}
