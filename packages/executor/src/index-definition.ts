import type { Index } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import { type Column, type Environment, type Expr, planIndex } from '@minisql/planner/internal';
import type { IndexDefinition, IndexKey } from '@minisql/storage';
import type { Value } from '@minisql/types';
import { compileRowFunction } from './compile.js';
import type { Execution } from './execution.js';
import type { RowFunction } from './writes/table-writer.js';

const MAX_PAUSES = 20_000;

/** Storage computes keys whenever it must, outside any statement. The expression is compiled at the first. */
function keyFunction(
  expr: Expr,
  columns: readonly Column[],
  { context }: Environment,
): (row: readonly Value[]) => Value {
  const detached = { context, work: 0, budget: 2 ** 20, isDue: () => false } as unknown as Execution;
  let compiled: RowFunction | undefined;
  return (row) => {
    compiled ??= compileRowFunction([expr], columns);
    const task = compiled(detached, row);
    for (let pauses = 0; pauses < MAX_PAUSES; pauses++) {
      const step = task.next();
      if (step.done) return step.value[0];
      if (step.value) throw notSupported('waiting within an index expression');
    }
    // Nothing can cancel this loop from outside.
    const error = new SqlError(SqlState.queryCanceled, 'an index expression takes too long for one row');
    task.throw(error);
    throw error;
  };
}

function keySource(expr: Expr, columns: readonly Column[], environment: Environment): IndexKey['source'] {
  const { comparisonKey } = expr.type;
  const position = expr.kind === 'column' ? columns.indexOf(expr.column) : -1;
  if (position >= 0 && !comparisonKey) return position;
  const compute =
    position >= 0 ? (row: readonly Value[]): Value => row[position] : keyFunction(expr, columns, environment);
  if (!comparisonKey) return compute;
  return (row) => {
    const value = compute(row);
    return value === null ? null : comparisonKey(value);
  };
}

/** What storage needs to keep an index that has a structure. */
export function indexDefinition(index: Index, environment: Environment): IndexDefinition {
  const { keys, predicate, columns } = planIndex(
    index,
    environment.catalog.get('table', index.table),
    environment,
  );
  const test = predicate && keyFunction(predicate, columns, environment);
  return {
    method: index.method === 'hash' ? 'hash' : 'btree',
    keys: index.keys.map(({ descending, nullsFirst }, position) => ({
      source: keySource(keys[position], columns, environment),
      descending,
      nullsFirst,
    })),
    predicate: test ? (row) => test(row) === true : undefined,
    unique: index.unique,
    nullsNotDistinct: !index.nullsDistinct,
    deferrable: index.deferrable,
  };
}
