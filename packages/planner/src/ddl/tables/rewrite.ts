/**
 * Rows move to a table's new layout by an ordinary INSERT … SELECT, which brings conversions, defaults
 * and generated columns with it. It runs under a scratch catalog in which the old stored table has a
 * name of its own and the new one has no indexes, constraints or triggers: those are checked afterwards.
 */
import type { Catalog, Table, TableColumn } from '@minisql/catalog';
import { quoteIdentifier } from '@minisql/parser';
import { qualifiedName } from '../../print/names.js';
import type { Rewrite } from '../ddl-plan.js';
import type { SchemaChange } from '../schema-change.js';

function copyStatement(
  catalog: Catalog,
  source: Table,
  target: Table,
  values: ReadonlyMap<number, string>,
): string {
  const names: string[] = [];
  const expressions: string[] = [];
  for (const { name, number, generated } of target.columns) {
    if (generated || number > source.lastColumnNumber) continue;
    names.push(quoteIdentifier(name));
    expressions.push(values.get(number) ?? quoteIdentifier(name));
  }
  const columns = names.length > 0 ? `(${names.join(', ')})` : '';
  return `INSERT INTO ${qualifiedName(target, catalog)} ${columns} OVERRIDING SYSTEM VALUE
    SELECT ${expressions.join(', ')} FROM ${qualifiedName(source, catalog)} AS ${quoteIdentifier(target.name)}`;
}

function bare(table: Table, added: ReadonlyMap<number, TableColumn>): Table {
  return {
    ...table,
    columns: table.columns.map((column) => ({ ...(added.get(column.number) ?? column), notNull: false })),
  };
}

export function planRewrite(change: SchemaChange): Rewrite {
  // The old rows may hold values of types that the statement drops.
  const dropped = change.changes.flatMap(({ before, after }) => (before && !after ? [before] : []));
  let catalog = change.catalog.with(
    dropped.filter(({ kind }) => kind !== 'index' && kind !== 'constraint' && kind !== 'trigger'),
  );
  const copies = [...change.rewrites].map(([oid, { values, added }]) => {
    const target = bare(catalog.get('table', oid), added);
    const [sourceOid, rowType, arrayType] = [change.newOid(), change.newOid(), change.newOid()];
    const source = {
      ...change.original.get('table', oid),
      oid: sourceOid,
      name: `pg_rewrite_${sourceOid}`,
      rowType,
      arrayType,
      materialized: null,
    };
    const attached = catalog
      .dependentsOf(oid)
      .filter(({ kind }) => kind === 'index' || kind === 'constraint' || kind === 'trigger');
    catalog = catalog.without(attached.map((object) => object.oid)).with([source, target]);
    return { source, sql: copyStatement(catalog, source, target, values) };
  });
  return { catalog, copies };
}
