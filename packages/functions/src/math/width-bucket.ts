/** Which of a histogram's buckets a value falls in. 0 is before the first, and count + 1 after the last. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  ANYCOMPATIBLE,
  ANYCOMPATIBLEARRAY,
  checkInt4,
  compareNumerics,
  compareValues,
  type Datum,
  divideIntegers,
  divideNumerics,
  FLOAT8,
  INT4,
  isFiniteNumeric,
  multiplyNumerics,
  NUMERIC,
  Numeric,
  numericSign,
  type SqlArray,
  type SqlType,
  subtractNumerics,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';

function invalidArgument(message: string): SqlError {
  return new SqlError(SqlState.invalidArgumentForWidthBucketFunction, message);
}

function checkArguments(count: number, hasNaN: boolean, hasFiniteBounds: boolean, direction: number): void {
  if (count <= 0) throw invalidArgument('count must be greater than zero');
  if (hasNaN) throw invalidArgument('operand, lower bound, and upper bound cannot be NaN');
  if (!hasFiniteBounds) throw invalidArgument('lower and upper bounds must be finite');
  if (direction === 0) throw invalidArgument('lower bound cannot equal upper bound');
}

function floatBucket(value: number, start: number, end: number, count: number): number {
  const direction = Math.sign(end - start);
  checkArguments(
    count,
    [value, start, end].some(Number.isNaN),
    [start, end].every(Number.isFinite),
    direction,
  );
  if (value * direction < start * direction) return 0;
  if (value * direction >= end * direction) return checkInt4(count + 1);
  const bucketsBefore = (count * (value - start)) / (end - start);
  // Halving both sides keeps the widest bounds from overflowing.
  const canOverflow = !Number.isFinite(count * (end - start));
  const position = canOverflow ? count * ((value / 2 - start / 2) / (end / 2 - start / 2)) : bucketsBefore;
  return Math.min(Math.floor(position) + 1, count);
}

function numericBucket(value: Numeric, start: Numeric, end: Numeric, count: number): number {
  const direction = compareNumerics(end, start);
  const hasNaN = [value, start, end].map(numericSign).some(Number.isNaN);
  checkArguments(count, hasNaN, [start, end].every(isFiniteNumeric), direction);
  if (compareNumerics(value, start) * direction < 0) return 0;
  if (compareNumerics(value, end) * direction >= 0) return checkInt4(count + 1);
  const offset = multiplyNumerics(subtractNumerics(value, start), new Numeric(count, 0));
  return Number(divideNumerics(offset, subtractNumerics(end, start), 0, divideIntegers).digits) + 1;
}

/** How many of the sorted thresholds the value has reached. */
function thresholdBucket(type: SqlType | undefined, value: Datum, thresholds: SqlArray): number {
  const { elements, dimensions } = thresholds;
  if (dimensions.length > 1) {
    throw new SqlError(SqlState.arraySubscriptError, 'thresholds must be one-dimensional array');
  }
  if (elements.includes(null)) {
    throw new SqlError(SqlState.nullValueNotAllowed, 'thresholds array must not contain NULLs');
  }
  const keyOf = (datum: Datum): Datum => type?.comparisonKey?.(datum) ?? datum;
  let low = 0;
  let high = elements.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareValues(keyOf(value), keyOf(elements[middle] as Datum)) < 0) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const widthBucketFunctions: readonly SqlFunction[] = [
  defineScalar({
    name: 'width_bucket',
    parameters: [ANYCOMPATIBLE, ANYCOMPATIBLEARRAY],
    returns: INT4,
    runWith: (call, value, thresholds) => thresholdBucket(call.argumentTypes[0], value, thresholds),
  }),
  defineScalar({
    name: 'width_bucket',
    parameters: [FLOAT8, FLOAT8, FLOAT8, INT4],
    returns: INT4,
    run: floatBucket,
  }),
  defineScalar({
    name: 'width_bucket',
    parameters: [NUMERIC, NUMERIC, NUMERIC, INT4],
    returns: INT4,
    run: numericBucket,
  }),
];
