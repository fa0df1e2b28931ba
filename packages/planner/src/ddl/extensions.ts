import type { Extension } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { CreateExtension } from '@minisql/parser';
import { creationSchema } from './namespace.js';
import type { SchemaChange } from './schema-change.js';

/** Their functions and types are built in, and installing one makes their names visible. */
export const EXTENSION_VERSIONS: ReadonlyMap<string, string> = new Map([
  ['citext', '1.6'],
  ['pg_trgm', '1.6'],
  ['pgcrypto', '1.3'],
  ['plpgsql', '1.0'],
  ['uuid-ossp', '1.1'],
]);

export function lookUpExtension(change: SchemaChange, name: string, ifExists = false): Extension | null {
  const extension = change.catalog.findExtension(name);
  if (!extension)
    change.skipOrThrow(
      ifExists,
      new SqlError(SqlState.undefinedObject, `extension "${name}" does not exist`),
    );
  return extension ?? null;
}

export function createExtension(
  change: SchemaChange,
  { name, ifNotExists, schema, version }: CreateExtension,
): void {
  if (change.catalog.findExtension(name)) {
    change.skipOrThrow(
      ifNotExists,
      new SqlError(SqlState.duplicateObject, `extension "${name}" already exists`),
    );
    return;
  }
  const latest = EXTENSION_VERSIONS.get(name);
  if (latest === undefined) {
    throw new SqlError(SqlState.featureNotSupported, `extension "${name}" is not available`, {
      hint: `The available extensions are ${[...EXTENSION_VERSIONS.keys()].join(', ')}.`,
    });
  }
  change.put({
    kind: 'extension',
    oid: change.newOid(),
    name,
    schema: creationSchema(change, schema).oid,
    version: version ?? latest,
  });
}
