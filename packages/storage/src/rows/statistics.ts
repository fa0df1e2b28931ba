import { compareValues, type Datum, hashValue, type Value } from '@minisql/types';
import { fromScaled, type Heap } from './heap.js';
import { CHUNK_SHIFT } from './row-id.js';

/** Estimates, for a planner. They must not decide a result. */
export interface ColumnStatistics {
  /** Not counting null. */
  readonly distinctValues: number;
  /** From 0 to 1. */
  readonly nullShare: number;
  readonly min: Value;
  readonly max: Value;
}

const SAMPLE_SIZE = 2048;

/** `repeatCount` is how many of the values are also that of the next row. */
type Sample = Readonly<{ values: Value[]; repeatCount: number }>;

/** Takes one row from each stretch of the table, at a varying place, lest it fall in step with the data. */
function sample(heap: Heap, column: number, rowCount: number): Sample {
  const stride = Math.max(1, Math.floor(rowCount / SAMPLE_SIZE));
  const values: Value[] = [];
  let repeatCount = 0;
  let random = 1;
  let slot = 0;
  heap.chunks.forEach((chunk, index) => {
    while (slot < chunk.count) {
      if (chunk.holdsRow(slot)) {
        const rowId = (index << CHUNK_SHIFT) | slot;
        const value = heap.readValue(rowId, column);
        values.push(value);
        if (value !== null && chunk.holdsRow(slot + 1) && heap.readValue(rowId + 1, column) === value)
          repeatCount++;
      }
      random = (random * 48271) % 0x7fffffff;
      slot += 1 + (random % (2 * stride - 1));
    }
    slot -= chunk.count;
  });
  return { values, repeatCount };
}

/** The Duj1 estimator of Haas and Stokes: values met only once stand for those never met. */
function estimateDistinct(values: readonly Datum[], population: number): number {
  const counts = new Map<unknown, number>();
  for (const value of values) {
    const key = typeof value === 'object' ? hashValue(value) : value;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  if (values.length >= population) return counts.size;
  let singles = 0;
  for (const count of counts.values()) if (count === 1) singles++;
  const scale = values.length / (values.length - singles + (singles * values.length) / population);
  return Math.round(counts.size * scale);
}

/** The bounds that the chunks keep, where they are of use. */
function storedBounds(heap: Heap, column: number): Datum[] {
  const { layout, scale } = heap.columns[column];
  const min = heap.chunks.reduce((least, chunk) => Math.min(least, chunk.min[column]), Infinity);
  const max = heap.chunks.reduce((greatest, chunk) => Math.max(greatest, chunk.max[column]), -Infinity);
  if (layout === 'boolean' || !Number.isFinite(max - min)) return [];
  return [min, max].map((bound) => (scale === undefined ? bound : fromScaled(bound, scale)));
}

export function measureColumn(heap: Heap, column: number, rowCount: number): ColumnStatistics {
  const { values: sampled, repeatCount } = sample(heap, column, rowCount);
  const values = sampled.filter((value) => value !== null);
  if (values.length === 0)
    return { distinctValues: 0, nullShare: Math.min(sampled.length, 1), min: null, max: null };
  const nullShare = 1 - values.length / sampled.length;
  const candidates = [...storedBounds(heap, column), ...values];
  const population = rowCount * (1 - nullShare);
  // Equal values that lie together, as a parent's key does in its children, never meet in a sample.
  const runCount = Math.ceil(population * (1 - repeatCount / (values.length + 1)));
  return {
    distinctValues: Math.min(estimateDistinct(values, population), runCount),
    nullShare,
    min: candidates.reduce((least, value) => (compareValues(value, least) < 0 ? value : least)),
    max: candidates.reduce((greatest, value) => (compareValues(value, greatest) > 0 ? value : greatest)),
  };
}
