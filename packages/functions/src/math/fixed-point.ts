/** Real numbers as bigints with a chosen count of fraction bits, for numeric's irrational functions. */
import { makeNumeric, type Numeric, powerOfTen, roundedQuotient } from '@minisql/types';

/** Absorbs the rounding errors of a series, and their growth when ln 2 is multiplied. */
const GUARD_BITS = 96;

/** Exceeds the true count by at most three. */
function bitLength(value: bigint): bigint {
  return BigInt(value.toString(16).length * 4);
}

/** The greatest integer whose square is at most the value, by Newton's method from above. */
export function integerSquareRoot(value: bigint): bigint {
  if (value === 0n) return 0n;
  let root = 1n << (bitLength(value) / 2n);
  for (;;) {
    const next = (root + value / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

export class FixedPoint {
  private readonly bits: bigint;
  private readonly one: bigint;
  private knownLogOfTwo: bigint | null = null;

  /** Results are right to this many decimal places. */
  constructor(places: number) {
    this.bits = BigInt(Math.ceil(Math.max(places, 0) * Math.log2(10)) + GUARD_BITS);
    this.one = 1n << this.bits;
  }

  from({ digits, scale }: Numeric): bigint {
    return (BigInt(digits) << this.bits) / BigInt(powerOfTen(scale));
  }

  toNumeric(value: bigint, scale: number): Numeric {
    return makeNumeric(roundedQuotient(value * BigInt(powerOfTen(scale)), this.one), scale);
  }

  multiply(left: bigint, right: bigint): bigint {
    return (left * right) >> this.bits;
  }

  divide(dividend: bigint, divisor: bigint): bigint {
    return (dividend << this.bits) / divisor;
  }

  /** The natural logarithm of a positive value. A power of two is split off, so the series converges fast. */
  log({ digits, scale }: Numeric): bigint {
    const numerator = BigInt(digits);
    const denominator = BigInt(powerOfTen(scale));
    const logOf = (value: bigint): number => {
      const dropped = bitLength(value) - 64n;
      return Math.log2(Number(value >> dropped)) + Number(dropped);
    };
    const twos = BigInt(Math.round(logOf(numerator) - logOf(denominator)));
    const nearOne = (numerator << (this.bits - twos)) / denominator;
    return this.logSeries(nearOne) + (twos === 0n ? 0n : twos * this.logOfTwo());
  }

  /** e to a power. Its relative error is what is bounded, so a large result needs more places. */
  exp(power: bigint): bigint {
    const twos = power / this.logOfTwo();
    const rest = power - twos * this.logOfTwo();
    let sum = 0n;
    for (let term = this.one, index = 1n; term !== 0n; index++) {
      sum += term;
      term = this.multiply(term, rest) / index;
    }
    return sum << twos;
  }

  private logOfTwo(): bigint {
    this.knownLogOfTwo ??= this.logSeries(2n * this.one);
    return this.knownLogOfTwo;
  }

  /** ln x = 2 (z + z³/3 + z⁵/5 + …), where z = (x - 1) / (x + 1). */
  private logSeries(value: bigint): bigint {
    const ratio = this.divide(value - this.one, value + this.one);
    const square = this.multiply(ratio, ratio);
    let sum = 0n;
    for (let power = ratio, index = 1n; power / index !== 0n; index += 2n) {
      sum += power / index;
      power = this.multiply(power, square);
    }
    return 2n * sum;
  }
}
