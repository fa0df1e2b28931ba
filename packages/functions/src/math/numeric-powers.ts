/**
 * Roots, powers and logarithms of numeric. Each estimates the size of its result, takes the scale that
 * PostgreSQL would from that, and rounds the true value to it.
 */
import {
  absoluteNumeric,
  compareNumerics,
  digitCount,
  divideIntegers,
  divideNumerics,
  divisionByZero,
  integerRemainder,
  isFiniteNumeric,
  leadingGroup,
  makeNumeric,
  multiplyIntegers,
  multiplyNumerics,
  NUMERIC_GROUP_DIGITS,
  NUMERIC_MAX_INEXACT_SCALE,
  NUMERIC_MAX_WHOLE_DIGITS,
  NUMERIC_SIGNIFICANT_DIGITS,
  Numeric,
  negateNumeric,
  numericOverflow,
  numericSign,
  numericToFloat,
  powerOfTen,
  roundNumeric,
  subtractNumerics,
  toInteger,
  trimNumeric,
} from '@minisql/types';
import { checkLogarithm, checkPower, checkSquareRoot } from './domain-errors.js';
import { FixedPoint, integerSquareRoot } from './fixed-point.js';
import { posixPower } from './float.js';

const ONE = new Numeric(1, 0);
const ONE_TENTH = new Numeric(1, 1);
/** e to a power beyond ±this overflows or is zero. `^` allows a little more than `exp`. */
const EXP_LIMIT = 6000;
const POWER_LIMIT = 6020;
const GUARD_DIGITS = 30;

/** The scale for a result of about 10^`magnitude`. */
function resultScale(magnitude: number, ...operands: readonly Numeric[]): number {
  const wanted = NUMERIC_SIGNIFICANT_DIGITS - Math.trunc(magnitude);
  return Math.min(Math.max(wanted, ...operands.map(({ scale }) => scale)), NUMERIC_MAX_INEXACT_SCALE);
}

/** The power of ten of the first digit. */
function decimalExponent({ digits, scale }: Numeric): number {
  return digitCount(digits) - 1 - scale;
}

function estimateLog(value: Numeric): number {
  const excess = numericToFloat(subtractNumerics(value, ONE));
  if (Math.abs(excess) < 0.5) return Math.log1p(excess);
  const mantissa = numericToFloat(new Numeric(value.digits, digitCount(value.digits) - 1));
  return Math.log(mantissa) + decimalExponent(value) * Math.LN10;
}

/** About the power of ten of a value's natural logarithm. */
function logMagnitude(value: Numeric): number {
  const distance = absoluteNumeric(subtractNumerics(value, ONE));
  if (distance.digits === 0) return 0;
  if (compareNumerics(distance, ONE_TENTH) <= 0) return decimalExponent(distance);
  return Math.trunc(Math.log10(Math.abs(estimateLog(value))));
}

/** A double that is on the same side of 0 and ±1, for working out results with NaN or an infinity. */
function standIn(value: Numeric): number {
  if (!isFiniteNumeric(value)) return Number(value.digits);
  return numericSign(value) * 2 ** compareNumerics(absoluteNumeric(value), ONE);
}

export function squareRootAtScale(value: Numeric, scale: number): Numeric {
  // One more digit, cut off, decides the rounding.
  const shift = 2 * (scale + 1) - value.scale;
  const square =
    shift < 0
      ? divideIntegers(value.digits, powerOfTen(-shift))
      : multiplyIntegers(value.digits, powerOfTen(shift));
  return roundNumeric(new Numeric(toInteger(integerSquareRoot(BigInt(square))), scale + 1), scale);
}

export function numericSquareRoot(value: Numeric): Numeric {
  checkSquareRoot(numericSign(value));
  if (!isFiniteNumeric(value)) return value;
  const magnitude = ((leadingGroup(value).weight + 1) * NUMERIC_GROUP_DIGITS) / 2 - 1;
  return squareRootAtScale(value, resultScale(magnitude, value));
}

export function numericExp(power: Numeric): Numeric {
  const estimate = numericToFloat(power);
  if (!isFiniteNumeric(power)) return new Numeric(Math.exp(estimate), 0);
  if (estimate >= EXP_LIMIT) throw numericOverflow();
  const magnitude = estimate * Math.LOG10E;
  const scale = resultScale(magnitude, power);
  if (estimate <= -EXP_LIMIT) return new Numeric(0, scale);
  const fixed = new FixedPoint(scale + Math.max(magnitude, 0));
  return fixed.toNumeric(fixed.exp(fixed.from(power)), scale);
}

