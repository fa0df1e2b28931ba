/** The actions of ALTER TABLE on one column, but for a change of type. */
import { columnNamed, type Table, type TableColumn, type View } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { AlterTableAction } from '@minisql/parser';
import { dropTargets } from '../drop/cascade.js';
import { requireColumn } from '../lookup.js';
import {
  duplicateColumnOf,
  invalidTable,
  malformed,
  refuseSystemColumn,
  undefinedColumnOf,
} from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { changeSequence } from '../sequences.js';
import { refuseContaining, refuseStoredRows } from '../types/uses.js';
import {
  checkColumnList,
  completeColumns,
  declaredColumn,
  refuseSystemColumnName,
  storeDefault,
  withIdentity,
} from './columns.js';

export type ActionOf<Kind extends AlterTableAction['kind']> = Extract<AlterTableAction, { kind: Kind }>;

const about = (table: Table | View, column: TableColumn): string =>
  `column "${column.name}" of relation "${table.name}"`;
const notReady = (message: string): SqlError => new SqlError(SqlState.objectNotInPrerequisiteState, message);

/** Gives false if the column was there already. */
export function addColumn(
  change: SchemaChange,
  table: Table,
  { column: definition, ifNotExists }: ActionOf<'addColumn'>,
): boolean {
  refuseSystemColumnName(definition.name);
  if (columnNamed(table, definition.name)) {
    change.skipOrThrow(ifNotExists, duplicateColumnOf(table, definition.name));
    return false;
  }
  const number = table.lastColumnNumber + 1;
  const column = declaredColumn(change, definition, table.name, number);
  const columns = [...table.columns, column];
  checkColumnList(columns);
  refuseContaining(change.catalog, table, column.type);
  change.put({ ...table, columns, lastColumnNumber: number });
  completeColumns(change, table, [definition]);
  const added = requireColumn(change.current(table), column.name);
  if (added.default || added.generated || added.identity) refuseStoredRows(change.catalog, table);
  change.rewrite(table).added.set(number, added);
  return true;
}

export function dropColumn(
  change: SchemaChange,
  table: Table,
  { column: name, ifExists, cascade }: ActionOf<'dropColumn'>,
): void {
  refuseSystemColumn(name);
  const column = columnNamed(table, name);
  if (column) dropTargets(change, [{ object: table, part: { kind: 'column', column } }], cascade);
  else change.skipOrThrow(ifExists, undefinedColumnOf(table, name));
}

export function setDefault(
  change: SchemaChange,
  table: Table | View,
  action: ActionOf<'setColumnDefault'>,
): void {
  const column = requireColumn(table, action.column);
  if (column.identity) throw malformed(`${about(table, column)} is an identity column`);
  if (column.generated) throw malformed(`${about(table, column)} is a generated column`);
  change.putColumn(table, { ...column, default: storeDefault(change, column, action.expression) });
}

export function setNotNull(
  change: SchemaChange,
  table: Table,
  { column: name, notNull }: ActionOf<'setColumnNotNull'>,
): void {
  const column = requireColumn(table, name);
  if (!notNull && column.identity) throw malformed(`${about(table, column)} is an identity column`);
  if (!notNull && change.catalog.primaryKeyOf(table)?.columns.includes(column.number)) {
    throw invalidTable(`column "${name}" is in a primary key`);
  }
  change.putColumn(table, { ...column, notNull });
}

export function dropExpression(change: SchemaChange, table: Table, action: ActionOf<'dropExpression'>): void {
  const column = requireColumn(table, action.column);
  if (column.generated) change.putColumn(table, { ...column, generated: null });
  else
    change.skipOrThrow(action.ifExists, notReady(`${about(table, column)} is not a stored generated column`));
}

export function addIdentity(change: SchemaChange, table: Table, action: ActionOf<'addIdentity'>): void {
  const column = requireColumn(table, action.column);
  const identified = withIdentity(change, table, column, action.identity);
  if (!column.notNull)
    throw notReady(`${about(table, column)} must be declared NOT NULL before identity can be added`);
  if (column.identity) throw notReady(`${about(table, column)} is already an identity column`);
  if (column.default || column.generated)
    throw notReady(`${about(table, column)} already has a default value`);
  change.putColumn(table, identified);
}

export function alterIdentity(
  change: SchemaChange,
  table: Table,
  { column: name, options }: ActionOf<'alterIdentity'>,
): void {
  const column = requireColumn(table, name);
  const { identity } = column;
  if (!identity) throw notReady(`${about(table, column)} is not an identity column`);
  changeSequence(change, change.catalog.get('sequence', identity.sequence), options);
  const generation = options.find((option) => option.name === 'generated');
  if (generation)
    change.putColumn(table, { ...column, identity: { ...identity, always: generation.mode === 'always' } });
}

export function dropIdentity(change: SchemaChange, table: Table, action: ActionOf<'dropIdentity'>): void {
  const column = requireColumn(table, action.column);
  if (!column.identity) {
    change.skipOrThrow(action.ifExists, notReady(`${about(table, column)} is not an identity column`));
    return;
  }
  change.putColumn(table, { ...column, identity: null });
  dropTargets(change, [{ object: change.catalog.get('sequence', column.identity.sequence) }], false);
}
