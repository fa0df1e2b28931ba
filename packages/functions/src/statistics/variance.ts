/** Variance and standard deviation: exact for integers and numeric, in doubles for floats. */
import {
  addNumerics,
  divideNumerics,
  FLOAT4,
  FLOAT8,
  INT2,
  INT4,
  INT8,
  type Integer,
  isFiniteNumeric,
  multiplyIntegers,
  multiplyNumerics,
  NUMERIC,
  Numeric,
  subtractNumerics,
} from '@minisql/types';
import { type Accumulator, defineAggregate, type SqlFunction } from '../definition.js';
import { squareRootAtScale } from '../math/numeric-powers.js';
import { Moments } from './moments.js';

interface Measure {
  readonly name: string;
  /** 1 for a sample, whose mean was itself estimated, and 0 for a whole population. */
  readonly lostDegrees: number;
  readonly isRoot: boolean;
}

const MEASURES: readonly Measure[] = [
  { name: 'var_pop', lostDegrees: 0, isRoot: false },
  { name: 'var_samp', lostDegrees: 1, isRoot: false },
  { name: 'variance', lostDegrees: 1, isRoot: false },
  { name: 'stddev_pop', lostDegrees: 0, isRoot: true },
  { name: 'stddev_samp', lostDegrees: 1, isRoot: true },
  { name: 'stddev', lostDegrees: 1, isRoot: true },
];

const ZERO = new Numeric(0, 0);

function floatSpread({ lostDegrees, isRoot }: Measure): Accumulator<[number], number> {
  const moments = new Moments();
  return {
    add: (value) => moments.add(value),
    result() {
      if (moments.count <= lostDegrees) return null;
      const variance = moments.squares / (moments.count - lostDegrees);
      return isRoot ? Math.sqrt(variance) : variance;
    },
  };
}

function exactSpread({ lostDegrees, isRoot }: Measure): Accumulator<[Integer | Numeric], Numeric> {
  let count = 0;
  let sum = ZERO;
  let squares = ZERO;
  return {
    add(argument) {
      const value = argument instanceof Numeric ? argument : new Numeric(argument, 0);
      count++;
      sum = addNumerics(sum, value);
      squares = addNumerics(squares, multiplyNumerics(value, value));
    },
    result() {
      if (count <= lostDegrees) return null;
      if (!isFiniteNumeric(sum)) return new Numeric(Number.NaN, 0);
      const spread = subtractNumerics(
        multiplyNumerics(squares, new Numeric(count, 0)),
        multiplyNumerics(sum, sum),
      );
      if (spread.digits <= 0) return ZERO;
      const variance = divideNumerics(spread, new Numeric(multiplyIntegers(count, count - lostDegrees), 0));
      return isRoot ? squareRootAtScale(variance, variance.scale) : variance;
    },
  };
}

export const varianceAggregates: readonly SqlFunction[] = MEASURES.flatMap((measure) => [
  ...[FLOAT4, FLOAT8].map((type) =>
    defineAggregate({
      name: measure.name,
      parameters: [type],
      returns: FLOAT8,
      start: () => floatSpread(measure),
    }),
  ),
  ...[INT2, INT4, INT8, NUMERIC].map((type) =>
    defineAggregate({
      name: measure.name,
      parameters: [type],
      returns: NUMERIC,
      start: () => exactSpread(measure),
    }),
  ),
]);
