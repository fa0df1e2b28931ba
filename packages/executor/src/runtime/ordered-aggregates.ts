/** Aggregates that must see their rows in order, and so hold them until the end. */
import {
  type Accumulator,
  type AggregateFunction,
  type Call,
  comparatorFor,
  type OrderedSetFunction,
} from '@minisql/functions';
import type { SortKey } from '@minisql/planner/internal';
import type { SqlRecord, Value } from '@minisql/types';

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

/** Each row has the sort keys first, and then the arguments. */
export function aggregateInOrder(
  callee: AggregateFunction,
  call: Call,
  rows: Value[][],
  keyCount: number,
  compare: RecordComparator,
): Value {
  const accumulator: Accumulator = callee.start(call);
  for (const row of rows.sort(compare)) accumulator.add(...row.slice(keyCount));
  return accumulator.result();
}

export function finishOrderedSet(
  callee: OrderedSetFunction,
  direct: Value[],
  rows: Value[][],
  compare: RecordComparator,
): Value {
  return callee.finish(direct, rows.sort(compare), compare);
}
