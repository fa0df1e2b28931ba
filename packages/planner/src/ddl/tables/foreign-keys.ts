import {
  type Catalog,
  columnNamed,
  columnNumbered,
  type ForeignKey,
  type Index,
  type ReferentialAction,
  type Table,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { ForeignKeyConstraint } from '@minisql/parser';
import { baseType, findCast, type SqlType } from '@minisql/types';
import { areOneFamily } from '../../print/expression.js';
import { generateName } from '../generated-names.js';
import { isPlainTable, requireRelation } from '../lookup.js';
import { claimConstraintName } from '../namespace.js';
import { invalidTable, malformed } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';

const ACTIONS: Readonly<Record<ForeignKeyConstraint['onDelete'], ReferentialAction>> = {
  'no action': 'noAction',
  restrict: 'restrict',
  cascade: 'cascade',
  'set null': 'setNull',
  'set default': 'setDefault',
};

const invalidForeignKey = (message: string): SqlError => new SqlError(SqlState.invalidForeignKey, message);

function numbersOf(table: Table, names: readonly string[]): number[] {
  return names.map((name) => {
    const column = columnNamed(table, name);
    if (column) return column.number;
    throw new SqlError(
      SqlState.undefinedColumn,
      `column "${name}" referenced in foreign key constraint does not exist`,
    );
  });
}

function referencedTable(change: SchemaChange, table: Table, key: ForeignKeyConstraint): Table {
  const target = requireRelation(change, key.table, 'share row exclusive');
  if (!isPlainTable(target))
    throw new SqlError(SqlState.wrongObjectType, `referenced relation "${target.name}" is not a table`);
  const allowed = table.persistence === 'unlogged' ? ['permanent', 'unlogged'] : [table.persistence];
  if (allowed.includes(target.persistence)) return target;
  throw invalidTable(
    `constraints on ${table.persistence} tables may reference only ${allowed.join(' or ')} tables`,
  );
}

function deferrableTarget(target: Table, what: string): SqlError {
  return new SqlError(
    SqlState.objectNotInPrerequisiteState,
    `cannot use a deferrable ${what} for referenced table "${target.name}"`,
  );
}

function primaryIndex(catalog: Catalog, target: Table): Index {
  const key = catalog.primaryKeyOf(target);
  if (!key)
    throw new SqlError(
      SqlState.undefinedObject,
      `there is no primary key for referenced table "${target.name}"`,
    );
  if (key.deferrable) throw deferrableTarget(target, 'primary key');
  return catalog.get('index', key.index);
}

function uniqueIndexOn(catalog: Catalog, target: Table, columns: readonly number[]): Index {
  if (new Set(columns).size < columns.length)
    throw invalidForeignKey('foreign key referenced-columns list must not contain duplicates');
  const matching = catalog
    .indexesOf(target)
    .filter(
      ({ unique, predicate, keys }) =>
        unique &&
        !predicate &&
        keys.length === columns.length &&
        columns.every((column) => keys.some((key) => key.column === column)),
    );
  const index = matching.find(({ deferrable }) => !deferrable);
  if (index) return index;
  if (matching.length > 0) throw deferrableTarget(target, 'unique constraint');
  throw invalidForeignKey(
    `there is no unique constraint matching given keys for referenced table "${target.name}"`,
  );
}

/** Whether a value of `own` can be sought in an index over `referenced`. */
function areComparable(own: SqlType, referenced: SqlType): boolean {
  return (
    own.oid === referenced.oid ||
    findCast(own, referenced)?.context === 'implicit' ||
    areOneFamily(own, referenced)
  );
}

export function checkKeyTypes(catalog: Catalog, key: ForeignKey): void {
  const [table, target] = [catalog.get('table', key.table), catalog.get('table', key.referencedTable)];
  key.columns.forEach((number, position) => {
    const own = columnNumbered(table, number);
    const referenced = columnNumbered(target, key.referencedColumns[position]);
    const [ownType, referencedType] = [catalog.type(own.type), catalog.type(referenced.type)];
    if (areComparable(baseType(ownType), baseType(referencedType))) return;
    throw new SqlError(
      SqlState.datatypeMismatch,
      `foreign key constraint "${key.name}" cannot be implemented`,
      {
        detail:
          `Key columns "${own.name}" and "${referenced.name}" are of incompatible types: ` +
          `${ownType.displayName} and ${referencedType.displayName}.`,
      },
    );
  });
}

function checkActions(table: Table, key: ForeignKeyConstraint): void {
  const stray = key.onDeleteColumns.find((name) => !key.columns.includes(name));
  if (stray !== undefined) {
    throw new SqlError(
      SqlState.invalidColumnReference,
      `column "${stray}" referenced in ON DELETE SET action must be part of foreign key`,
    );
  }
  if (!key.columns.some((name) => columnNamed(table, name)?.generated)) return;
  const refusal = (event: string): SqlError =>
    malformed(`invalid ON ${event} action for foreign key constraint containing generated column`);
  if (key.onUpdate === 'cascade' || key.onUpdate.startsWith('set')) throw refusal('UPDATE');
  if (key.onDelete.startsWith('set')) throw refusal('DELETE');
}

export function addForeignKey(change: SchemaChange, table: Table, key: ForeignKeyConstraint): void {
  const { catalog } = change;
  const name = key.name ?? generateName(catalog, table, key.columns, 'fkey');
  claimConstraintName(change, table, name);
  const target = referencedTable(change, table, key);
  const columns = numbersOf(table, key.columns);
  const onDeleteColumns = numbersOf(table, key.onDeleteColumns);
  checkActions(table, key);
  const listed = numbersOf(target, key.referencedColumns);
  const index = listed.length > 0 ? uniqueIndexOn(catalog, target, listed) : primaryIndex(catalog, target);
  const referencedColumns = listed.length > 0 ? listed : index.keys.flatMap(({ column }) => column ?? []);
  if (referencedColumns.length !== columns.length) {
    throw invalidForeignKey('number of referencing and referenced columns for foreign key disagree');
  }
  const constraint: ForeignKey = {
    kind: 'constraint',
    type: 'foreignKey',
    oid: change.newOid(),
    name,
    schema: table.schema,
    table: table.oid,
    columns,
    referencedTable: target.oid,
    referencedColumns,
    referencedIndex: index.oid,
    match: key.match,
    onUpdate: ACTIONS[key.onUpdate],
    onDelete: ACTIONS[key.onDelete],
    onDeleteColumns: onDeleteColumns.length > 0 ? onDeleteColumns : null,
    deferrable: key.deferrable,
    initiallyDeferred: key.initiallyDeferred,
    validated: !key.notValid,
  };
  checkKeyTypes(catalog, constraint);
  change.put(constraint);
}
