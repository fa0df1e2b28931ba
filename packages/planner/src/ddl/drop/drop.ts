import { type CatalogObject, FIRST_USER_OID, PUBLIC_OID } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { Drop, ObjectRef, RelationType } from '@minisql/parser';
import { lookUpExtension } from '../extensions.js';
import { lookUpRelation, lookUpRoutine, lookUpSchema, lookUpTrigger, lookUpType } from '../lookup.js';
import { refused, relationTypeOf, wrongKind } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { identityColumnOf } from '../sequences.js';
import { dropTargets } from './cascade.js';
import { describeObject, describeTarget } from './describe.js';

function requiredBy(what: string, owner: string): SqlError {
  return new SqlError(
    SqlState.dependentObjectsStillExist,
    `cannot drop ${what} because ${owner} requires it`,
    {
      hint: `You can drop ${owner} instead.`,
    },
  );
}

function builtIn(what: string): SqlError {
  return new SqlError(
    SqlState.dependentObjectsStillExist,
    `cannot drop ${what} because it is required by the database system`,
  );
}

function relationToDrop(
  change: SchemaChange,
  { name }: ObjectRef,
  noun: RelationType,
  ifExists: boolean,
): CatalogObject | null {
  const relation = lookUpRelation(change, name, { lock: 'access exclusive', ifExists, noun });
  if (!relation) return null;
  const actual = relationTypeOf(relation);
  if (actual !== noun) throw wrongKind(relation, noun, `Use DROP ${actual.toUpperCase()} to remove it.`);
  return relation;
}

function typeToDrop(
  change: SchemaChange,
  { name }: ObjectRef,
  { objectType, ifExists }: Drop,
): CatalogObject | null {
  const found = lookUpType(change, name, ifExists);
  if (!found) return null;
  const { type, owner } = found;
  if (objectType === 'domain' && owner?.kind !== 'domain') throw wrongKind(name, 'domain');
  if (!owner) throw builtIn(`type ${type.displayName}`);
  if (owner.oid !== type.oid) throw requiredBy(`type ${type.displayName}`, describeObject(owner, change));
  return owner;
}

function objectToDrop(change: SchemaChange, statement: Drop, reference: ObjectRef): CatalogObject | null {
  const { objectType, ifExists } = statement;
  switch (objectType) {
    case 'table':
    case 'view':
    case 'materialized view':
    case 'index':
    case 'sequence':
      return relationToDrop(change, reference, objectType, ifExists);
    case 'function':
    case 'procedure':
    case 'routine':
      return lookUpRoutine(change, reference, objectType, ifExists);
    case 'type':
    case 'domain':
      return typeToDrop(change, reference, statement);
    case 'schema':
      return lookUpSchema(change, reference.name.name, ifExists);
    case 'extension':
      return lookUpExtension(change, reference.name.name, ifExists);
    case 'trigger': {
      const table = lookUpRelation(change, reference.name, { lock: 'access exclusive', ifExists });
      return table && lookUpTrigger(change, table, reference.member ?? '', ifExists);
    }
    default:
      throw notSupported(`DROP ${objectType.toUpperCase()}`);
  }
}

/** Some objects are part of another's workings, and go only with it. */
function refuseInternal(change: SchemaChange, object: CatalogObject): void {
  const { catalog } = change;
  const what = describeObject(object, change);
  if (object.oid < FIRST_USER_OID && object.oid !== PUBLIC_OID) throw builtIn(what);
  if (object.kind === 'index' && object.constraint !== null) {
    throw requiredBy(what, describeObject(catalog.get('constraint', object.constraint), change));
  }
  if (object.kind !== 'sequence' || !object.ownedBy) return;
  const column = identityColumnOf(change, object);
  const table = catalog.get('table', object.ownedBy.table);
  if (column)
    throw requiredBy(what, describeTarget({ object: table, part: { kind: 'column', column } }, change));
}

export function drop(change: SchemaChange, statement: Drop): void {
  if (statement.concurrently) {
    change.requireNoTransactionBlock('DROP INDEX CONCURRENTLY');
    if (statement.objects.length > 1)
      throw refused('DROP INDEX CONCURRENTLY does not support dropping multiple objects');
    if (statement.cascade) throw refused('DROP INDEX CONCURRENTLY does not support CASCADE');
  }
  const objects = statement.objects.flatMap((reference) => objectToDrop(change, statement, reference) ?? []);
  for (const object of objects) refuseInternal(change, object);
  dropTargets(
    change,
    objects.map((object) => ({ object })),
    statement.cascade,
  );
}
