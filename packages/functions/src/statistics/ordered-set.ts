/** Aggregates of sorted rows: `percentile_cont(0.5) WITHIN GROUP (ORDER BY x)`. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  ANY,
  ANYARRAY,
  ANYELEMENT,
  arrayOf,
  type Datum,
  FLOAT8,
  formatFloat8,
  INT8,
  SqlArray,
  type SqlRecord,
  type SqlType,
  type Value,
} from '@minisql/types';
import { defineOrderedSet, type SqlFunction } from '../definition.js';

type RowComparator = (left: SqlRecord, right: SqlRecord) => number;
/** The value at a fraction of the way through sorted values, of which there is at least one. */
type Percentile<T> = (values: readonly T[], fraction: number) => Value;

function checkFraction(fraction: number): number {
  if (fraction >= 0 && fraction <= 1) return fraction;
  const message = `percentile value ${formatFloat8(fraction)} is not between 0 and 1`;
  throw new SqlError(SqlState.numericValueOutOfRange, message);
}

/** The form for one fraction, and the form for an array of them. */
function percentiles<T extends Datum>(
  name: string,
  type: SqlType<T>,
  arrayType: SqlType,
  percentile: Percentile<T>,
): SqlFunction[] {
  const valuesOf = (rows: readonly SqlRecord[]): T[] =>
    rows.map(([value]) => value).filter((value) => value !== null) as T[];
  return [
    defineOrderedSet({
      name,
      parameters: [FLOAT8, type],
      returns: type,
      finish([fraction], rows) {
        if (typeof fraction !== 'number') return null;
        checkFraction(fraction);
        const values = valuesOf(rows);
        return values.length === 0 ? null : percentile(values, fraction);
      },
    }),
    defineOrderedSet({
      name,
      parameters: [arrayOf(FLOAT8), type],
      returns: arrayType,
      finish([fractions], rows) {
        const values = valuesOf(rows);
        if (!(fractions instanceof SqlArray) || values.length === 0) return null;
        const elements = fractions.elements.map((fraction) =>
          typeof fraction === 'number' ? percentile(values, checkFraction(fraction)) : null,
        );
        return new SqlArray(elements, fractions.dimensions);
      },
    }),
  ];
}

/** percentile_cont for a type, given how to go a proportion of the way from one of its values to another. */
export function continuousPercentiles<T extends Datum>(
  type: SqlType<T>,
  interpolate: (from: T, to: T, proportion: number) => T,
): SqlFunction[] {
  return percentiles('percentile_cont', type, arrayOf(type), (values, fraction) => {
    const position = fraction * (values.length - 1);
    const before = Math.floor(position);
    const [from, to] = values.slice(before, before + 2);
    if (from === undefined || to === undefined || position === before) return from ?? null;
    return interpolate(from, to, position - before);
  });
}

function discretePercentile(values: readonly Datum[], fraction: number): Value {
  return values[Math.max(Math.ceil(fraction * values.length) - 1, 0)] ?? null;
}

/** The most frequent value, and of several the first. */
function mode(rows: readonly SqlRecord[], compare: RowComparator): Value {
  let best: Value = null;
  let bestLength = 0;
  let runStart: SqlRecord | null = null;
  let runLength = 0;
  for (const row of rows) {
    if (row[0] === null) continue;
    if (runStart === null || compare(runStart, row) !== 0) [runStart, runLength] = [row, 0];
    runLength++;
    if (runLength > bestLength) [best, bestLength] = [runStart[0] ?? null, runLength];
  }
  return best;
}

/** Where a row would stand if it were added to the sorted ones. */
type Standing = Readonly<{ before: number; groupsBefore: number; peers: number; count: number }>;

function standingOf(newRow: SqlRecord, rows: readonly SqlRecord[], compare: RowComparator): Standing {
  const standing = { before: 0, groupsBefore: 0, peers: 0, count: rows.length };
  let previous: SqlRecord | null = null;
  for (const row of rows) {
    const order = compare(row, newRow);
    if (order > 0) break;
    if (order === 0) {
      standing.peers++;
      continue;
    }
    standing.before++;
    if (previous === null || compare(previous, row) !== 0) standing.groupsBefore++;
    previous = row;
  }
  return standing;
}

function hypothetical(name: string, returns: SqlType, measure: (standing: Standing) => number): SqlFunction {
  return defineOrderedSet({
    name,
    parameters: [],
    variadic: ANY,
    returns,
    hypothetical: true,
    strict: false,
    finish: (direct, rows, compare) => measure(standingOf(direct, rows, compare)),
  });
}

export const orderedSetAggregates: readonly SqlFunction[] = [
  ...continuousPercentiles(FLOAT8, (from, to, proportion) => from + proportion * (to - from)),
  ...percentiles('percentile_disc', ANYELEMENT, ANYARRAY, discretePercentile),
  defineOrderedSet({
    name: 'mode',
    parameters: [ANYELEMENT],
    returns: ANYELEMENT,
    finish: (_, rows, compare) => mode(rows, compare),
  }),
  hypothetical('rank', INT8, ({ before }) => before + 1),
  hypothetical('dense_rank', INT8, ({ groupsBefore }) => groupsBefore + 1),
  hypothetical('percent_rank', FLOAT8, ({ before, count }) => (count === 0 ? 0 : before / count)),
  hypothetical('cume_dist', FLOAT8, ({ before, peers, count }) => (before + peers + 1) / (count + 1)),
];
