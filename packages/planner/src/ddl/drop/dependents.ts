/** What goes when an object does, and whether it goes by itself or only under CASCADE. */
import {
  type Catalog,
  type CatalogObject,
  type Dependency,
  dependenciesOf,
  FIRST_USER_OID,
  oidsOf,
  type StoredSql,
  type TableColumn,
} from '@minisql/catalog';
import { extensionOfOperatorClass } from '../tables/operator-classes.js';
import type { DropTarget } from './describe.js';

export type Dependent = Readonly<{ target: DropTarget; automatic: boolean }>;

type Matcher = (dependency: Dependency) => boolean;

function matcherFor(catalog: Catalog, { object, part }: DropTarget): Matcher {
  if (part?.kind === 'column')
    return ({ oid, column }) => oid === object.oid && column === part.column.number;
  const oids = oidsOf(object);
  if (object.kind !== 'extension') return ({ oid }) => oids.includes(oid);
  return ({ oid }) => {
    const type = oid < FIRST_USER_OID ? catalog.typeWithOid(oid) : undefined;
    return oid === object.oid || (type?.element ?? type)?.extension === object.name;
  };
}

/** Whether the dependent belongs to what is dropped, as an index does to its columns. */
function belongsTo(dependent: CatalogObject, { object, part }: DropTarget): boolean {
  const column = part?.kind === 'column' ? part.column.number : null;
  switch (dependent.kind) {
    case 'sequence':
      return true;
    case 'index':
      return dependent.table === object.oid || dependent.constraint === object.oid;
    case 'constraint':
      return dependent.table === object.oid && (column === null || dependent.columns.includes(column));
    case 'trigger':
      return dependent.table === object.oid && column === null;
    default:
      return false;
  }
}

function affectedParts(object: CatalogObject, matches: Matcher): DropTarget[] {
  const uses = (stored: StoredSql | null | undefined): boolean => stored?.dependencies.some(matches) ?? false;
  const ofColumn = (column: TableColumn): DropTarget[] => {
    if (matches({ oid: column.type }) || uses(column.generated))
      return [{ object, part: { kind: 'column', column } }];
    return uses(column.default) ? [{ object, part: { kind: 'default', column } }] : [];
  };
  switch (object.kind) {
    case 'table':
    case 'view':
    case 'composite': {
      const query =
        object.kind === 'view' ? object.query : object.kind === 'table' && object.materialized?.query;
      const isBroken = query && (uses(query) || object.columns.some(({ type }) => matches({ oid: type })));
      return isBroken ? [{ object }] : object.columns.flatMap(ofColumn);
    }
    case 'domain':
      if (matches({ oid: object.base }) || uses(object.default)) return [{ object }];
      return object.checks
        .filter((check) => uses(check.condition))
        .map((check) => ({ object, part: { kind: 'check', check } }));
    default:
      return dependenciesOf(object).some(matches) ? [{ object }] : [];
  }
}

function contentsOf(catalog: Catalog, schema: number): Dependent[] {
  return catalog
    .contentsOf({ oid: schema })
    .filter((object) => object.kind !== 'sequence' || !object.ownedBy)
    .map((object) => ({ target: { object }, automatic: false }));
}

function indexesUsingExtension(catalog: Catalog, name: string): Dependent[] {
  return catalog
    .all('index')
    .filter(({ keys }) =>
      keys.some((key) => key.operatorClass && extensionOfOperatorClass(key.operatorClass) === name),
    )
    .map((object) => ({ target: { object }, automatic: false }));
}

export function dependentsOf(catalog: Catalog, dropped: DropTarget): Dependent[] {
  const { object, part } = dropped;
  if (part && part.kind !== 'column') return [];
  if (object.kind === 'schema') return contentsOf(catalog, object.oid);
  const matches = matcherFor(catalog, dropped);
  const isExtension = object.kind === 'extension';
  const candidates = isExtension
    ? catalog.objects
    : new Set(oidsOf(object).flatMap((oid) => catalog.dependentsOf(oid)));
  const dependents = [...candidates].flatMap((candidate) =>
    affectedParts(candidate, matches).map((target) => ({ target, automatic: belongsTo(candidate, dropped) })),
  );
  return isExtension ? [...dependents, ...indexesUsingExtension(catalog, object.name)] : dependents;
}
