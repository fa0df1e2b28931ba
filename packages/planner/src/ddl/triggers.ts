import {
  inputsOfRoutine,
  type Routine,
  type StoredSql,
  type Table,
  type Trigger,
  type View,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { type AlterTableAction, type CreateTrigger, type Expr, walk } from '@minisql/parser';
import { TRIGGER } from '@minisql/types';
import { isPlainTable, lookUpTrigger, requireColumn, requireRelation } from './lookup.js';
import { invalidDefinition, refused, unsuitableRelation, writtenName } from './refusals.js';
import type { SchemaChange } from './schema-change.js';
import { storeCondition } from './stored/expressions.js';

const STATES = {
  enable: 'origin',
  'enable replica': 'replica',
  'enable always': 'always',
  disable: 'disabled',
} as const;

const BUILT_IN_TRIGGERS = /^(suppress_redundant_updates_trigger|tsvector_update_trigger(_column)?)$/;

function checkRelation(table: Table | View, { timing, forEachRow, events }: CreateTrigger): void {
  const refusal = (detail: string): SqlError =>
    new SqlError(SqlState.wrongObjectType, `"${table.name}" is a ${table.kind}`, { detail });
  if (table.kind === 'table') {
    if (timing === 'instead of') throw refusal('Tables cannot have INSTEAD OF triggers.');
    return;
  }
  if (timing !== 'instead of' && forEachRow)
    throw refusal('Views cannot have row-level BEFORE or AFTER triggers.');
  if (events.includes('truncate')) throw refusal('Views cannot have TRUNCATE triggers.');
}

function checkClauses({ timing, forEachRow, events, when, columns }: CreateTrigger): void {
  if (forEachRow && events.includes('truncate'))
    throw refused('TRUNCATE FOR EACH ROW triggers are not supported');
  if (timing !== 'instead of') return;
  if (!forEachRow) throw refused('INSTEAD OF triggers must be FOR EACH ROW');
  if (when) throw refused('INSTEAD OF triggers cannot have WHEN conditions');
  if (columns.length > 0) throw refused('INSTEAD OF triggers cannot have column lists');
}

function checkTransitionTables({ oldTable, newTable, timing, events, columns }: CreateTrigger): void {
  if (oldTable === null && newTable === null) return;
  if (timing !== 'after')
    throw invalidDefinition('transition table name can only be specified for an AFTER trigger');
  if (events.includes('truncate'))
    throw refused('TRUNCATE triggers with transition tables are not supported');
  if (events.length > 1)
    throw refused('transition tables cannot be specified for triggers with more than one event');
  if (columns.length > 0)
    throw refused('transition tables cannot be specified for triggers with column lists');
  if (newTable !== null && events[0] === 'delete')
    throw invalidDefinition('NEW TABLE can only be specified for an INSERT or UPDATE trigger');
  if (oldTable !== null && events[0] === 'insert')
    throw invalidDefinition('OLD TABLE can only be specified for a DELETE or UPDATE trigger');
  if (oldTable === newTable) throw invalidDefinition('OLD TABLE name and NEW TABLE name cannot be the same');
}

function storeWhen(
  change: SchemaChange,
  table: Table | View,
  when: Expr,
  { forEachRow, events, timing }: CreateTrigger,
): StoredSql {
  const { stored } = storeCondition(change, when, { kind: 'trigger', table }, 'trigger WHEN conditions');
  walk(when, (node) => {
    if (node.kind !== 'column' && node.kind !== 'star') return;
    const name = node.kind === 'column' ? node.name : null;
    const row = node.qualifiers[0] ?? name;
    if (!forEachRow)
      throw invalidDefinition("statement trigger's WHEN condition cannot reference column values");
    if (row === 'old' && events.includes('insert'))
      throw invalidDefinition("INSERT trigger's WHEN condition cannot reference OLD values");
    if (row !== 'new') return;
    if (events.includes('delete'))
      throw invalidDefinition("DELETE trigger's WHEN condition cannot reference NEW values");
    const isWholeRow = name === null || node.qualifiers.length === 0;
    if (
      timing === 'before' &&
      table.columns.some((column) => column.generated && (isWholeRow || column.name === name))
    ) {
      throw invalidDefinition("BEFORE trigger's WHEN condition cannot reference NEW generated columns");
    }
  });
  return stored;
}

function triggerRoutine({ catalog, path }: SchemaChange, { function: name }: CreateTrigger): Routine {
  const routine = catalog.functionsNamed(name, path).find((each) => inputsOfRoutine(each).length === 0);
  if (!routine && BUILT_IN_TRIGGERS.test(name.name)) throw refused(`function ${name.name} is not supported`);
  if (!routine)
    throw new SqlError(SqlState.undefinedFunction, `function ${writtenName(name)}() does not exist`);
  if (routine.returns !== TRIGGER.oid)
    throw invalidDefinition(`function ${writtenName(name)} must return type trigger`);
  return routine;
}

export function duplicateTrigger(table: Readonly<{ name: string }>, name: string): SqlError {
  return new SqlError(
    SqlState.duplicateObject,
    `trigger "${name}" for relation "${table.name}" already exists`,
  );
}

export function createTrigger(change: SchemaChange, statement: CreateTrigger): void {
  const table = requireRelation(change, statement.table, 'share row exclusive');
  if (table.kind !== 'view' && !isPlainTable(table))
    throw unsuitableRelation(table, `relation "${table.name}" cannot have triggers`);
  checkRelation(table, statement);
  checkClauses(statement);
  checkTransitionTables(statement);
  const { name, events, forEachRow, oldTable, newTable, deferrable, initiallyDeferred } = statement;
  const when = statement.when && storeWhen(change, table, statement.when, statement);
  const routine = triggerRoutine(change, statement).oid;
  const old = change.catalog.triggersOf(table).find((trigger) => trigger.name === name);
  if (old && (!statement.orReplace || old.isConstraint)) throw duplicateTrigger(table, name);
  change.put({
    kind: 'trigger',
    oid: old?.oid ?? change.newOid(),
    name,
    schema: table.schema,
    table: table.oid,
    timing: statement.timing === 'instead of' ? 'insteadOf' : statement.timing,
    events,
    columns: statement.columns.map((column) => requireColumn(table, column).number),
    forEachRow,
    when,
    routine,
    arguments: statement.args,
    oldTable,
    newTable,
    enabled: 'origin',
    isConstraint: statement.constraint,
    deferrable,
    initiallyDeferred,
  });
}

export function setTriggerState(
  change: SchemaChange,
  table: Table,
  { name, state, all }: Extract<AlterTableAction, { kind: 'setTriggerState' }>,
): void {
  const triggers =
    name === null ? change.catalog.triggersOf(table) : [lookUpTrigger(change, table, name) as Trigger];
  change.put(...triggers.map((trigger) => ({ ...trigger, enabled: STATES[state] })));
  if (!all) return;
  // PostgreSQL enforces foreign keys by triggers, and ALL includes those.
  const isIgnored = state === 'disable' || undefined;
  for (const key of change.catalog.constraintsOf(table)) {
    if (key.type === 'foreignKey') change.put({ ...key, ignoresTable: isIgnored });
  }
  for (const key of change.catalog.foreignKeysTo(table))
    change.put({ ...key, ignoresReferencedTable: isIgnored });
}
