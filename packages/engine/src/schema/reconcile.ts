/** Makes storage match a new catalog: the stored tables, indexes and counters follow from the difference. */
import {
  type Catalog,
  type CatalogObject,
  hasStructure,
  type Index,
  type ObjectChange,
  type Sequence,
  type Table,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { indexDefinition, storageColumns } from '@minisql/executor';
import { checkSequenceValue, planIndex, printExpr } from '@minisql/planner/internal';
import type { Duplicate } from '@minisql/storage';
import type { Integer, Task, Value } from '@minisql/types';
import type { SchemaHost } from './host.js';

const ROWS_BETWEEN_PAUSES = 4096;

export interface Beginnings {
  /** The first values of new counters, by storage id. */
  readonly restarts: ReadonlyMap<number, Integer>;
  /** The rows of new stored tables, by storage id. */
  readonly rows: ReadonlyMap<number, readonly (readonly Value[])[]>;
}

function storedAmong(objects: readonly (CatalogObject | null)[]): Map<number, Table | Sequence> {
  const stored = objects.filter((object) => object?.kind === 'table' || object?.kind === 'sequence');
  return new Map(stored.map((object) => [object.storageId, object]));
}

function* fill({ store, transaction }: SchemaHost, table: Table, rows: readonly (readonly Value[])[]): Task {
  const stored = store.table(table.storageId);
  const snapshot = transaction.latestSnapshot();
  try {
    for (let position = 0; position < rows.length; position++) {
      stored.insert(snapshot, rows[position]);
      if (position % ROWS_BETWEEN_PAUSES === ROWS_BETWEEN_PAUSES - 1) yield;
    }
  } finally {
    snapshot.release();
  }
}

function* create(host: SchemaHost, object: Table | Sequence, { restarts, rows }: Beginnings): Task {
  const { catalog, transaction } = host;
  const options = { temporary: catalog.schemaOf(object).temporary };
  if (object.kind === 'sequence') {
    transaction.createSequence(object.storageId, restarts.get(object.storageId) ?? object.start, options);
    return;
  }
  transaction.createTable(object.storageId, storageColumns(object, catalog), options);
  const contents = rows.get(object.storageId);
  if (contents) yield* fill(host, object, contents);
}

function duplicateKeys(host: SchemaHost, table: Table, index: Index, duplicate: Duplicate): SqlError {
  const environment = host.environment();
  const { keys } = planIndex(index, table, environment);
  const names = keys.map((key) => printExpr(key, environment));
  const values = duplicate.index
    .keyOf(duplicate.rowId)
    .map((value, position) =>
      value === null ? 'null' : keys[position].type.format(value, environment.context),
    );
  return new SqlError(SqlState.uniqueViolation, `could not create unique index "${index.name}"`, {
    detail: `Key (${names.join(', ')})=(${values.join(', ')}) is duplicated.`,
    schema: host.catalog.schemaOf(table).name,
    table: table.name,
    constraint: index.name,
  });
}

function* build(host: SchemaHost, index: Index): Task {
  const table = host.catalog.get('table', index.table);
  const duplicate = yield* host.transaction.createIndex(
    table.storageId,
    index.oid,
    indexDefinition(index, host.indexEnvironment()),
  );
  if (duplicate) throw duplicateKeys(host, table, index, duplicate);
}

/** Of the indexes that a change touches, those that storage holds, by where and how it holds them. */
function structures(catalog: Catalog, objects: readonly (CatalogObject | null)[]): Map<string, Index> {
  const indexes = objects.flatMap((object) =>
    object?.kind === 'table' ? catalog.indexesOf(object) : object?.kind === 'index' ? object : [],
  );
  const keyOf = (index: Index): string =>
    `${catalog.get('table', index.table).storageId} ${index.oid} ${index.deferrable}`;
  return new Map(indexes.filter(hasStructure).map((index) => [keyOf(index), index]));
}

function checkCounters({ store }: SchemaHost, changes: readonly ObjectChange[]): void {
  for (const { before, after } of changes) {
    if (before?.kind !== 'sequence' || after?.kind !== 'sequence' || before.storageId !== after.storageId)
      continue;
    checkSequenceValue(after, 'RESTART', store.sequenceState(after.storageId).value);
  }
}

export function* adoptCatalog(host: SchemaHost, catalog: Catalog, beginnings: Beginnings): Task {
  const { catalog: previous, transaction } = host;
  const changes = catalog.changesSince(previous);
  const [befores, afters] = [changes.map(({ before }) => before), changes.map(({ after }) => after)];
  const [oldStored, newStored] = [storedAmong(befores), storedAmong(afters)];
  const [oldIndexes, newIndexes] = [structures(previous, befores), structures(catalog, afters)];
  checkCounters(host, changes);
  host.catalog = catalog;
  for (const [key, index] of oldIndexes) {
    const { storageId } = previous.get('table', index.table);
    const goesWithTable = oldStored.has(storageId) && !newStored.has(storageId);
    if (!newIndexes.has(key) && !goesWithTable) transaction.dropIndex(storageId, index.oid);
  }
  for (const [storageId, object] of oldStored) {
    if (newStored.has(storageId)) continue;
    if (object.kind === 'table') transaction.dropTable(storageId);
    else transaction.dropSequence(storageId);
  }
  for (const [storageId, object] of newStored) {
    if (!oldStored.has(storageId)) yield* create(host, object, beginnings);
  }
  for (const [key, index] of newIndexes) {
    if (!oldIndexes.has(key)) yield* build(host, index);
  }
}
