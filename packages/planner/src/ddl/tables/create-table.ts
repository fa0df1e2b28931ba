import type { Schema, Table, TableColumn } from '@minisql/catalog';
import type { Constraint, CreateTable, KeyConstraint } from '@minisql/parser';
import { claimRelationName, claimTypeName, relationSchema } from '../namespace.js';
import { invalidTable, refused } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import {
  checkColumnList,
  completeColumns,
  constraintsOfColumn,
  declaredColumn,
  refuseSystemColumnName,
} from './columns.js';
import { addConstraint, constraintRank } from './constraints.js';
import { type Likeness, likenessOf } from './like.js';
import { storageParameters } from './storage-parameters.js';

const ON_COMMIT = { 'preserve rows': 'preserve', 'delete rows': 'delete', drop: 'drop' } as const;

/** A table with nothing but columns, not yet in the catalog. */
export function newTable(
  change: SchemaChange,
  schema: Schema,
  {
    name: { name },
    persistence,
    onCommit,
    options,
  }: Pick<CreateTable, 'name' | 'persistence' | 'onCommit' | 'options'>,
  columns: readonly TableColumn[],
): Table {
  if (onCommit !== null && !schema.temporary)
    throw invalidTable('ON COMMIT can only be used on temporary tables');
  checkColumnList(columns);
  for (const column of columns) refuseSystemColumnName(column.name);
  claimTypeName(change, schema.oid, name);
  const oid = change.newOid();
  return {
    kind: 'table',
    oid,
    name,
    schema: schema.oid,
    columns,
    rowType: change.newOid(),
    arrayType: change.newOid(),
    storageId: oid,
    lastColumnNumber: columns.length,
    persistence: schema.temporary ? 'temporary' : persistence,
    onCommit: ON_COMMIT[onCommit ?? 'preserve rows'],
    materialized: null,
    options: storageParameters('table', { options }),
  };
}

/** Keys that would have the same index become one, under the first name that any of them was given. */
export function withoutRepeatedKeys(constraints: readonly Constraint[]): Constraint[] {
  const kept = new Map<unknown, Constraint>();
  const shapeOf = (key: KeyConstraint): string =>
    JSON.stringify([key.columns, key.include, key.nullsNotDistinct, key.deferrable, key.initiallyDeferred]);
  for (const constraint of constraints) {
    const shape = constraint.kind === 'key' ? shapeOf(constraint) : constraint;
    const first = kept.get(shape);
    if (!first) kept.set(shape, constraint);
    else if (constraint.kind === 'key' && constraint.primary) kept.set(constraint, constraint);
    else kept.set(shape, { ...first, name: first.name ?? constraint.name });
  }
  return [...kept.values()];
}

export function createTable(change: SchemaChange, statement: CreateTable): void {
  const schema = relationSchema(change, statement.name, statement.persistence);
  const { name } = statement.name;
  if (statement.ifNotExists && !claimRelationName(change, schema.oid, name, true)) return;
  const columns: TableColumn[] = [];
  const constraints: Constraint[] = [];
  const likenesses: Likeness[] = [];
  for (const element of statement.elements) {
    if (element.kind === 'columnDefinition') {
      columns.push(declaredColumn(change, element, name, columns.length + 1));
      constraints.push(...constraintsOfColumn(element));
    } else if (element.kind === 'likeTable') {
      const likeness = likenessOf(change, element, columns.length + 1);
      columns.push(...likeness.columns);
      likenesses.push(likeness);
    } else if (element.kind === 'key' && element.index !== null) {
      throw refused('cannot use an existing index in CREATE TABLE');
    } else {
      constraints.push(element.kind === 'key' ? element : { ...element, notValid: false });
    }
  }
  claimRelationName(change, schema.oid, name);
  const table = newTable(change, schema, statement, columns);
  change.put(table);
  for (const likeness of likenesses) likeness.complete(table);
  completeColumns(
    change,
    table,
    statement.elements.filter((element) => element.kind === 'columnDefinition'),
  );
  const ordered = constraints.sort((left, right) => constraintRank(left) - constraintRank(right));
  for (const constraint of withoutRepeatedKeys(ordered))
    addConstraint(change, change.current(table), constraint);
}
