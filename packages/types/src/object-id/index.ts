/** `regclass` and its kin: OIDs that are read and printed as their objects' names. */
import { notSupported } from '@minisql/errors';
import { INT2, INT4, INT8, OID } from '../integer/index.js';
import type { Cast, ObjectClass, SqlType } from '../sql-type.js';
import { TEXT, VARCHAR } from '../text/index.js';

function objectIdType(name: ObjectClass, oid: number, arrayOid: number): SqlType<number> {
  const type: SqlType<number> = {
    ...OID,
    oid,
    arrayOid,
    name,
    displayName: name,
    preferred: false,
    contextual: true,
    parse(text, context) {
      if (text === '-') return 0;
      if (/^\d+$/.test(text)) return OID.parse(text, context);
      if (!context.objectNames) throw notSupported(`reading a ${name} without a database`);
      return context.objectNames.oidOf(name, text);
    },
    format: (value, context) =>
      value === 0 ? '-' : (context.objectNames?.nameOf(name, value) ?? String(value)),
    toJs: (value, context) => type.format(value, context),
  };
  return type;
}

export const REGCLASS: SqlType<number> = objectIdType('regclass', 2205, 2210);
export const REGTYPE: SqlType<number> = objectIdType('regtype', 2206, 2211);
export const REGNAMESPACE: SqlType<number> = objectIdType('regnamespace', 4089, 4090);
export const REGPROC: SqlType<number> = objectIdType('regproc', 24, 1008);
export const REGPROCEDURE: SqlType<number> = objectIdType('regprocedure', 2202, 2207);
export const REGROLE: SqlType<number> = objectIdType('regrole', 4096, 4097);

export const objectIdTypes: readonly SqlType[] = [
  REGCLASS,
  REGTYPE,
  REGNAMESPACE,
  REGPROC,
  REGPROCEDURE,
  REGROLE,
];

export const objectIdCasts: readonly Cast[] = [
  ...objectIdTypes.flatMap((type): Cast[] => [
    { source: type, target: OID, context: 'implicit' },
    ...[OID, INT2, INT4, INT8].map((source): Cast => ({ source, target: type, context: 'implicit' })),
    ...[INT4, INT8].map((target): Cast => ({ source: type, target, context: 'assignment' })),
  ]),
  ...[TEXT, VARCHAR].map(
    (source): Cast<string, number> => ({
      source,
      target: REGCLASS,
      context: 'implicit',
      contextual: true,
      convert: REGCLASS.parse,
    }),
  ),
];
