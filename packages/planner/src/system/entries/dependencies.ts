/** What pg_depend lists. As in PostgreSQL, nothing is recorded about built-in objects. */
import {
  type Catalog,
  type CatalogObject,
  columnNumbered,
  type Dependency,
  dependenciesOf,
  FIRST_USER_OID,
  PG_CATALOG_OID,
  type StoredSql,
  type Table,
  type View,
} from '@minisql/catalog';
import { defaults } from './attributes.js';
import { type Address, addressOf, CLASS_OIDS } from './classes.js';
import type { Sources } from './listing.js';
import { routines } from './routines.js';
import { types } from './types.js';

/** `letter` is PostgreSQL's `deptype`: normal, automatic, internal, or a member of an extension. */
export type Link = Readonly<{ from: Address; to: Address; letter: 'n' | 'a' | 'i' | 'e' }>;

export function queryOf(relation: Table | View): StoredSql | undefined {
  return relation.kind === 'view' ? relation.query : relation.materialized?.query;
}

const listedIn = (table: keyof typeof CLASS_OIDS, oid: number, column = 0): Address => ({
  classOid: CLASS_OIDS[table],
  oid,
  column,
});

/** A need for a column implies the need for its table, which is then left out. */
function linksTo(
  from: Address,
  needs: readonly Dependency[],
  catalog: Catalog,
  letterOf: (need: Dependency) => Link['letter'] = () => 'n',
): Link[] {
  const distinct = new Map(needs.map((need) => [`${need.oid} ${need.column}`, need]));
  const isImplied = ({ oid, column }: Dependency): boolean =>
    column === undefined && needs.some((each) => each.oid === oid && each.column !== undefined);
  return [...distinct.values()]
    .filter((need) => need.oid >= FIRST_USER_OID && !isImplied(need))
    .map((need) => {
      const object = catalog.object(need.oid);
      return {
        from,
        to: object ? addressOf(object, need.column) : listedIn('pg_type', need.oid),
        letter: letterOf(need),
      };
    });
}

/** A view's needs are those of its rule, which shares its OID. */
function linksOfRelation(relation: Table | View, catalog: Catalog): Link[] {
  const own = addressOf(relation);
  const links: Link[] = [
    { from: listedIn('pg_type', relation.rowType), to: own, letter: 'i' },
    ...relation.columns.flatMap(({ number, type }) =>
      linksTo(addressOf(relation, number), [{ oid: type }], catalog),
    ),
  ];
  const query = queryOf(relation);
  if (!query) return links;
  const rule = listedIn('pg_rewrite', relation.oid);
  return [...links, { from: rule, to: own, letter: 'i' }, ...linksTo(rule, query.dependencies, catalog)];
}

function linksOf(object: CatalogObject, catalog: Catalog): Link[] {
  if (object.kind === 'table' || object.kind === 'view') return linksOfRelation(object, catalog);
  const from = addressOf(object);
  if (object.kind === 'index' && object.constraint !== null)
    return linksTo(from, [{ oid: object.constraint }], catalog, () => 'i');
  if (object.kind === 'sequence' && object.ownedBy) {
    const { identity } = columnNumbered(catalog.get('table', object.ownedBy.table), object.ownedBy.column);
    return linksTo(from, dependenciesOf(object), catalog, () =>
      identity?.sequence === object.oid ? 'i' : 'a',
    );
  }
  return linksTo(from, dependenciesOf(object), catalog, ({ oid }) =>
    'table' in object && object.table === oid ? 'a' : 'n',
  );
}

function linkToSchema(object: CatalogObject): Link[] {
  if (object.kind === 'schema' || 'table' in object || object.schema === PG_CATALOG_OID) return [];
  return [{ from: addressOf(object), to: listedIn('pg_namespace', object.schema), letter: 'n' }];
}

function membersOfExtensions(sources: Sources): Link[] {
  const member = (from: Address, extension: number | undefined): Link[] =>
    extension === undefined ? [] : [{ from, to: listedIn('pg_extension', extension), letter: 'e' }];
  return [
    ...routines.all(sources).flatMap(({ oid, extension }) => member(listedIn('pg_proc', oid), extension)),
    ...types
      .all(sources)
      .flatMap(({ oid, type }) =>
        member(listedIn('pg_type', oid), sources.catalog.findExtension(type.extension ?? '')?.oid),
      ),
  ];
}

export function allLinks(sources: Sources): Link[] {
  const { catalog } = sources;
  const ofDefaults = defaults.all(sources).flatMap(({ oid, relation, column, expression }): Link[] => {
    const from = listedIn('pg_attrdef', oid);
    return [
      { from, to: listedIn('pg_class', relation, column), letter: 'a' },
      ...linksTo(from, expression.dependencies, catalog),
    ];
  });
  return [
    ...catalog.objects.flatMap((object) => [...linkToSchema(object), ...linksOf(object, catalog)]),
    ...ofDefaults,
    ...membersOfExtensions(sources),
  ];
}
