/**
 * Rows leave a statement in batches that are bounded by size as well as by count. A long string may be no more
 * than a reference to its parts until it is printed, so a thousand rows can cost nothing before and gigabytes after.
 */
import { SqlArray, type Value } from '@minisql/types';

export const ROWS_PER_BATCH = 1000;

/** In characters or bytes, roughly. */
const BATCH_SIZE = 1 << 20;

function sizeOf(values: readonly Value[]): number {
  let size = values.length;
  for (const value of values) {
    if (typeof value === 'string') size += value.length;
    else if (value instanceof Uint8Array) size += value.length;
    else if (value instanceof SqlArray) size += sizeOf(value.elements);
  }
  return size;
}

/** Judges the size by the last row alone. */
export function fillsBatch(rows: readonly Value[][], count: number): boolean {
  return (
    rows.length >= count || (rows.length > 0 && rows.length * sizeOf(rows[rows.length - 1]) >= BATCH_SIZE)
  );
}

/** Takes up to `count` rows from the end of a reversed list, which so lets go of each row that is sent. */
export function takeBatch(reversed: Value[][], count: number): Value[][] {
  const batch: Value[][] = [];
  for (let size = 0; size < BATCH_SIZE && batch.length < count && reversed.length > 0; ) {
    const row = reversed.pop() as Value[];
    size += sizeOf(row);
    batch.push(row);
  }
  return batch;
}
