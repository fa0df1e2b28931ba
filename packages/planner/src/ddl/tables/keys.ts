/** Primary keys and unique constraints. Each owns an index of its own name. */
import { columnNamed, columnNumbered, type Index, type Table, type TableColumn } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { KeyConstraint } from '@minisql/parser';
import { claimConstraintName, claimRelationName } from '../namespace.js';
import { invalidTable, refuseSystemColumn } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { checkIndex, nameForIndex } from './indexes.js';
import { storageParameters } from './storage-parameters.js';

type KeyTraits = Pick<KeyConstraint, 'name' | 'primary' | 'deferrable' | 'initiallyDeferred'>;

function keyColumn(table: Table, name: string): TableColumn {
  const column = columnNamed(table, name);
  if (column) return column;
  refuseSystemColumn(name);
  throw new SqlError(SqlState.undefinedColumn, `column "${name}" named in key does not exist`);
}

function newIndex(change: SchemaChange, table: Table, key: KeyConstraint): Index {
  const repeated = key.columns.find((name, position) => key.columns.indexOf(name) < position);
  if (repeated !== undefined) {
    throw new SqlError(
      SqlState.duplicateColumn,
      `column "${repeated}" appears twice in ${key.primary ? 'primary key' : 'unique'} constraint`,
    );
  }
  const index: Index = {
    kind: 'index',
    oid: change.newOid(),
    name: '',
    schema: table.schema,
    table: table.oid,
    method: 'btree',
    keys: key.columns.map((name) => ({
      column: keyColumn(table, name).number,
      expression: null,
      descending: false,
      nullsFirst: false,
    })),
    include: key.include.map((name) => keyColumn(table, name).number),
    predicate: null,
    unique: true,
    nullsDistinct: !key.nullsNotDistinct,
    constraint: null,
    deferrable: false,
    options: storageParameters('btree', key),
  };
  checkIndex(change, table, index);
  return index;
}

function flawOf(index: Index): string | null {
  if (!index.unique) return `"${index.name}" is not a unique index`;
  if (index.keys.some((key) => key.expression)) return `index "${index.name}" contains expressions`;
  if (index.predicate) return `"${index.name}" is a partial index`;
  const position = index.keys.findIndex(
    (key) => key.descending || key.nullsFirst || key.collation || key.operatorClass?.includes('_pattern_'),
  );
  return position < 0
    ? null
    : `index "${index.name}" column number ${position + 1} does not have default sorting behavior`;
}

function existingIndex(change: SchemaChange, table: Table, name: string): Index {
  const index = change.catalog.findRelation(
    { schema: change.catalog.schemaOf(table).name, name },
    change.path,
  );
  if (!index) throw new SqlError(SqlState.undefinedObject, `index "${name}" does not exist`);
  if (index.kind !== 'index') throw new SqlError(SqlState.wrongObjectType, `"${name}" is not an index`);
  if (index.constraint !== null || index.table !== table.oid) {
    const reason =
      index.constraint === null
        ? `does not belong to table "${table.name}"`
        : 'is already associated with a constraint';
    throw new SqlError(SqlState.objectNotInPrerequisiteState, `index "${name}" ${reason}`);
  }
  const flaw = flawOf(index);
  if (flaw === null) return index;
  throw new SqlError(SqlState.wrongObjectType, flaw, {
    detail: 'Cannot create a primary key or unique constraint using such an index.',
  });
}

export function addKeyWithIndex(change: SchemaChange, table: Table, index: Index, key: KeyTraits): void {
  if (key.primary && change.catalog.primaryKeyOf(table)) {
    throw invalidTable(`multiple primary keys for table "${table.name}" are not allowed`);
  }
  const name = key.name ?? nameForIndex(change, table, index, key.primary ? 'pkey' : 'key');
  if (change.catalog.object(index.oid)?.name !== name) claimRelationName(change, table.schema, name);
  claimConstraintName(change, table, name);
  const oid = change.newOid();
  const { deferrable, initiallyDeferred } = key;
  const columns = index.keys.flatMap(({ column }) => column ?? []);
  change.put(
    { ...index, name, constraint: oid, deferrable },
    {
      kind: 'constraint',
      type: key.primary ? 'primaryKey' : 'unique',
      oid,
      name,
      schema: table.schema,
      table: table.oid,
      columns,
      index: index.oid,
      deferrable,
      initiallyDeferred,
      validated: true,
    },
  );
  if (!key.primary) return;
  for (const number of columns) change.putColumn(table, { ...columnNumbered(table, number), notNull: true });
}

export function addKey(change: SchemaChange, table: Table, key: KeyConstraint): void {
  if (key.index === null) {
    addKeyWithIndex(change, table, newIndex(change, table, key), key);
    return;
  }
  const index = existingIndex(change, table, key.index);
  const name = key.name ?? index.name;
  if (name !== index.name)
    change.notice(`ALTER TABLE / ADD CONSTRAINT USING INDEX will rename index "${index.name}" to "${name}"`);
  addKeyWithIndex(change, table, index, { ...key, name });
}
