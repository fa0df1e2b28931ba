/** `ALTER COLUMN … TYPE`. All such actions of a statement take effect together, and read the old row. */
import {
  type CatalogObject,
  type Dependency,
  dependenciesOf,
  type StoredSql,
  type Table,
  type TableColumn,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { parseExpression, quoteIdentifier } from '@minisql/parser';
import { tryCoerce } from '../../bind/types/coerce.js';
import { formatType } from '../../print/names.js';
import { describeObject } from '../drop/describe.js';
import { requireColumn } from '../lookup.js';
import { refused } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { changeSequence, requireIdentityType } from '../sequences.js';
import { bindOver, type Subject } from '../stored/binding.js';
import { storeBound, storeCondition, storeExpression } from '../stored/expressions.js';
import { refuseContaining, refuseStoredRows } from '../types/uses.js';
import type { ActionOf } from './alter-column.js';
import { typedColumn } from './columns.js';
import { checkKeyTypes } from './foreign-keys.js';
import { checkIndex } from './indexes.js';

type Action = ActionOf<'setColumnType'>;

function notCastable(change: SchemaChange, what: string, target: TableColumn, hint?: string): SqlError {
  const { displayName } = change.catalog.type(target.type);
  return new SqlError(
    SqlState.datatypeMismatch,
    `${what} "${target.name}" cannot be cast automatically to type ${displayName}`,
    { hint },
  );
}

/** SQL over the old row for the column's new value. */
function conversionOf(change: SchemaChange, table: Table, { using }: Action, target: TableColumn): string {
  const name = quoteIdentifier(target.name);
  const bound = bindOver(
    using ?? parseExpression(name),
    { kind: 'table', table },
    'transform expressions',
    change.environment,
  );
  const type = change.catalog.type(target.type);
  const expr = tryCoerce(bound.expr, type, 'assignment', bound.scope, target.modifier);
  if (expr) return storeBound({ ...bound, expr }, change.catalog).sql;
  if (using)
    throw notCastable(
      change,
      'result of USING clause for column',
      target,
      'You might need to add an explicit cast.',
    );
  const typeName = formatType(type, target.modifier, change.catalog, change.path);
  const hint = `You might need to specify "USING ${name}::${typeName}".`;
  throw notCastable(change, 'column', target, hint);
}

/** A default or a generation expression is not put through USING: it must convert by itself. */
function checkConvertible(change: SchemaChange, table: Table, target: TableColumn): void {
  const stored = target.default ?? target.generated;
  if (!stored) return;
  const { expr, scope } = bindOver(
    parseExpression(stored.sql),
    { kind: 'table', table },
    'DEFAULT expressions',
    change.environment,
  );
  if (tryCoerce(expr, change.catalog.type(target.type), 'assignment', scope, target.modifier)) return;
  throw notCastable(change, `${target.default ? 'default' : 'generation expression'} for column`, target);
}

function usersOf(change: SchemaChange, table: Table, numbers: readonly number[]): CatalogObject[] {
  const isOnColumn = ({ oid, column }: Dependency): boolean =>
    oid === table.oid && numbers.includes(column ?? 0);
  return change.catalog.dependentsOf(table.oid).filter((object) => dependenciesOf(object).some(isOnColumn));
}

function refuseFixedUsers(change: SchemaChange, table: Table, column: TableColumn): void {
  for (const user of usersOf(change, table, [column.number])) {
    if (user.oid === table.oid) throw refused('cannot alter type of a column used by a generated column');
    if (user.kind !== 'view' && user.kind !== 'table' && user.kind !== 'trigger') continue;
    const place = user.kind === 'trigger' ? 'in a trigger definition' : 'by a view or rule';
    throw refused(
      `cannot alter type of a column used ${place}`,
      `${describeObject(user, change)} depends on column "${column.name}"`,
    );
  }
}

/** Binds an index or a constraint again, now that its columns have other types. */
function rebind(change: SchemaChange, table: Table, user: CatalogObject): void {
  const subject: Subject = { kind: 'table', table };
  const condition = ({ sql }: StoredSql): StoredSql =>
    storeCondition(change, parseExpression(sql), subject, 'check constraints').stored;
  const value = ({ sql }: StoredSql): StoredSql =>
    storeExpression(change, parseExpression(sql), subject, 'index expressions').stored;
  if (user.kind === 'index') {
    const keys = user.keys.map((key) => ({ ...key, expression: key.expression && value(key.expression) }));
    change.put({ ...user, keys, predicate: user.predicate && condition(user.predicate) });
    checkIndex(change, table, change.current(user));
  } else if (user.kind === 'constraint' && user.type === 'check') {
    change.put({ ...user, condition: condition(user.condition) });
  } else if (user.kind === 'constraint' && user.type === 'foreignKey') {
    checkKeyTypes(change.catalog, user);
    change.lock({ oid: user.table }, 'share row exclusive');
    change.lock({ oid: user.referencedTable }, 'share row exclusive');
  }
}

function setColumnType(change: SchemaChange, old: Table, action: Action): number {
  const column = requireColumn(change.current(old), action.column);
  if (change.rewrites.get(old.oid)?.values.has(column.number))
    throw refused(`cannot alter type of column "${column.name}" twice`);
  const { type, modifier, collation } = typedColumn(change, { ...action, name: column.name }, column.number);
  const target = { ...column, type, modifier, collation };
  if (column.generated && action.using) {
    throw new SqlError(
      SqlState.invalidColumnDefinition,
      'cannot specify USING when altering type of generated column',
    );
  }
  if (column.identity) {
    requireIdentityType(type);
    changeSequence(change, change.catalog.get('sequence', column.identity.sequence), [], type);
  }
  refuseContaining(change.catalog, old, type);
  const conversion = conversionOf(change, old, action, target);
  refuseStoredRows(change.catalog, old);
  checkConvertible(change, old, target);
  refuseFixedUsers(change, old, column);
  change.putColumn(old, target);
  if (action.using || type !== column.type || modifier !== column.modifier)
    change.rewrite(old).values.set(column.number, conversion);
  return column.number;
}

export function setColumnTypes(change: SchemaChange, table: Table, actions: readonly Action[]): void {
  if (actions.length === 0) return;
  const old = change.original.get('table', table.oid);
  const numbers = actions.map((action) => setColumnType(change, old, action));
  for (const user of usersOf(change, table, numbers)) rebind(change, change.current(table), user);
}
