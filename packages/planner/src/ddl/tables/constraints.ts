import { type Constraint as CatalogConstraint, columnNumbered, type Table } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { CheckConstraint, Constraint, Deferral } from '@minisql/parser';
import { generateName } from '../generated-names.js';
import { claimConstraintName } from '../namespace.js';
import { undefinedConstraintOf } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { storeCondition } from '../stored/expressions.js';
import { addForeignKey } from './foreign-keys.js';
import { addKey } from './keys.js';

function addCheck(change: SchemaChange, table: Table, check: CheckConstraint): void {
  const { stored } = storeCondition(change, check.expression, { kind: 'table', table }, 'check constraints');
  const columns = stored.dependencies.flatMap(({ oid, column }) => (oid === table.oid ? (column ?? []) : []));
  const named = columns.length === 1 ? [columnNumbered(table, columns[0]).name] : [];
  const name = check.name ?? generateName(change.catalog, table, named, 'check');
  claimConstraintName(change, table, name);
  change.put({
    kind: 'constraint',
    type: 'check',
    oid: change.newOid(),
    name,
    schema: table.schema,
    table: table.oid,
    columns,
    condition: stored,
    noInherit: check.noInherit || undefined,
    deferrable: false,
    initiallyDeferred: false,
    validated: !check.notValid,
  });
}

/** The order in which a new table gets its constraints: a foreign key may need one of its own keys. */
export function constraintRank(constraint: Constraint): number {
  if (constraint.kind === 'key') return constraint.primary ? 1 : 2;
  return constraint.kind === 'check' ? 0 : 3;
}

export function addConstraint(change: SchemaChange, table: Table, constraint: Constraint): void {
  if (constraint.kind === 'check') addCheck(change, table, constraint);
  else if (constraint.kind === 'key') addKey(change, table, constraint);
  else addForeignKey(change, table, constraint);
}

export function lookUpConstraint(
  change: SchemaChange,
  table: Readonly<{ oid: number; name: string }>,
  name: string,
  ifExists = false,
): CatalogConstraint | null {
  const constraint = change.catalog.constraintsOf(table).find((each) => each.name === name);
  if (!constraint) change.skipOrThrow(ifExists, undefinedConstraintOf(table, name));
  return constraint ?? null;
}

function notOfType(table: Table, name: string, wanted: string): SqlError {
  return new SqlError(
    SqlState.wrongObjectType,
    `constraint "${name}" of relation "${table.name}" is not a ${wanted} constraint`,
  );
}

export function validateConstraint(change: SchemaChange, table: Table, name: string): void {
  const constraint = lookUpConstraint(change, table, name);
  if (constraint?.type !== 'check' && constraint?.type !== 'foreignKey')
    throw notOfType(table, name, 'foreign key or check');
  change.put({ ...constraint, validated: true });
}

export function alterDeferral(
  change: SchemaChange,
  table: Table,
  { name, deferrable, initiallyDeferred }: Deferral & Readonly<{ name: string }>,
): void {
  const constraint = lookUpConstraint(change, table, name);
  if (constraint?.type !== 'foreignKey') throw notOfType(table, name, 'foreign key');
  change.put({ ...constraint, deferrable, initiallyDeferred });
}
