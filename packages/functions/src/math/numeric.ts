/** Operators and functions of numeric. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  absoluteNumeric,
  addNumerics,
  compareNumerics,
  digitsAtScale,
  divideIntegers,
  divideNumerics,
  INT4,
  INT8,
  type Integer,
  isFiniteNumeric,
  makeNumeric,
  multiplyIntegers,
  multiplyNumerics,
  NUMERIC,
  Numeric,
  negateNumeric,
  numericOverflow,
  numericRemainder,
  numericSign,
  roundNumeric,
  subtractNumerics,
  trimNumeric,
  truncateNumeric,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { greatestCommonDivisor, leastCommonMultiple } from './integer.js';
import { numericExp, numericLn, numericLog, numericPower, numericSquareRoot } from './numeric-powers.js';
import { alsoNamed, binary, unary, unaryPlus } from './operator.js';

const NUMERICS = [NUMERIC, NUMERIC, NUMERIC] as const;
const TEN = new Numeric(10, 0);
/** The factorial of the next number has more digits than numeric holds. */
const GREATEST_FACTORIAL = 32177;

/** The nearest whole number in a direction, which is 1 for up and -1 for down. */
export function roundToward(value: Numeric, direction: number): Numeric {
  const whole = truncateNumeric(value, 0);
  return compareNumerics(value, whole) === direction ? addNumerics(whole, new Numeric(direction, 0)) : whole;
}

/** Lifts a function of integers that commutes with scaling. */
function onDigits(
  run: (left: Integer, right: Integer) => Integer,
): (left: Numeric, right: Numeric) => Numeric {
  return (left, right) => {
    if (!isFiniteNumeric(left) || !isFiniteNumeric(right)) return new Numeric(Number.NaN, 0);
    const scale = Math.max(left.scale, right.scale);
    return makeNumeric(run(digitsAtScale(left, scale), digitsAtScale(right, scale)), scale);
  };
}

/** Halving keeps the factors of like size, which is much quicker for large ones. */
function productOfRange(first: number, last: number): Integer {
  if (first >= last) return first;
  const middle = (first + last) >> 1;
  return multiplyIntegers(productOfRange(first, middle), productOfRange(middle + 1, last));
}

function factorial(count: Integer): Numeric {
  if (count < 0)
    throw new SqlError(SqlState.numericValueOutOfRange, 'factorial of a negative number is undefined');
  if (count > GREATEST_FACTORIAL) throw numericOverflow();
  return new Numeric(productOfRange(1, Number(count)), 0);
}

function scaleFunction(name: string, scaleOf: (value: Numeric) => number): SqlFunction {
  return defineScalar({
    name,
    parameters: [NUMERIC],
    returns: INT4,
    run: (value) => (isFiniteNumeric(value) ? scaleOf(value) : null),
  });
}

export const numericFunctions: readonly SqlFunction[] = [
  binary('+', NUMERICS, addNumerics),
  binary('-', NUMERICS, subtractNumerics),
  binary('*', NUMERICS, multiplyNumerics),
  binary('/', NUMERICS, (dividend, divisor) => divideNumerics(dividend, divisor)),
  ...alsoNamed(binary('%', NUMERICS, numericRemainder), 'mod'),
  ...alsoNamed(binary('^', NUMERICS, numericPower), 'power', 'pow'),
  unaryPlus(NUMERIC),
  unary('-', NUMERIC, negateNumeric),
  ...alsoNamed(unary('@', NUMERIC, absoluteNumeric), 'abs'),
  unary('sign', NUMERIC, (value) => new Numeric(numericSign(value), 0)),
  ...alsoNamed(
    unary('ceil', NUMERIC, (value) => roundToward(value, 1)),
    'ceiling',
  ),
  unary('floor', NUMERIC, (value) => roundToward(value, -1)),
  unary('round', NUMERIC, (value) => roundNumeric(value, 0)),
  binary('round', [NUMERIC, INT4, NUMERIC], roundNumeric),
  unary('trunc', NUMERIC, (value) => truncateNumeric(value, 0)),
  binary('trunc', [NUMERIC, INT4, NUMERIC], truncateNumeric),
  binary('div', NUMERICS, (dividend, divisor) => divideNumerics(dividend, divisor, 0, divideIntegers)),
  binary('gcd', NUMERICS, onDigits(greatestCommonDivisor)),
  binary('lcm', NUMERICS, onDigits(leastCommonMultiple)),
  unary('sqrt', NUMERIC, numericSquareRoot),
  unary('exp', NUMERIC, numericExp),
  unary('ln', NUMERIC, numericLn),
  binary('log', NUMERICS, numericLog),
  ...alsoNamed(
    unary('log', NUMERIC, (value) => numericLog(TEN, value)),
    'log10',
  ),
  defineScalar({ name: 'factorial', parameters: [INT8], returns: NUMERIC, run: factorial }),
  scaleFunction('scale', (value) => value.scale),
  scaleFunction('min_scale', (value) => trimNumeric(value).scale),
  unary('trim_scale', NUMERIC, trimNumeric),
];
