/** RENAME and SET SCHEMA. Both end by rewriting the stored SQL that mentions what has moved. */
import {
  type CatalogObject,
  columnNamed,
  FIRST_USER_OID,
  isRelation,
  ownsType,
  PUBLIC_OID,
  type Schema,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { Rename, SetSchema } from '@minisql/parser';
import { lookUpSchema } from './lookup.js';
import { lookUpObject, withColumns } from './named-objects.js';
import { claimConstraintName, claimRelationName, claimSchemaName, claimTypeName } from './namespace.js';
import { duplicateColumnOf, refused, refuseSystemColumn } from './refusals.js';
import { duplicateRoutine, namesakeOf } from './routines.js';
import type { SchemaChange } from './schema-change.js';
import { restateDependents } from './stored/restate.js';
import { refuseSystemColumnName } from './tables/columns.js';
import { duplicateTrigger } from './triggers.js';
import { claimCheckName, withCheckEdited } from './types/domains.js';

/** Puts an object under its new name or schema, if that is free. */
function place(change: SchemaChange, object: CatalogObject): void {
  const { catalog } = change;
  if (object.kind === 'schema') claimSchemaName(change, object.name);
  if (isRelation(object) || object.kind === 'composite')
    claimRelationName(change, object.schema, object.name);
  if (ownsType(object)) claimTypeName(change, object.schema, object.name);
  if (object.kind === 'constraint')
    claimConstraintName(change, catalog.get('table', object.table), object.name);
  if (object.kind === 'routine' && namesakeOf(change, object)) throw duplicateRoutine(object);
  if (
    object.kind === 'trigger' &&
    catalog.triggersOf({ oid: object.table }).some(({ name }) => name === object.name)
  ) {
    throw duplicateTrigger(catalog.object(object.table) as CatalogObject, object.name);
  }
  change.put(object);
}

function renameColumn(change: SchemaChange, object: CatalogObject, name: string, newName: string): void {
  const owner = withColumns(object);
  if (owner.kind === 'table') refuseSystemColumn(name);
  const column = columnNamed(owner, name);
  if (!column) throw new SqlError(SqlState.undefinedColumn, `column "${name}" does not exist`);
  if (owner.kind === 'table') refuseSystemColumnName(newName);
  if (columnNamed(owner, newName)) throw duplicateColumnOf(owner, newName);
  change.putColumn(owner, { ...column, name: newName });
}

/** A key and its index share their name. */
function twinOf({ catalog }: SchemaChange, object: CatalogObject): CatalogObject | undefined {
  if (object.kind === 'index' && object.constraint !== null) return catalog.object(object.constraint);
  return object.kind === 'constraint' && 'index' in object ? catalog.object(object.index) : undefined;
}

function refuseBuiltIn(object: CatalogObject): void {
  if (object.oid < FIRST_USER_OID && object.oid !== PUBLIC_OID)
    throw refused(`cannot alter built-in ${object.kind} ${object.name}`);
}

export function rename(change: SchemaChange, statement: Rename): void {
  const object = lookUpObject(change, statement, 'access exclusive');
  if (!object) return;
  refuseBuiltIn(object);
  const { objectType, newName } = statement;
  const member = statement.object.member ?? '';
  const before = change.catalog;
  if (objectType === 'column' || objectType === 'attribute') {
    renameColumn(change, object, member, newName);
  } else if (objectType === 'domain constraint' && object.kind === 'domain') {
    claimCheckName(object, newName);
    change.put(withCheckEdited(change, object, member, (check) => [{ ...check, name: newName }]));
  } else {
    const twin = twinOf(change, object);
    for (const each of twin ? [object, twin] : [object]) place(change, { ...each, name: newName });
  }
  const moved =
    object.kind === 'schema'
      ? before.contentsOf(object).flatMap((each) => [each, ...before.indexesOf(each)])
      : [object];
  restateDependents(change, before, moved);
}

export function setSchema(change: SchemaChange, statement: SetSchema): void {
  const object = lookUpObject(change, statement, 'access exclusive');
  if (!object || object.kind === 'schema') return;
  refuseBuiltIn(object);
  if (object.kind === 'index')
    throw new SqlError(SqlState.wrongObjectType, `cannot change schema of index "${object.name}"`);
  if (object.kind === 'sequence' && object.ownedBy)
    throw refused('cannot move an owned sequence into another schema');
  const before = change.catalog;
  const target = statement.schema === 'pg_temp' ? null : (lookUpSchema(change, statement.schema) as Schema);
  if (!target || target.temporary || before.schemaOf(object).temporary)
    throw refused('cannot move objects into or out of temporary schemas');
  if (target.oid === object.schema) return;
  const attached = before
    .dependentsOf(object.oid)
    .filter((each) => each.kind === 'sequence' || ('table' in each && each.table === object.oid));
  for (const each of [object, ...attached]) {
    const moved = { ...each, schema: target.oid };
    if (each.kind === 'constraint' || each.kind === 'trigger') change.put(moved);
    else place(change, moved);
  }
  restateDependents(change, before, [object, ...attached]);
}
