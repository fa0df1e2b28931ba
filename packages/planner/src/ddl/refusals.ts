/** The errors that several statements share. */
import type { CatalogRelation } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { QualifiedName, RelationType } from '@minisql/parser';

type Named = Readonly<{ name: string }>;

export function writtenName({ schema, name }: Pick<QualifiedName, 'schema' | 'name'>): string {
  return schema === null ? name : `${schema}.${name}`;
}

export function relationTypeOf(relation: CatalogRelation): RelationType {
  return relation.kind === 'table' && relation.materialized ? 'materialized view' : relation.kind;
}

export function undefinedSchema(name: string): SqlError {
  return new SqlError(SqlState.invalidSchemaName, `schema "${name}" does not exist`);
}

export function undefinedColumnOf(relation: Named, name: string): SqlError {
  return new SqlError(
    SqlState.undefinedColumn,
    `column "${name}" of relation "${relation.name}" does not exist`,
  );
}

export function duplicateColumnOf(relation: Named, name: string): SqlError {
  return new SqlError(
    SqlState.duplicateColumn,
    `column "${name}" of relation "${relation.name}" already exists`,
  );
}

export function undefinedConstraintOf(relation: Named, name: string): SqlError {
  return new SqlError(
    SqlState.undefinedObject,
    `constraint "${name}" of relation "${relation.name}" does not exist`,
  );
}

/** `"orders" is not a view` */
export function wrongKind(object: Named, wanted: string, hint?: string): SqlError {
  const article = wanted.startsWith('i') ? 'an' : 'a';
  return new SqlError(SqlState.wrongObjectType, `"${object.name}" is not ${article} ${wanted}`, { hint });
}

/** `message` says what cannot be done, and the detail that the kind of relation is why. */
export function unsuitableRelation(relation: CatalogRelation, message: string): SqlError {
  const plural = relation.kind === 'index' ? 'indexes' : `${relationTypeOf(relation)}s`;
  return new SqlError(SqlState.wrongObjectType, message, {
    detail: `This operation is not supported for ${plural}.`,
  });
}

export function invalidDefinition(message: string, detail?: string): SqlError {
  return new SqlError(SqlState.invalidObjectDefinition, message, { detail });
}

export function invalidTable(message: string): SqlError {
  return new SqlError(SqlState.invalidTableDefinition, message);
}

export function malformed(message: string, hint?: string): SqlError {
  return new SqlError(SqlState.syntaxError, message, { hint });
}

/** What PostgreSQL itself refuses as an unsupported feature, in its own words. */
export function refused(message: string, detail?: string): SqlError {
  return new SqlError(SqlState.featureNotSupported, message, { detail });
}

export const SYSTEM_COLUMNS: ReadonlySet<string> = new Set([
  'tableoid',
  'ctid',
  'xmin',
  'xmax',
  'cmin',
  'cmax',
]);

export function refuseSystemColumn(name: string): void {
  if (SYSTEM_COLUMNS.has(name)) throw refused(`cannot alter or index system column "${name}"`);
}
