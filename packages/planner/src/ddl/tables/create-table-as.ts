/** Tables that a query fills: CREATE TABLE AS, SELECT INTO and materialized views. */
import type { TableColumn } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { type CreateTableAs, parseQuery, type RefreshMaterializedView } from '@minisql/parser';
import { TEXT, UNKNOWN } from '@minisql/types';
import type { Column } from '../../plan/expression.js';
import { requireRelation } from '../lookup.js';
import { claimRelationName, relationSchema } from '../namespace.js';
import { malformed, refused } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { columnsOfQuery } from '../stored/binding.js';
import { storeQuery, usesTemporaryRelation } from '../stored/queries.js';
import { plainColumn } from './columns.js';
import { newTable } from './create-table.js';

/** The columns that hold a query's results, the first of them under the given names. */
export function columnsFor(
  outputs: readonly Pick<Column, 'name' | 'type' | 'modifier'>[],
  names: readonly string[],
): TableColumn[] {
  return outputs.map(({ name, type, modifier }, position) =>
    plainColumn(
      { name: names[position] ?? name, type: type.oid === UNKNOWN.oid ? TEXT : type, modifier },
      position + 1,
    ),
  );
}

export function createTableAs(change: SchemaChange, statement: CreateTableAs): void {
  const { query, name, withData } = statement;
  const outputs =
    query.kind === 'execute'
      ? change.context.describePrepared(query.name)
      : columnsOfQuery(query, change.environment);
  const schema = relationSchema(change, name, statement.persistence);
  if (!claimRelationName(change, schema.oid, name.name, statement.ifNotExists)) return;
  if (statement.columns.length > outputs.length) throw malformed('too many column names were specified');
  let table = newTable(change, schema, statement, columnsFor(outputs, statement.columns));
  if (statement.materializedView && query.kind !== 'execute') {
    if (statement.persistence === 'unlogged') throw refused('materialized views cannot be unlogged');
    const { stored } = storeQuery(query, change.environment);
    if (usesTemporaryRelation(stored, change.catalog))
      throw refused('materialized views must not use temporary tables or views');
    table = { ...table, materialized: { query: stored, populated: withData } };
  }
  change.put(table);
  if (withData) change.contents.push({ table, query, counted: true });
}

export function refreshMaterializedView(
  change: SchemaChange,
  { name, concurrently, withData }: RefreshMaterializedView,
): void {
  const view = requireRelation(change, name, 'access exclusive');
  if (view.kind !== 'table' || !view.materialized) throw refused(`"${view.name}" is not a materialized view`);
  if (concurrently) {
    if (!view.materialized.populated)
      throw refused('CONCURRENTLY cannot be used when the materialized view is not populated');
    if (!withData) throw malformed('CONCURRENTLY and WITH NO DATA options cannot be used together');
    const indexes = change.catalog.indexesOf(view);
    if (
      !indexes.some(
        ({ unique, predicate, keys }) => unique && !predicate && keys.every((key) => !key.expression),
      )
    ) {
      const qualified = `${change.catalog.schemaOf(view).name}.${view.name}`;
      throw new SqlError(
        SqlState.objectNotInPrerequisiteState,
        `cannot refresh materialized view "${qualified}" concurrently`,
        {
          hint: 'Create a unique index with no WHERE clause on one or more columns of the materialized view.',
        },
      );
    }
  }
  const table = {
    ...view,
    storageId: change.newOid(),
    materialized: { ...view.materialized, populated: withData },
  };
  change.put(table);
  if (withData)
    change.contents.push({ table, query: parseQuery(view.materialized.query.sql), counted: false });
}
