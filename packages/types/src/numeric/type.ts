import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { absoluteInteger, powerOfTen, toInteger } from '../integer/index.js';
import type { ModifierRules, SqlType } from '../sql-type.js';
import { Numeric } from '../value.js';
import { isFiniteNumeric, makeNumeric, roundNumeric } from './arithmetic.js';
import { numericFromBinary, numericToBinary } from './binary.js';
import { formatNumeric, parseNumeric } from './text.js';

export type NumericPrecision = Readonly<{ precision: number; scale: number }>;

const MAX_PRECISION = 1000;
/** After this offset, a modifier has the precision in its upper half and a signed scale in its low 11 bits. */
const MODIFIER_OFFSET = 4;

export function numericPrecision(modifier: number): NumericPrecision | null {
  if (modifier < MODIFIER_OFFSET) return null;
  const bits = modifier - MODIFIER_OFFSET;
  return { precision: bits >> 16, scale: (bits << 21) >> 21 };
}

function fieldOverflow({ precision, scale }: NumericPrecision, value: Numeric): SqlError {
  const bound = precision === scale ? '1' : `10^${precision - scale}`;
  const rule = isFiniteNumeric(value)
    ? `must round to an absolute value less than ${bound}`
    : 'cannot hold an infinite value';
  return new SqlError(SqlState.numericValueOutOfRange, 'numeric field overflow', {
    detail: `A field with precision ${precision}, scale ${scale} ${rule}.`,
  });
}

const precisionRules: ModifierRules<Numeric> = {
  encode([precision, scale = 0, ...rest]) {
    if (precision === undefined || rest.length > 0) throw invalidParameter('invalid NUMERIC type modifier');
    if (precision < 1 || precision > MAX_PRECISION) {
      throw invalidParameter(`NUMERIC precision ${precision} must be between 1 and ${MAX_PRECISION}`);
    }
    if (Math.abs(scale) > MAX_PRECISION) {
      throw invalidParameter(`NUMERIC scale ${scale} must be between -${MAX_PRECISION} and ${MAX_PRECISION}`);
    }
    return ((precision << 16) | (scale & 0x7ff)) + MODIFIER_OFFSET;
  },
  describe(modifier) {
    const field = numericPrecision(modifier);
    return field === null ? 'numeric' : `numeric(${field.precision},${field.scale})`;
  },
  apply(value, modifier) {
    const field = numericPrecision(modifier);
    if (field === null) return value;
    const rounded = roundNumeric(value, field.scale);
    const bound = powerOfTen(field.precision - field.scale + Math.max(field.scale, 0));
    if (absoluteInteger(rounded.digits) >= bound) throw fieldOverflow(field, value);
    return rounded;
  },
};

export const NUMERIC: SqlType<Numeric> = {
  oid: 1700,
  arrayOid: 1231,
  name: 'numeric',
  displayName: 'numeric',
  category: 'N',
  size: -1,
  layout: 'object',
  ordering: 'general',
  modifier: precisionRules,
  parse: parseNumeric,
  format: formatNumeric,
  toJs: formatNumeric,
  fromJs(parameter) {
    if (typeof parameter === 'bigint') return makeNumeric(toInteger(parameter), 0);
    if (typeof parameter !== 'number') return undefined;
    return Number.isSafeInteger(parameter) ? new Numeric(parameter + 0, 0) : parseNumeric(String(parameter));
  },
  toBinary: numericToBinary,
  fromBinary: numericFromBinary,
};