export function numericLn(value: Numeric): Numeric {
  checkLogarithm(numericSign(value));
  if (!isFiniteNumeric(value)) return value;
  const scale = resultScale(logMagnitude(value), value);
  const fixed = new FixedPoint(scale);
  return fixed.toNumeric(fixed.log(value), scale);
}

export function numericLog(base: Numeric, value: Numeric): Numeric {
  if (Number.isNaN(base.digits) || Number.isNaN(value.digits)) return new Numeric(Number.NaN, 0);
  checkLogarithm(numericSign(base));
  checkLogarithm(numericSign(value));
  if (!isFiniteNumeric(base)) return new Numeric(isFiniteNumeric(value) ? 0 : Number.NaN, 0);
  if (!isFiniteNumeric(value)) return value;
  if (compareNumerics(base, ONE) === 0) throw divisionByZero();
  const baseMagnitude = logMagnitude(base);
  const scale = resultScale(logMagnitude(value) - baseMagnitude, base, value);
  const fixed = new FixedPoint(scale + 2 * Math.abs(baseMagnitude));
  return fixed.toNumeric(fixed.divide(fixed.log(value), fixed.log(base)), scale);
}

/** By repeated squaring, which is exact as long as the digits fit in those that the result needs. */
function wholePower(base: Numeric, exponent: number): Numeric {
  const scale = resultScale(0, base);
  if (base.digits === 0) return roundNumeric(exponent === 0 ? ONE : base, scale);
  const magnitude = exponent * estimateLog(base) * Math.LOG10E;
  if (magnitude > NUMERIC_MAX_WHOLE_DIGITS + 1) throw numericOverflow();
  if (magnitude + 1 < -scale) return new Numeric(0, scale);
  const keptDigits = Math.ceil(magnitude) + scale + GUARD_DIGITS;
  // Products may have any scale here, even a negative one.
  const multiply = (left: Numeric, right: Numeric): Numeric => {
    const digits = multiplyIntegers(left.digits, right.digits);
    const dropped = Math.max(digitCount(digits) - keptDigits, 0);
    return new Numeric(divideIntegers(digits, powerOfTen(dropped)), left.scale + right.scale - dropped);
  };
  let product = ONE;
  for (const bit of Math.abs(exponent).toString(2)) {
    product = multiply(product, product);
    if (bit === '1') product = multiply(product, base);
  }
  if (exponent < 0) return divideNumerics(ONE, product, scale);
  const rounded = roundNumeric(product, scale);
  return makeNumeric(rounded.digits, rounded.scale);
}

function realPower(base: Numeric, exponent: Numeric): Numeric {
  if (base.digits === 0) return new Numeric(0, NUMERIC_SIGNIFICANT_DIGITS);
  // The scale comes from a logarithm of few digits, which shows where the result is a power of ten.
  const roughScale = Math.max(8 - logMagnitude(base), 0);
  const rough = new FixedPoint(roughScale);
  const roughLog = rough.toNumeric(rough.log(base), roughScale);
  const estimate = numericToFloat(roundNumeric(multiplyNumerics(roughLog, exponent), roughScale));
  if (estimate > POWER_LIMIT) throw numericOverflow();
  if (estimate < -POWER_LIMIT) return new Numeric(0, NUMERIC_MAX_INEXACT_SCALE);
  const magnitude = estimate * Math.LOG10E;
  const scale = resultScale(magnitude, base, exponent);
  const fixed = new FixedPoint(scale + Math.max(magnitude, 0) + Math.max(decimalExponent(exponent), 0));
  return fixed.toNumeric(fixed.exp(fixed.multiply(fixed.log(base), fixed.from(exponent))), scale);
}

export function numericPower(base: Numeric, exponent: Numeric): Numeric {
  const trimmed = trimNumeric(exponent);
  const isWhole = trimmed.scale === 0;
  checkPower(numericSign(base), numericSign(exponent), !isWhole);
  const isOdd = isWhole && isFiniteNumeric(exponent) && integerRemainder(trimmed.digits, 2) !== 0;
  const size = absoluteNumeric(base);
  let result: Numeric;
  if (!isFiniteNumeric(base) || !isFiniteNumeric(exponent)) {
    result = new Numeric(posixPower(standIn(size), standIn(exponent)), 0);
  } else if (isWhole && typeof trimmed.digits === 'number' && (trimmed.digits | 0) === trimmed.digits) {
    result = wholePower(size, trimmed.digits);
  } else {
    result = realPower(size, exponent);
  }
  return isOdd && base.digits < 0 ? negateNumeric(result) : result;
}
