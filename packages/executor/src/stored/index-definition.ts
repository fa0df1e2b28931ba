import { columnPosition, type Index } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import { type Column, type Environment, type Expr, planIndex } from '@minisql/planner/internal';
import type { IndexDefinition, IndexKey } from '@minisql/storage';
import type { Value } from '@minisql/types';
import { compileRowFunction } from '../compile.js';
import type { Execution } from '../execution.js';
import type { RowFunction } from '../writes/table-writer.js';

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

type Sources = Readonly<{
  sources: readonly IndexKey['source'][];
  test: ReturnType<typeof keyFunction> | null;
}>;

/** Most indexes hold plain columns as they are stored, and need nothing bound. */
function sourcesOf(index: Index, environment: Environment): Sources {
  const { catalog } = environment;
  const table = catalog.get('table', index.table);
  const positions = index.keys.map(({ column }) => (column === null ? -1 : columnPosition(table, column)));
  const isPlain = (position: number): boolean =>
    position >= 0 && !catalog.type(table.columns[position].type).comparisonKey;
  if (!index.predicate && positions.every(isPlain)) return { sources: positions, test: null };
  const { keys, predicate, columns } = planIndex(index, table, environment);
  return {
    sources: keys.map((key) => keySource(key, columns, environment)),
    test: predicate && keyFunction(predicate, columns, environment),
  };
}

/** What storage needs to keep an index that has a structure. */
export function indexDefinition(index: Index, environment: Environment): IndexDefinition {
  const { sources, test } = sourcesOf(index, environment);
  return {
    method: index.method === 'hash' ? 'hash' : 'btree',
    keys: index.keys.map(({ descending, nullsFirst }, position) => ({
      source: sources[position],
      descending,
      nullsFirst,
    })),
    predicate: test ? (row) => test(row) === true : undefined,
    unique: index.unique,
    nullsNotDistinct: !index.nullsDistinct,
    deferrable: index.deferrable,
  };
}
