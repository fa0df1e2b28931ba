/** What follows when a table, a view or a composite type gains or loses columns. */
import { type Catalog, type Table, typeOidOf } from '@minisql/catalog';
import { parseQuery } from '@minisql/parser';
import { baseType, type Datum, mapArray, type SqlArray, type SqlRecord, type Value } from '@minisql/types';
import { qualifiedName } from '../../print/names.js';
import type { SchemaChange } from '../schema-change.js';
import { restateDependents } from '../stored/restate.js';
import { columnsHolding, heldBy, ownerOfRowType, ownsColumns, type RowTypeOwner } from './uses.js';

type Reshape = (value: Datum) => Datum;

/** Turns a value of a type as it was into one of the type as it is. A new field is null. */
function reshaperOf(oid: number, before: Catalog, after: Catalog): Reshape {
  const type = baseType(after.type(oid));
  if (type.element) {
    const reshape = reshaperOf(type.element.oid, before, after);
    return (array) => mapArray(array as SqlArray, reshape);
  }
  const [old, owner] = [ownerOfRowType(before, type), ownerOfRowType(after, type)];
  if (!old || !owner) return (value) => value;
  const fields = owner.columns.map((column) => ({
    position: old.columns.findIndex(({ number }) => number === column.number),
    reshape: reshaperOf(column.type, before, after),
  }));
  return (record) =>
    fields.map(({ position, reshape }): Value => {
      const value = (record as SqlRecord)[position] ?? null;
      return value === null ? null : reshape(value);
    });
}

/** Records are stored by position, so a table that holds them is filled again. */
function refill(change: SchemaChange, holder: Table): void {
  const { original } = change;
  const table = { ...holder, storageId: change.newOid() };
  const source = original.get('table', holder.oid);
  change.lock(holder, 'access exclusive');
  change.put(table);
  if (source.materialized?.populated === false) return;
  const reshape = reshaperOf(typeOidOf(table), original, change.catalog);
  change.contents.push({
    table,
    query: parseQuery(`TABLE ${qualifiedName(source, original)}`),
    counted: false,
    convert: (row) => reshape(row) as SqlRecord,
  });
}

const shapeOf = ({ columns }: RowTypeOwner): string =>
  columns.map(({ number, type }) => `${number} ${type}`).join();

/** A star that could not be spelled out, as opposed to a product or `count(*)`. */
const STAR = /\.\*|\*(,|\s+FROM\b)/;

/** Spares binding again in the usual case: columns are added, and no stored SQL has their names or a star. */
function mayDisturb({ catalog, original }: SchemaChange, owner: RowTypeOwner): boolean {
  const old = original.get(owner.kind, owner.oid);
  const isExtended = `${shapeOf(owner)},`.startsWith(`${shapeOf(old)},`);
  if (!isExtended || owner.kind === 'composite') return true;
  if (catalog.dependentsOf(owner.rowType).length + catalog.dependentsOf(owner.arrayType).length > 0)
    return true;
  const names = owner.columns.slice(old.columns.length).map(({ name }) => name.replaceAll('"', '""'));
  return catalog.dependentsOf(owner.oid).some((user) => {
    const query = user.kind === 'view' ? user.query : user.kind === 'table' && user.materialized?.query;
    return query && (STAR.test(query.sql) || names.some((name) => query.sql.includes(name)));
  });
}

export function followColumnChanges(change: SchemaChange): void {
  const reshaped = change.changes.flatMap(({ before, after }) => {
    if (!before || !after || !ownsColumns(before) || !ownsColumns(after)) return [];
    return before.columns !== after.columns && shapeOf(before) !== shapeOf(after) ? [after] : [];
  });
  if (reshaped.length === 0) return;
  restateDependents(
    change,
    change.original,
    reshaped.filter((owner) => mayDisturb(change, owner)),
    'columns',
  );
  const holders = new Set<number>();
  for (const owner of reshaped) {
    for (const held of columnsHolding(change.catalog, owner)) {
      if (change.rewrites.has(held.table.oid)) throw heldBy(owner, held);
      holders.add(held.table.oid);
    }
  }
  for (const oid of holders) refill(change, change.catalog.get('table', oid));
}
