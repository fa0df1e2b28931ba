import { SqlError, SqlState } from '@minisql/errors';
import { invalidInput } from '../input-errors.js';
import type { SqlType } from '../sql-type.js';
import type { Integer } from '../value.js';
import { toInteger } from './arithmetic.js';
import { fixedWidth } from './fixed-width.js';
import { INT2_RANGE, INT4_RANGE, INT8_RANGE, type IntegerRange, isInRange, OID_RANGE } from './range.js';

const INTEGER_SYNTAX = /^[ \t-\r]*[+-]?\d+[ \t-\r]*$/;
const OID_INPUT_RANGE: IntegerRange = { ...OID_RANGE, typeName: 'oid', least: INT4_RANGE.least };

function valueOutOfRange(text: string, range: IntegerRange): SqlError {
  return new SqlError(
    SqlState.numericValueOutOfRange,
    `value "${text}" is out of range for type ${range.typeName}`,
  );
}

function parseInteger(text: string, range: IntegerRange): Integer {
  if (!INTEGER_SYNTAX.test(text)) throw invalidInput(range.typeName, text);
  const nearest = Number(text) + 0;
  const needsBigint = Number.isFinite(nearest) && !Number.isSafeInteger(nearest);
  const value = needsBigint ? BigInt(text) : nearest;
  if (!isInRange(value, range)) throw valueOutOfRange(text, range);
  return value;
}

/** What the integer types that always fit a `number` have in common. */
function narrowInteger(
  range: IntegerRange,
): Pick<SqlType<number>, 'category' | 'ordering' | 'parse' | 'format' | 'fromJs'> {
  return {
    category: 'N',
    ordering: 'native',
    parse: (text) => Number(parseInteger(text, range)),
    format: (value) => String(value),
    fromJs(parameter) {
      if (typeof parameter !== 'number' || !Number.isInteger(parameter)) return undefined;
      return isInRange(parameter, range) ? parameter + 0 : undefined;
    },
  };
}

export const INT2: SqlType<number> = {
  oid: 21,
  arrayOid: 1005,
  name: 'int2',
  layout: 'int16',
  ...narrowInteger(INT2_RANGE),
  ...fixedWidth(
    'smallint',
    2,
    (view) => view.getInt16(0),
    (view, value) => view.setInt16(0, value),
  ),
};

export const INT4: SqlType<number> = {
  oid: 23,
  arrayOid: 1007,
  name: 'int4',
  layout: 'int32',
  ...narrowInteger(INT4_RANGE),
  ...fixedWidth(
    'integer',
    4,
    (view) => view.getInt32(0),
    (view, value) => view.setInt32(0, value),
  ),
};

export const INT8: SqlType<Integer> = {
  oid: 20,
  arrayOid: 1016,
  name: 'int8',
  category: 'N',
  layout: 'float64',
  ordering: 'native',
  parse: (text) => parseInteger(text, INT8_RANGE),
  format: (value) => String(value),
  fromJs(parameter) {
    if (typeof parameter === 'bigint' && isInRange(parameter, INT8_RANGE)) return toInteger(parameter);
    return typeof parameter === 'number' && Number.isSafeInteger(parameter) ? parameter + 0 : undefined;
  },
  ...fixedWidth(
    'bigint',
    8,
    (view) => toInteger(view.getBigInt64(0)),
    (view, value) => view.setBigInt64(0, BigInt(value)),
  ),
};

export const OID: SqlType<number> = {
  oid: 26,
  arrayOid: 1028,
  name: 'oid',
  preferred: true,
  layout: 'float64',
  ...narrowInteger(OID_RANGE),
  // A negative integer is read as the OID with the same bits.
  parse: (text) => Number(parseInteger(text, OID_INPUT_RANGE)) >>> 0,
  ...fixedWidth(
    'oid',
    4,
    (view) => view.getUint32(0),
    (view, value) => view.setUint32(0, value),
  ),
};

function unsignedDomain<T extends Integer>(
  base: SqlType<T>,
  identity: Pick<SqlType, 'oid' | 'arrayOid' | 'name'>,
  greatest: number,
): SqlType<T> {
  const range: IntegerRange = { typeName: identity.name, least: 0, greatest };
  return {
    ...base,
    ...identity,
    displayName: identity.name,
    base,
    check(value) {
      if (!isInRange(value, range)) throw valueOutOfRange(String(value), range);
    },
  };
}

export const U32: SqlType<Integer> = unsignedDomain(
  INT8,
  { oid: 9900, arrayOid: 9901, name: 'u32' },
  4294967295,
);
export const U8: SqlType<number> = unsignedDomain(INT2, { oid: 9902, arrayOid: 9903, name: 'u8' }, 255);
