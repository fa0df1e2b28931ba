import type { CatalogObject, Dependency, StoredSql, TableColumn } from './objects.js';

/** Objects below this are built in, and can be neither changed nor dropped. */
export const FIRST_USER_OID = 16384;

const on = (oid: number): Dependency => ({ oid });
const within = (stored: StoredSql | null | undefined): readonly Dependency[] => stored?.dependencies ?? [];

function onColumns(oid: number, columns: readonly number[]): Dependency[] {
  return [on(oid), ...columns.map((column) => ({ oid, column }))];
}

function ofColumns(columns: readonly TableColumn[]): Dependency[] {
  const dependencies: Dependency[] = [];
  for (const column of columns) {
    dependencies.push(on(column.type));
    const expression = column.default ?? column.generated;
    if (expression) dependencies.push(...expression.dependencies);
  }
  return dependencies;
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

const neededOids = new WeakMap<CatalogObject, readonly number[]>();

/** The OIDs of the user's objects and types among those, each once. */
export function neededBy(object: CatalogObject): readonly number[] {
  let oids = neededOids.get(object);
  if (oids === undefined) {
    const distinct = new Set<number>();
    for (const { oid } of dependenciesOf(object)) if (oid >= FIRST_USER_OID) distinct.add(oid);
    oids = [...distinct];
    neededOids.set(object, oids);
  }
  return oids;
}
