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

function haveSameShape({ columns: left }: RowTypeOwner, { columns: right }: RowTypeOwner): boolean {
  return (
    left.length === right.length &&
    left.every(({ number, type }, index) => number === right[index].number && type === right[index].type)
  );
}

/** A star that could not be spelled out, as opposed to a product or `count(*)`. */
const STAR = /\.\*|\*(,|\s+FROM\b)/;
/** `AS t (a, b)`, which names columns by position. */
const COLUMN_ALIASES = /\bAS [^\s(]+ ?\(|" ?\(/;

function mentions(sql: string, name: string): boolean {
  return /^\w+$/.test(name)
    ? new RegExp(`\\b${name}\\b`).test(sql)
    : sql.includes(name.replaceAll('"', '""'));
}

/** Spares binding again in the usual case, where a glance at the stored SQL shows that it cannot be affected. */
function mayDisturb({ catalog, original }: SchemaChange, owner: RowTypeOwner): boolean {
  if (owner.kind === 'composite') return true;
  if (catalog.dependentsOf(owner.rowType).length + catalog.dependentsOf(owner.arrayType).length > 0)
    return true;
  const { columns: old } = original.get(owner.kind, owner.oid);
  const added = owner.columns.filter(({ number }) => number > (old.at(-1)?.number ?? 0));
  const hasLostColumns = owner.columns.length - added.length < old.length;
  return catalog.dependentsOf(owner.oid).some((user) => {
    const query = user.kind === 'view' ? user.query : user.kind === 'table' && user.materialized?.query;
    if (!query) return false;
    const { sql } = query;
    return (
      STAR.test(sql) ||
      (hasLostColumns && COLUMN_ALIASES.test(sql)) ||
      added.some(({ name }) => mentions(sql, name))
    );
  });
}

export function followColumnChanges(change: SchemaChange): void {
  const reshaped = change.changes.flatMap(({ before, after }) => {
    if (!before || !after || !ownsColumns(before) || !ownsColumns(after)) return [];
    return haveSameShape(before, after) ? [] : [after];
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
