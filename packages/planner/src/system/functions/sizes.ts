import type { Index } from '@minisql/catalog';
import { defineScalar, type SqlFunction } from '@minisql/functions';
import {
  formatNumeric,
  INT8,
  type Integer,
  isFiniteNumeric,
  NAME,
  NUMERIC,
  OID,
  REGCLASS,
  TEXT,
  truncateNumeric,
} from '@minisql/types';
import type { SystemContext } from '../context.js';
import { classes, classWithOid } from '../entries/classes.js';
import { sizeOf } from '../entries/sizes.js';
import { inquiry } from './define.js';

const UNITS: readonly string[] = ['kB', 'MB', 'GB', 'TB', 'PB'];

/** A unit serves until its count reaches 10,240. */
function prettySize(bytes: Integer): string {
  const magnitude = BigInt(bytes < 0 ? -bytes : bytes);
  if (magnitude < 10_240n) return `${bytes} bytes`;
  let halves = magnitude / 512n;
  let unit = 0;
  for (; halves >= 20_479n && unit < UNITS.length - 1; unit++) halves /= 1024n;
  return `${bytes < 0 ? '-' : ''}${(halves + 1n) / 2n} ${UNITS[unit]}`;
}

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
  defineScalar({ name: 'pg_size_pretty', parameters: [INT8], returns: TEXT, run: prettySize }),
  defineScalar({
    name: 'pg_size_pretty',
    parameters: [NUMERIC],
    returns: TEXT,
    run(bytes) {
      const whole = isFiniteNumeric(bytes) ? prettySize(truncateNumeric(bytes, 0).digits) : 'bytes';
      return whole.endsWith('bytes') ? `${formatNumeric(bytes)} bytes` : whole;
    },
  }),
  inquiry('pg_relation_size', [REGCLASS], INT8, ownBytes),
  inquiry('pg_table_size', [REGCLASS], INT8, ownBytes),
  inquiry('pg_indexes_size', [REGCLASS], INT8, indexBytes),
  inquiry('pg_total_relation_size', [REGCLASS], INT8, totalBytes),
  inquiry('pg_database_size', [NAME], INT8, databaseBytes),
  inquiry('pg_database_size', [OID], INT8, (context, oid) =>
    databaseBytes(context, context.databases().find((each) => each.oid === oid)?.name),
  ),
];
