import type { Index } from '@minisql/catalog';
import type { SqlFunction } from '@minisql/functions';
import { INT8, NAME, OID, REGCLASS } from '@minisql/types';
import type { SystemContext } from '../context.js';
import { classes, classWithOid } from '../entries/classes.js';
import { sizeOf } from '../entries/sizes.js';
import { inquiry } from './define.js';

function ownBytes(context: SystemContext, oid: number): number | null {
  const entry = classWithOid(oid, context);
  return entry ? sizeOf(entry, context).bytes : null;
}

function indexBytes(context: SystemContext, oid: number): number {
  return context.catalog
    .indexesOf({ oid })
    .reduce((sum: number, object: Index) => sum + sizeOf({ object }, context).bytes, 0);
}

function totalBytes(context: SystemContext, oid: number): number | null {
  const own = ownBytes(context, oid);
  return own === null ? null : own + indexBytes(context, oid);
}

/** Only the session's own database can be measured. */
function databaseBytes(context: SystemContext, name: string | undefined): number | null {
  if (name !== context.databaseName) return null;
  return classes.all(context).reduce((sum, entry) => sum + sizeOf(entry, context).bytes, 0);
}

export const sizeFunctions: readonly SqlFunction[] = [
  inquiry('pg_relation_size', [REGCLASS], INT8, ownBytes),
  inquiry('pg_table_size', [REGCLASS], INT8, ownBytes),
  inquiry('pg_indexes_size', [REGCLASS], INT8, indexBytes),
  inquiry('pg_total_relation_size', [REGCLASS], INT8, totalBytes),
  inquiry('pg_database_size', [NAME], INT8, databaseBytes),
  inquiry('pg_database_size', [OID], INT8, (context, oid) =>
    databaseBytes(context, context.databases().find((each) => each.oid === oid)?.name),
  ),
];
