/** Finds what RENAME, SET SCHEMA, OWNER TO and COMMENT name, which may be any object or a member of one. */
import type { CatalogObject, CompositeDefinition, Table, View } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { ObjectRef, ObjectType, TableLockMode } from '@minisql/parser';
import { lookUpExtension } from './extensions.js';
import {
  lookUpAltered,
  lookUpRelation,
  lookUpRoutine,
  lookUpSchema,
  lookUpTrigger,
  lookUpType,
  requireType,
} from './lookup.js';
import { wrongKind } from './refusals.js';
import type { SchemaChange } from './schema-change.js';
import { lookUpConstraint } from './tables/constraints.js';

export type ObjectSearch = Readonly<{ objectType: ObjectType; object: ObjectRef; ifExists?: boolean }>;

function definedType(change: SchemaChange, { name }: ObjectRef): CatalogObject {
  const found = lookUpType(change, name);
  if (!found?.owner)
    throw new SqlError(SqlState.insufficientPrivilege, `cannot alter built-in type ${name.name}`);
  if (found.owner.oid === found.type.oid) return found.owner;
  const reason = found.type.element ? 'an array type' : "a table's row type";
  throw new SqlError(SqlState.wrongObjectType, `${found.type.displayName} is ${reason}`);
}

/** For a column or a domain's constraint, this is the object that holds it. */
export function lookUpObject(
  change: SchemaChange,
  { objectType, object, ifExists }: ObjectSearch,
  lock: TableLockMode,
): CatalogObject | null {
  const { name, member } = object;
  switch (objectType) {
    case 'table':
    case 'view':
    case 'materialized view':
    case 'sequence':
      return lookUpAltered(change, name, objectType, { lock, ifExists });
    case 'index':
      return lookUpRelation(change, name, { lock, ifExists });
    case 'column':
    case 'attribute': {
      const owner = change.catalog.object(change.catalog.findType(name, change.path)?.oid ?? 0);
      return owner?.kind === 'composite' ? owner : lookUpRelation(change, name, { lock, ifExists });
    }
    case 'constraint':
    case 'trigger': {
      const table = lookUpRelation(change, name, { lock, ifExists });
      return (
        table && (objectType === 'trigger' ? lookUpTrigger : lookUpConstraint)(change, table, member ?? '')
      );
    }
    case 'function':
    case 'procedure':
    case 'routine':
      return lookUpRoutine(change, object, objectType);
    case 'type':
      return definedType(change, object);
    case 'domain':
    case 'domain constraint':
      return requireType(change, name, 'domain');
    case 'schema':
      return lookUpSchema(change, name.name);
    case 'extension':
      return lookUpExtension(change, name.name);
    default:
      throw notSupported(`this command on a ${objectType}`);
  }
}

export function withColumns(object: CatalogObject): Table | View | CompositeDefinition {
  if (object.kind === 'table' || object.kind === 'view' || object.kind === 'composite') return object;
  throw wrongKind(object, 'table, view or composite type');
}
