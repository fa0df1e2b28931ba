/** Aggregates that must see their rows in order, and so hold them until the end. */
import { type Accumulator, type AggregateFunction, type Call, comparatorFor } from '@minisql/functions';
import type { SortKey } from '@minisql/planner/internal';
import type { SqlRecord, Task, Value } from '@minisql/types';
import { sortedRows } from './sort.js';

const ROWS_BETWEEN_PAUSES = 8192;

type RecordComparator = (left: SqlRecord, right: SqlRecord) => number;

/** Compares records by their first fields, one for each key. */
export function recordComparator(keys: readonly SortKey[]): RecordComparator {
  const comparators = keys.map(({ value }) => comparatorFor(value.type));
  return (left, right) => {
    for (let index = 0; index < keys.length; index++) {
      const [a, b] = [left[index], right[index]];
      if (a === null || b === null) {
        if (a !== b) return (a === null) === keys[index].nullsFirst ? -1 : 1;
        continue;
      }
      const order = comparators[index](a, b);
      if (order !== 0) return keys[index].descending ? -order : order;
    }
    return 0;
  };
}

export function* sortedGroup(rows: Value[][], compare: RecordComparator): Task<Value[][]> {
  if (rows.length <= ROWS_BETWEEN_PAUSES) return rows.sort(compare);
  const order = yield* sortedRows(rows.length, null, (left, right) => compare(rows[left], rows[right]));
  return rows.map((_, place) => rows[order[place]]);
}

/** Each row has the sort keys first, and then the arguments. */
export function* aggregateInOrder(
  callee: AggregateFunction,
  call: Call,
  sorted: Value[][],
  keyCount: number,
): Task<Value> {
  const accumulator: Accumulator = callee.start(call);
  for (let place = 0; place < sorted.length; place++) {
    accumulator.add(...sorted[place].slice(keyCount));
    if (place % ROWS_BETWEEN_PAUSES === ROWS_BETWEEN_PAUSES - 1) yield;
  }
  return accumulator.result();
}
