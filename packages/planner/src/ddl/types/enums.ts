import type { EnumDefinition, EnumLabel } from '@minisql/catalog';
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import type { AddEnumValue, CreateEnum, RenameEnumValue } from '@minisql/parser';
import { utf8Length } from '@minisql/types';
import { requireType } from '../lookup.js';
import { claimTypeName, creationSchema } from '../namespace.js';
import type { SchemaChange } from '../schema-change.js';
import { restateDependents } from '../stored/restate.js';

function checkLength(label: string): void {
  if (utf8Length(label) <= 63) return;
  throw new SqlError(SqlState.invalidName, `invalid enum label "${label}"`, {
    detail: 'Labels must be 63 bytes or less.',
  });
}

function claimLabel(
  change: SchemaChange,
  type: EnumDefinition,
  label: string,
  ifNotExists: boolean,
): boolean {
  checkLength(label);
  if (type.labels.every((each) => each.label !== label)) return true;
  change.skipOrThrow(
    ifNotExists,
    new SqlError(SqlState.duplicateObject, `enum label "${label}" already exists`),
  );
  return false;
}

function positionOf(type: EnumDefinition, label: string): number {
  const position = type.labels.findIndex((each) => each.label === label);
  if (position < 0) throw invalidParameter(`"${label}" is not an existing enum label`);
  return position;
}

/** Orders are stored in rows, so the neighbours keep theirs and the new label goes halfway between. */
function orderBetween(previous: EnumLabel | undefined, next: EnumLabel | undefined): number {
  if (!next) return (previous?.order ?? 0) + 1;
  if (!previous) return next.order - 1;
  const order = (previous.order + next.order) / 2;
  if (order > previous.order && order < next.order) return order;
  throw new SqlError(
    SqlState.programLimitExceeded,
    `no more enum labels fit between "${previous.label}" and "${next.label}"`,
  );
}

export function createEnum(change: SchemaChange, statement: CreateEnum): void {
  const schema = creationSchema(change, statement.name.schema).oid;
  const { name } = statement.name;
  claimTypeName(change, schema, name);
  const [oid, arrayType] = [change.newOid(), change.newOid()];
  const seen = new Set<string>();
  const labels = statement.labels.map((label) => {
    checkLength(label);
    if (seen.has(label))
      throw new SqlError(SqlState.uniqueViolation, `enum label "${label}" is given more than once`);
    return { oid: change.newOid(), label, order: seen.add(label).size };
  });
  change.put({ kind: 'enum', oid, name, schema, arrayType, labels });
}

export function addEnumValue(
  change: SchemaChange,
  { name, label, ifNotExists, before, after }: AddEnumValue,
): void {
  const type = requireType(change, name, 'enum');
  if (!claimLabel(change, type, label, ifNotExists)) return;
  let position = type.labels.length;
  if (before !== null) position = positionOf(type, before);
  if (after !== null) position = positionOf(type, after) + 1;
  const order = orderBetween(type.labels[position - 1], type.labels[position]);
  change.put({
    ...type,
    labels: type.labels.toSpliced(position, 0, { oid: change.newOid(), label, order, isUncommitted: true }),
  });
}

export function renameEnumValue(change: SchemaChange, { name, label, newLabel }: RenameEnumValue): void {
  const type = requireType(change, name, 'enum');
  const position = positionOf(type, label);
  claimLabel(change, type, newLabel, false);
  const before = change.catalog;
  change.put({ ...type, labels: type.labels.with(position, { ...type.labels[position], label: newLabel }) });
  restateDependents(change, before, [type]);
}
