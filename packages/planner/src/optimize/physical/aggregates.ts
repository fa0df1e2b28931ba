/** What indexes can do for an aggregate step. */
import { INT8 } from '@minisql/types';
import { constant, crossJoin, filter, isNull, ONE_ROW } from '../../plan/build.js';
import type { Column, Expr } from '../../plan/expression.js';
import type { AggregateCall, Plan, PlanOf, TableSource } from '../../plan/plan.js';
import type { BoundIndex } from '../../plan/table-rules.js';
import { isVolatile } from '../../plan/volatility.js';
import { hasSubquery } from '../conditions.js';

type Aggregate = PlanOf<'aggregate'>;

const ONE = constant(INT8, 1);

function isExtreme({ callee, args, filter: condition }: AggregateCall): boolean {
  return (
    (callee.name === 'min' || callee.name === 'max') &&
    condition === null &&
    !isVolatile(args[0]) &&
    !hasSubquery(args[0])
  );
}

function overFirstRow(aggregate: Aggregate, call: AggregateCall): Plan {
  const [value] = call.args;
  const descending = call.callee.name === 'max';
  const keys = [{ value, descending, nullsFirst: descending }];
  const sorted: Plan = {
    kind: 'sort',
    input: filter(aggregate.input, [isNull(value, true)]),
    keys,
    keep: [ONE],
  };
  return {
    ...aggregate,
    calls: [call],
    input: { kind: 'limit', input: sorted, count: ONE, offset: null, ties: null },
  };
}

/** For `min` and `max` of one table: each as the first row in its order, which an index may have at hand. */
export function extremesBySorting(aggregate: Aggregate): Plan | null {
  const { input, keys, grouping, calls } = aggregate;
  const [scan, conditions] = input.kind === 'filter' ? [input.input, input.conditions] : [input, []];
  if (scan.kind !== 'scan' || conditions.some((each) => isVolatile(each) || hasSubquery(each))) return null;
  if (keys.length > 0 || grouping || calls.length === 0 || !calls.every(isExtreme)) return null;
  return calls.map((call) => overFirstRow(aggregate, call)).reduce(crossJoin, ONE_ROW);
}

/** The positions of the group keys that follow from others, which hold their table's unique key. */
export function dependentKeys(
  { keys, grouping }: Aggregate,
  sources: ReadonlyMap<TableSource, readonly BoundIndex[]>,
): number[] {
  if (grouping || keys.length < 2) return [];
  const columnOf = (expr: Expr): Column | null => (expr.kind === 'column' ? expr.column : null);
  const grouped = keys.map(({ value }) => columnOf(value));
  return [...sources].flatMap(([{ columns, table }, indexes]) => {
    const isGroupedAndNotNull = (column: Column | null): boolean =>
      column !== null && grouped.includes(column) && table.columns[columns.indexOf(column)].notNull;
    const unique = indexes
      .filter(({ index, predicate }) => index.unique && !index.deferrable && !predicate)
      .map((each) => each.keys.map(columnOf))
      .find((key) => key.every(isGroupedAndNotNull));
    if (!unique) return [];
    return grouped.flatMap((column, position) =>
      column && columns.includes(column) && !unique.includes(column) ? position : [],
    );
  });
}
