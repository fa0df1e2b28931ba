/** Types that stand in signatures, or for a literal whose type is not yet known. No column has one. */
import { SqlError, SqlState } from '@minisql/errors';
import { actualType } from './record/labelled.js';
import type { SqlType } from './sql-type.js';
import type { Datum, SqlArray, SqlRecord } from './value.js';

function pseudoType<T extends Datum>(oid: number, name: string): SqlType<T> {
  const refuse = (): never => {
    throw new SqlError(SqlState.featureNotSupported, `cannot accept a value of type ${name}`);
  };
  const shape = { category: 'P', size: -1, layout: 'object', ordering: 'general' } as const;
  return { ...shape, oid, arrayOid: 0, name, displayName: name, parse: refuse, format: refuse };
}

const asText = { parse: (text: string): string => text, format: (text: string): string => text };

export const UNKNOWN: SqlType<string> = { ...pseudoType<string>(705, 'unknown'), ...asText, category: 'X' };
/** Its one value is the empty string. */
export const VOID: SqlType<string> = { ...pseudoType<string>(2278, 'void'), ...asText, ordering: 'none' };
export const TRIGGER: SqlType = pseudoType(2279, 'trigger');

function fieldsKnownFor(record: SqlRecord): SqlType {
  const type = actualType(RECORD, record);
  if (type !== RECORD) return type;
  throw new SqlError(
    SqlState.featureNotSupported,
    'showing a record whose fields are not known is not supported',
  );
}

/** A row whose fields are not known. `recordOf` gives one whose fields are. */
export const RECORD: SqlType<SqlRecord> = {
  ...pseudoType<SqlRecord>(2249, 'record'),
  arrayOid: 2287,
  format: (record, context) => fieldsKnownFor(record).format(record, context),
  toJs: (record, context) => fieldsKnownFor(record).toJs?.(record, context),
};

/** Takes any argument as it is. An untyped literal arrives as `unknown`, held as its text. */
export const ANY: SqlType = { ...pseudoType(2276, 'any'), displayName: '"any"' };
export const ANYELEMENT: SqlType = pseudoType(2283, 'anyelement');
export const ANYNONARRAY: SqlType = pseudoType(2776, 'anynonarray');
export const ANYENUM: SqlType<number> = pseudoType(3500, 'anyenum');
export const ANYARRAY: SqlType<SqlArray> = pseudoType(2277, 'anyarray');
export const ANYCOMPATIBLE: SqlType = pseudoType(5077, 'anycompatible');
export const ANYCOMPATIBLENONARRAY: SqlType = pseudoType(5079, 'anycompatiblenonarray');
export const ANYCOMPATIBLEARRAY: SqlType<SqlArray> = pseudoType(5078, 'anycompatiblearray');

export const pseudoTypes: readonly SqlType[] = [
  UNKNOWN,
  VOID,
  TRIGGER,
  RECORD,
  ANY,
  ANYELEMENT,
  ANYNONARRAY,
  ANYENUM,
  ANYARRAY,
  ANYCOMPATIBLE,
  ANYCOMPATIBLEARRAY,
  ANYCOMPATIBLENONARRAY,
];
