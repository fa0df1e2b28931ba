/** Where values of a type are held, directly or inside arrays, domains and records. */
import {
  type Catalog,
  type CatalogObject,
  type Domain,
  ownsType,
  type Table,
  type TableColumn,
  type TypeOwner,
  typeOidOf,
} from '@minisql/catalog';
import { baseType, type SqlType } from '@minisql/types';
import { invalidTable, refused } from '../refusals.js';

export type StoredColumn = Readonly<{ table: Table; column: TableColumn }>;

export type RowTypeOwner = Extract<TypeOwner, { columns: unknown }>;

export function ownsColumns(object: CatalogObject): object is RowTypeOwner {
  return ownsType(object) && 'columns' in object;
}

/** The table, view or composite type whose columns are the type's fields. */
export function ownerOfRowType(catalog: Catalog, type: SqlType): RowTypeOwner | undefined {
  const owner = catalog.typeOwner(baseType(type).oid);
  return type.fields && owner && 'columns' in owner ? owner : undefined;
}

function contains(type: SqlType, oid: number): boolean {
  if (type.oid === oid) return true;
  const inner = type.base ?? type.element;
  return inner ? contains(inner, oid) : (type.fields ?? []).some((field) => contains(field.type, oid));
}

export function columnsHolding(catalog: Catalog, owner: TypeOwner): StoredColumn[] {
  const found: StoredColumn[] = [];
  const owners = new Set([owner]);
  for (const current of owners) {
    const oids = [typeOidOf(current), current.arrayType];
    for (const user of new Set(oids.flatMap((oid) => catalog.dependentsOf(oid)).filter(ownsType))) {
      const columns = 'columns' in user ? user.columns.filter((column) => oids.includes(column.type)) : [];
      if (columns.length > 0 || (user.kind === 'domain' && oids.includes(user.base))) owners.add(user);
      if (user.kind === 'table') found.push(...columns.map((column) => ({ table: user, column })));
    }
  }
  return found;
}

export function heldBy(owner: TypeOwner, { table, column }: StoredColumn): Error {
  const [noun, object] = owner.kind === 'table' ? ['table', 'its row type'] : ['type', 'it'];
  return refused(
    `cannot alter ${noun} "${owner.name}" because column "${table.name}.${column.name}" uses ${object}`,
  );
}

/** As in PostgreSQL, the records that tables hold are never converted, nor given a default. */
export function refuseStoredRows(catalog: Catalog, owner: TypeOwner): void {
  const [first] = columnsHolding(catalog, owner);
  if (first) throw heldBy(owner, first);
}

export function refuseContaining(catalog: Catalog, owner: TypeOwner, fieldType: number): void {
  if (contains(catalog.type(fieldType), typeOidOf(owner))) {
    throw invalidTable(`composite type ${owner.name} cannot be made a member of itself`);
  }
}

/** The columns of a domain or of domains over it. Values nested any deeper could not be checked. */
export function columnsOfDomain(catalog: Catalog, domain: Domain): StoredColumn[] {
  const isOver = (type: SqlType | undefined): boolean =>
    type !== undefined && (type.oid === domain.oid || isOver(type.base));
  const columns = columnsHolding(catalog, domain);
  const nested = columns.find(({ column }) => !isOver(catalog.type(column.type)));
  if (nested) throw heldBy(domain, nested);
  return columns;
}
