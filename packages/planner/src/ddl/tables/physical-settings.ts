/** The actions of ALTER TABLE that cannot change a result. Most are only checked, as PostgreSQL checks them. */
import { type CatalogRelation, columnNumbered, type Index, type Table } from '@minisql/catalog';
import { invalidParameter, notSupported, SqlError, SqlState } from '@minisql/errors';
import { isPlainTable, requireColumn } from '../lookup.js';
import { invalidTable, refused, unsuitableRelation } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { setViewOptions } from '../views.js';
import type { ActionOf } from './alter-column.js';
import { storageParameters } from './storage-parameters.js';

type Action = ActionOf<'physicalSetting'>;

export function unsuitableAction(relation: CatalogRelation): SqlError {
  return unsuitableRelation(relation, `this ALTER action cannot be performed on relation "${relation.name}"`);
}

export function setOptions(
  change: SchemaChange,
  relation: CatalogRelation,
  action: ActionOf<'setOptions'>,
): void {
  if (action.column !== null && relation.kind === 'table') {
    requireColumn(relation, action.column);
    storageParameters('column', action);
  } else if (action.column !== null || relation.kind === 'sequence') {
    throw unsuitableAction(relation);
  } else if (relation.kind === 'view') {
    setViewOptions(change, relation, action);
  } else {
    const owner = relation.kind === 'index' ? relation.method : 'table';
    change.put({ ...relation, options: storageParameters(owner, action, relation.options) });
  }
}

function checkStatistics(relation: Table | Index, column: string, target: number): void {
  if (target < -1) throw invalidParameter(`statistics target ${target} is too low`);
  if (relation.kind === 'table') {
    requireColumn(relation, column);
    return;
  }
  const number = Number(column);
  if (number === 0) throw invalidParameter('column number must be in range from 1 to 32767');
  if (number > relation.keys.length + relation.include.length) {
    throw new SqlError(
      SqlState.undefinedColumn,
      `column number ${number} of relation "${relation.name}" does not exist`,
    );
  }
  if (relation.keys[number - 1]?.expression === null || number > relation.keys.length)
    throw refused(`cannot alter statistics on non-expression column of index "${relation.name}"`);
}

function checkColumnStorage(
  { catalog }: SchemaChange,
  table: Table,
  { column, setting, value }: Action,
): void {
  const [unpacked, ...others] =
    setting === 'set storage' ? ['plain', 'main', 'external', 'extended'] : ['default', 'pglz', 'lz4'];
  const { size, displayName } = catalog.type(requireColumn(table, column ?? '').type);
  const choice = value?.toLowerCase() ?? '';
  if (choice === unpacked) return;
  if (!others.includes(choice))
    throw invalidParameter(`invalid ${setting.replace('set ', '')} type "${value}"`);
  if (size > 0)
    throw refused(`column data type ${displayName} can be neither compressed nor stored out of line`);
}

function requireIndex({ catalog }: SchemaChange, table: Table, name: string): Index {
  const index = catalog.indexesOf(table).find((each) => each.name === name);
  if (index) return index;
  const exists = catalog.named(name).some((each) => each.kind === 'index' && each.schema === table.schema);
  if (exists)
    throw new SqlError(SqlState.wrongObjectType, `"${name}" is not an index for table "${table.name}"`);
  throw new SqlError(SqlState.undefinedObject, `index "${name}" for table "${table.name}" does not exist`);
}

function checkReplicaIdentity(table: Table, index: Index): void {
  const message = `index "${index.name}" cannot be used as replica identity`;
  const columns = index.keys.flatMap(({ column }) => column ?? []);
  if (index.unique && (index.deferrable || index.predicate || columns.length < index.keys.length))
    throw refused(message);
  if (!index.unique || columns.some((number) => !columnNumbered(table, number).notNull))
    throw new SqlError(SqlState.wrongObjectType, message, {
      detail: 'It must be unique, on columns that are NOT NULL.',
    });
}

/** An unlogged table is as durable as any other, but PostgreSQL's rules for its foreign keys hold. */
function setPersistence(change: SchemaChange, table: Table, persistence: 'permanent' | 'unlogged'): void {
  const { catalog } = change;
  if (table.persistence === 'temporary')
    throw invalidTable(`cannot change logged status of table "${table.name}" because it is temporary`);
  const related =
    persistence === 'unlogged'
      ? catalog.foreignKeysTo(table).map((key) => key.table)
      : catalog.constraintsOf(table).flatMap((key) => (key.type === 'foreignKey' ? key.referencedTable : []));
  const obstacle = related
    .map((oid) => catalog.get('table', oid))
    .find((other) => other.oid !== table.oid && other.persistence !== persistence);
  if (obstacle) {
    throw invalidTable(
      `could not make table "${table.name}" ${persistence} because of a foreign key with table "${obstacle.name}"`,
    );
  }
  change.put({ ...table, persistence });
}

export function applyPhysicalSetting(change: SchemaChange, relation: CatalogRelation, action: Action): void {
  const { column, setting, value } = action;
  const setsLogging = setting === 'set logged' || setting === 'set unlogged';
  if (setting === 'owner to' || (setsLogging && relation.kind === 'sequence')) return;
  if (relation.kind !== 'table' && relation.kind !== 'index') throw unsuitableAction(relation);
  if (setting === 'set tablespace') return;
  if (setting === 'set statistics') {
    checkStatistics(relation, column ?? '', Number(value));
  } else if (relation.kind === 'index' || (setsLogging && !isPlainTable(relation))) {
    throw unsuitableAction(relation);
  } else if (setsLogging) {
    setPersistence(change, relation, setting === 'set logged' ? 'permanent' : 'unlogged');
  } else if (column !== null) {
    checkColumnStorage(change, relation, action);
  } else if (setting === 'set access method') {
    if (value !== 'heap') throw notSupported('a table access method');
  } else if (value !== null) {
    const index = requireIndex(change, relation, value);
    if (setting !== 'cluster on') checkReplicaIdentity(relation, index);
  }
}
