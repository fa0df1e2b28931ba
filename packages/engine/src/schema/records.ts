/** The catalog's way into a database file and back: one record for each object that is not temporary. */
import {
  Catalog,
  type CatalogObject,
  FIRST_USER_OID,
  fromRecord,
  hasStructure,
  oidsOf,
  PUBLIC_OID,
  toRecord,
} from '@minisql/catalog';
import { indexDefinition } from '@minisql/executor';
import type { Environment } from '@minisql/planner/internal';
import type { Store, Transaction } from '@minisql/storage';

const RECORD_PREFIX = 'object/';

/** Stands for a built-in object that has been dropped, which having no record could not say. */
const DROPPED = 'null';

function isTemporary(object: CatalogObject, catalog: Catalog): boolean {
  return (object.kind === 'schema' ? object : catalog.schemaOf(object)).temporary;
}

/** Writes what a transaction changed in the catalog, so that it commits with the rows. */
export function writeSchemaRecords(transaction: Transaction, base: Catalog, changed: Catalog): void {
  for (const { oid, before, after } of changed.changesSince(base)) {
    if (after ? isTemporary(after, changed) : before && isTemporary(before, base)) continue;
    const absence = oid === PUBLIC_OID ? DROPPED : null;
    transaction.setRecord(RECORD_PREFIX + oid, after ? toRecord(after) : absence);
  }
}

function idsOf(object: CatalogObject): number[] {
  const ids = oidsOf(object);
  if (object.kind === 'enum') return ids.concat(object.labels.map(({ oid }) => oid));
  if (object.kind === 'domain') return ids.concat(object.checks.map(({ oid }) => oid));
  if ('storageId' in object) return [...ids, object.storageId];
  return 'relationOid' in object ? [...ids, object.relationOid] : ids;
}

export type RestoredCatalog = Readonly<{ catalog: Catalog; nextOid: number }>;

/** Reads the catalog of a store that has just been opened, and tells its tables about their indexes. */
export function restoreCatalog(
  store: Store,
  environmentOf: (catalog: Catalog) => Environment,
): RestoredCatalog {
  const changes = [...store.records]
    .filter(([id]) => id.startsWith(RECORD_PREFIX))
    .map(([id, text]) => ({
      oid: Number(id.slice(RECORD_PREFIX.length)),
      after: text === DROPPED ? null : fromRecord(text),
    }));
  const catalog = Catalog.initial().apply(changes);
  const environment = environmentOf(catalog);
  for (const index of catalog.all('index').filter(hasStructure)) {
    store
      .table(catalog.get('table', index.table).storageId)
      .attachIndex(index.oid, indexDefinition(index, environment));
  }
  const nextOid = catalog.objects.flatMap(idsOf).reduce((next, id) => Math.max(next, id + 1), FIRST_USER_OID);
  return { catalog, nextOid };
}

/** The catalog that a fork starts with. */
export function withoutTemporaryObjects(catalog: Catalog): Catalog {
  return catalog.without(
    catalog.objects.filter((object) => isTemporary(object, catalog)).map(({ oid }) => oid),
  );
}
