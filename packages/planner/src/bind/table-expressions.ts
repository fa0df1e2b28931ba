/** Binds the expressions that the catalog holds for a table. */
import {
  columnPosition,
  hasStructure,
  type Index,
  type Table,
  type TableColumn,
  type View,
} from '@minisql/catalog';
import type * as ast from '@minisql/parser';
import { parseExpression } from '@minisql/parser';
import { INT4, REGCLASS } from '@minisql/types';
import type { Environment } from '../environment.js';
import { constant, newColumn, reference } from '../plan/build.js';
import type { Column, Expr } from '../plan/expression.js';
import type { TableSource } from '../plan/plan.js';
import type { BoundIndex } from '../plan/table-rules.js';
import { builtinCall } from './expression/resolve-call.js';
import { bind, type RangeItem, type Scope } from './scope.js';
import { coerceToColumn } from './types/coerce.js';

export function columnsOf(relation: Table | View, qualifier: string, { catalog }: Environment): Column[] {
  return relation.columns.map(({ name, type, modifier }) => ({
    name,
    type: catalog.type(type),
    modifier,
    qualifier,
  }));
}

export function newSource(table: Table, alias: string, environment: Environment): TableSource {
  return { table, alias, columns: columnsOf(table, alias, environment), rowId: newColumn('row id', INT4) };
}

/** A table or view whose columns have these values. */
export function relationItem(
  relation: Table | View,
  name: string,
  values: readonly Expr[],
  node: ast.TableRef | null,
): RangeItem {
  const columns = values.map((value, position) => ({
    qualifier: name,
    name: relation.columns[position].name,
    value,
    origin: { relation, position, node },
  }));
  return { name, columns, relation };
}

/** Binds text from the catalog over a table's row. */
export function bindStored(sql: string, table: Table, columns: readonly Column[], scope: Scope): Expr {
  const items = [relationItem(table, table.name, columns.map(reference), null)];
  return bind(parseExpression(sql), { ...scope.binder.storedScope(), items });
}

export function bindIndex(index: Index, table: Table, columns: readonly Column[], scope: Scope): BoundIndex {
  const keys = index.keys.map(({ column, expression }) =>
    expression
      ? bindStored(expression.sql, table, columns, scope)
      : reference(columns[columnPosition(table, column ?? 0)]),
  );
  return {
    index,
    keys,
    predicate: index.predicate && bindStored(index.predicate.sql, table, columns, scope),
  };
}

export function bindIndexes(table: Table, columns: readonly Column[], scope: Scope): BoundIndex[] {
  const indexes = scope.binder.environment.catalog.indexesOf(table).filter(hasStructure);
  return indexes.map((index) => bindIndex(index, table, columns, scope));
}

/** What a column gets when it is given no value. For a generated column that is left to the writer. */
export function bindDefault(definition: TableColumn, outer: Scope): Expr | null {
  if (definition.generated) return null;
  const scope = outer.binder.storedScope();
  const { catalog } = scope.binder.environment;
  const column = { ...definition, type: catalog.type(definition.type) };
  if (definition.identity) {
    const next = builtinCall('nextval', [constant(REGCLASS, definition.identity.sequence)], undefined, scope);
    return coerceToColumn(next, column, scope);
  }
  const domain = column.type.base && catalog.typeOwner(definition.type);
  const stored = definition.default ?? (domain?.kind === 'domain' ? domain.default : null);
  return coerceToColumn(bind(parseExpression(stored?.sql ?? 'NULL'), scope), column, scope);
}
