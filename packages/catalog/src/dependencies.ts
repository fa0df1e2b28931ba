import type { CatalogObject, Dependency, StoredSql, TableColumn } from './objects.js';

/** Objects below this are built in, and can be neither changed nor dropped. */
export const FIRST_USER_OID = 16384;

const on = (oid: number): Dependency => ({ oid });
const within = (stored: StoredSql | null | undefined): readonly Dependency[] => stored?.dependencies ?? [];

function onColumns(oid: number, columns: readonly number[]): Dependency[] {
  return [on(oid), ...columns.map((column) => ({ oid, column }))];
}

function ofColumns(columns: readonly TableColumn[]): Dependency[] {
  return columns.flatMap((column) => [
    on(column.type),
    ...within(column.default),
    ...within(column.generated),
  ]);
}

/** All that an object needs, its schema aside. A type is given by its own OID, be it an array or a row type. */
export function dependenciesOf(object: CatalogObject): readonly Dependency[] {
  switch (object.kind) {
    case 'schema':
    case 'enum':
    case 'extension':
      return [];
    case 'table':
      return [...ofColumns(object.columns), ...within(object.materialized?.query)];
    case 'view':
      return [...ofColumns(object.columns), ...within(object.query)];
    case 'composite':
      return ofColumns(object.columns);
    case 'sequence':
      return object.ownedBy ? onColumns(object.ownedBy.table, [object.ownedBy.column]) : [];
    case 'index':
      return [
        ...onColumns(object.table, [...object.keys.flatMap((key) => key.column ?? []), ...object.include]),
        ...object.keys.flatMap((key) => within(key.expression)),
        ...within(object.predicate),
        ...(object.constraint === null ? [] : [on(object.constraint)]),
      ];
    case 'constraint': {
      const own = onColumns(object.table, object.columns);
      if (object.type === 'check') return [...own, ...within(object.condition)];
      if (object.type !== 'foreignKey') return own;
      return [
        ...own,
        ...onColumns(object.referencedTable, object.referencedColumns),
        on(object.referencedIndex),
      ];
    }
    case 'domain':
      return [
        on(object.base),
        ...within(object.default),
        ...object.checks.flatMap((check) => within(check.condition)),
      ];
    case 'routine':
      return [
        on(object.returns),
        ...object.parameters.flatMap((each) => [on(each.type), ...within(each.default)]),
      ];
    case 'trigger':
      return [...onColumns(object.table, object.columns), on(object.routine), ...within(object.when)];
  }
}
