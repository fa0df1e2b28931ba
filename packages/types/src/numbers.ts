/** The number types as a family, with the casts among them. */
import { SqlError, SqlState } from '@minisql/errors';
import { BOOLEAN } from './boolean/index.js';
import {
  checkFloat,
  FLOAT4,
  FLOAT4_DIGITS,
  FLOAT8,
  FLOAT8_DIGITS,
  parseFloat4,
  parseFloat8,
  roundHalfEven,
  toSignificantDigits,
} from './float/index.js';
import {
  checkInt2,
  checkInt4,
  checkInt8,
  checkRange,
  INT2,
  INT4,
  INT8,
  integerOutOfRange,
  OID,
  OID_RANGE,
  toInteger,
  U8,
  U32,
} from './integer/index.js';
import {
  formatNumeric,
  isFiniteNumeric,
  NUMERIC,
  numericToFloat,
  parseNumeric,
  roundNumeric,
  trimNumeric,
} from './numeric/index.js';
import { type Cast, type CastContext, defineCast, type SqlType } from './sql-type.js';
import { type Datum, type Integer, Numeric } from './value.js';

/** Keeps only as many significant digits as the float's type is sure of. */
export function floatToNumeric(value: number, digits: number = FLOAT8_DIGITS): Numeric {
  if (!Number.isFinite(value)) return new Numeric(value, 0);
  return trimNumeric(parseNumeric(toSignificantDigits(value, digits)));
}

function floatToInteger(value: number, target: SqlType): Integer {
  if (!Number.isFinite(value)) throw integerOutOfRange(target.displayName);
  const rounded = roundHalfEven(value) + 0;
  return Number.isSafeInteger(rounded) ? rounded : toInteger(BigInt(rounded));
}

function numericToInteger(value: Numeric, target: SqlType): Integer {
  if (isFiniteNumeric(value)) return roundNumeric(value, 0).digits;
  const special = Number.isNaN(value.digits) ? 'NaN' : 'infinity';
  throw new SqlError(SqlState.featureNotSupported, `cannot convert ${special} to ${target.displayName}`);
}

function numericToDouble(value: Numeric): number {
  const nearest = numericToFloat(value);
  // Reading the text tells a true zero or infinity from a value that is out of range.
  const isDoubtful = !Number.isFinite(nearest) || (nearest === 0 && value.digits !== 0);
  return isDoubtful ? parseFloat8(formatNumeric(value)) : nearest;
}

function cast<From extends Datum, To extends Datum>(
  source: SqlType<From>,
  target: SqlType<To>,
  context: CastContext,
  convert?: (value: From) => NoInfer<To>,
): Cast {
  return defineCast({ source, target, context, convert });
}

function integerCasts<T extends Integer>(type: SqlType<T>, check: (value: Integer) => T): Cast[] {
  return [
    cast(type, FLOAT4, 'implicit', (value) => Math.fround(Number(value))),
    cast(type, NUMERIC, 'implicit', (value) => new Numeric(value, 0)),
    cast(FLOAT4, type, 'assignment', (value) => check(floatToInteger(value, type))),
    cast(FLOAT8, type, 'assignment', (value) => check(floatToInteger(value, type))),
    cast(NUMERIC, type, 'assignment', (value) => check(numericToInteger(value, type))),
  ];
}

export const numberTypes: readonly SqlType[] = [INT2, INT4, INT8, OID, FLOAT4, FLOAT8, NUMERIC, U32, U8];

export const numberCasts: readonly Cast[] = [
  ...integerCasts(INT2, checkInt2),
  ...integerCasts(INT4, checkInt4),
  ...integerCasts(INT8, checkInt8),
  cast(INT2, INT4, 'implicit'),
  cast(INT2, INT8, 'implicit'),
  cast(INT2, FLOAT8, 'implicit'),
  cast(INT2, OID, 'implicit', (value) => value >>> 0),
  cast(INT4, INT2, 'assignment', checkInt2),
  cast(INT4, INT8, 'implicit'),
  cast(INT4, FLOAT8, 'implicit'),
  cast(INT4, OID, 'implicit', (value) => value >>> 0),
  cast(INT4, BOOLEAN, 'explicit', (value) => value !== 0),
  cast(INT8, INT2, 'assignment', checkInt2),
  cast(INT8, INT4, 'assignment', checkInt4),
  cast(INT8, FLOAT8, 'implicit', (value) => Number(value)),
  cast(INT8, OID, 'implicit', (value) => Number(checkRange(value, OID_RANGE))),
  cast(OID, INT4, 'assignment', (value) => value | 0),
  cast(OID, INT8, 'assignment'),
  cast(BOOLEAN, INT4, 'explicit', (value) => (value ? 1 : 0)),
  cast(FLOAT4, FLOAT8, 'implicit'),
  cast(FLOAT4, NUMERIC, 'assignment', (value) => floatToNumeric(value, FLOAT4_DIGITS)),
  cast(FLOAT8, FLOAT4, 'assignment', (value) =>
    checkFloat(Math.fround(value), !Number.isFinite(value), value === 0),
  ),
  cast(FLOAT8, NUMERIC, 'assignment', (value) => floatToNumeric(value)),
  cast(NUMERIC, FLOAT4, 'implicit', (value) => parseFloat4(formatNumeric(value))),
  cast(NUMERIC, FLOAT8, 'implicit', numericToDouble),
];
