import { type CompositeDefinition, columnNamed } from '@minisql/catalog';
import type { AlterCompositeType, AttributeAction, CreateCompositeType } from '@minisql/parser';
import { dropTargets } from '../drop/cascade.js';
import { requireColumn, requireRelation, requireType } from '../lookup.js';
import { claimRelationName, claimTypeName, creationSchema } from '../namespace.js';
import { duplicateColumnOf, undefinedColumnOf } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { checkColumnList, typedColumn } from '../tables/columns.js';
import { refuseContaining, refuseStoredRows } from './uses.js';

export function createCompositeType(change: SchemaChange, statement: CreateCompositeType): void {
  const schema = creationSchema(change, statement.name.schema).oid;
  const { name } = statement.name;
  claimTypeName(change, schema, name);
  claimRelationName(change, schema, name);
  const columns = statement.attributes.map((attribute, position) =>
    typedColumn(change, attribute, position + 1),
  );
  checkColumnList(columns);
  change.put({
    kind: 'composite',
    oid: change.newOid(),
    name,
    schema,
    arrayType: change.newOid(),
    relationOid: change.newOid(),
    columns,
    lastColumnNumber: columns.length,
  });
}

function alterAttribute(change: SchemaChange, type: CompositeDefinition, action: AttributeAction): void {
  if (action.kind === 'dropAttribute') {
    const column = columnNamed(type, action.name);
    if (column) dropTargets(change, [{ object: type, part: { kind: 'column', column } }], action.cascade);
    else change.skipOrThrow(action.ifExists, undefinedColumnOf(type, action.name));
    return;
  }
  const { attribute } = action;
  const isNew = action.kind === 'addAttribute';
  if (isNew && columnNamed(type, attribute.name)) throw duplicateColumnOf(type, attribute.name);
  const number = isNew ? type.lastColumnNumber + 1 : requireColumn(type, attribute.name).number;
  const column = typedColumn(change, attribute, number);
  refuseContaining(change.catalog, type, column.type);
  if (isNew) {
    change.put({ ...type, columns: [...type.columns, column], lastColumnNumber: number });
    return;
  }
  refuseStoredRows(change.catalog, type);
  change.putColumn(type, column);
}

export function alterCompositeType(change: SchemaChange, { name, actions }: AlterCompositeType): void {
  // PostgreSQL seeks it as a relation, and says so if it is missing.
  if (!change.catalog.findType(name, change.path)) requireRelation(change, name, 'access exclusive');
  const type = requireType(change, name, 'composite');
  change.lock(type, 'access exclusive');
  for (const action of actions) alterAttribute(change, change.current(type), action);
}
