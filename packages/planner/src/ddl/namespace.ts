/** Where new objects go, and which names are free there. */
import { ownsType, PG_CATALOG_OID, type Schema } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { Persistence, QualifiedName } from '@minisql/parser';
import { isRelationName } from './generated-names.js';
import { undefinedSchema } from './refusals.js';
import type { SchemaChange } from './schema-change.js';

function temporarySchema(change: SchemaChange): Schema {
  const existing = change.catalog.findSchema(change.path.temporary);
  if (existing) return existing;
  const schema: Schema = {
    kind: 'schema',
    oid: change.newOid(),
    name: change.path.temporary,
    temporary: true,
  };
  change.put(schema);
  return schema;
}

function defaultSchemaName({ catalog, path }: SchemaChange): string {
  const name = path.schemas.find((each) => each === 'pg_temp' || catalog.findSchema(each));
  if (name !== undefined) return name;
  throw new SqlError(SqlState.invalidSchemaName, 'no schema has been selected to create in');
}

/** The schema of that name or, for null, the first on the search path. */
export function creationSchema(change: SchemaChange, qualifier: string | null): Schema {
  const name = qualifier ?? defaultSchemaName(change);
  if (name === 'pg_temp' || name === change.path.temporary) return temporarySchema(change);
  const schema = change.catalog.findSchema(name);
  if (!schema) throw undefinedSchema(name);
  if (!schema.temporary) return schema;
  throw new SqlError(
    SqlState.invalidTableDefinition,
    'cannot create relations in temporary schemas of other sessions',
  );
}

export function relationSchema(change: SchemaChange, name: QualifiedName, persistence: Persistence): Schema {
  change.requireOwnDatabase(name);
  const schema = creationSchema(change, name.schema ?? (persistence === 'temporary' ? 'pg_temp' : null));
  if (persistence === 'temporary' && !schema.temporary) {
    throw new SqlError(
      SqlState.invalidTableDefinition,
      'cannot create temporary relation in non-temporary schema',
      { span: name.span },
    );
  }
  if (persistence === 'unlogged' && schema.temporary) {
    throw new SqlError(
      SqlState.invalidTableDefinition,
      'only temporary relations may be created in temporary schemas',
      { span: name.span },
    );
  }
  if (schema.oid === PG_CATALOG_OID) {
    throw new SqlError(
      SqlState.insufficientPrivilege,
      `permission denied to create "pg_catalog.${name.name}"`,
      {
        detail: 'System catalog modifications are currently disallowed.',
      },
    );
  }
  return schema;
}

/** Whether a relation may be made under the name. If not, this throws, or with `ifNotExists` gives notice. */
export function claimRelationName(
  change: SchemaChange,
  schema: number,
  name: string,
  ifNotExists = false,
): boolean {
  if (!isRelationName(change.catalog, schema, name)) return true;
  change.skipOrThrow(ifNotExists, new SqlError(SqlState.duplicateTable, `relation "${name}" already exists`));
  return false;
}

export function claimTypeName({ catalog }: SchemaChange, schema: number, name: string): void {
  if (catalog.named(name).some((object) => ownsType(object) && object.schema === schema)) {
    throw new SqlError(SqlState.duplicateObject, `type "${name}" already exists`);
  }
}

export function claimSchemaName(change: SchemaChange, name: string, ifNotExists = false): boolean {
  if (name.startsWith('pg_')) {
    throw new SqlError(SqlState.reservedName, `unacceptable schema name "${name}"`, {
      detail: 'The prefix "pg_" is reserved for system schemas.',
    });
  }
  if (!change.catalog.findSchema(name)) return true;
  change.skipOrThrow(ifNotExists, new SqlError(SqlState.duplicateSchema, `schema "${name}" already exists`));
  return false;
}

export function claimConstraintName(
  { catalog }: SchemaChange,
  table: Readonly<{ oid: number; name: string }>,
  name: string,
): void {
  if (catalog.constraintsOf(table).some((constraint) => constraint.name === name)) {
    throw new SqlError(
      SqlState.duplicateObject,
      `constraint "${name}" for relation "${table.name}" already exists`,
    );
  }
}
