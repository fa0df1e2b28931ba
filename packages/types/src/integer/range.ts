import { SqlError, SqlState } from '@minisql/errors';
import type { Integer } from '../value.js';

export interface IntegerRange {
  readonly typeName: string;
  readonly least: Integer;
  readonly greatest: Integer;
}

export const INT2_RANGE: IntegerRange = { typeName: 'smallint', least: -32768, greatest: 32767 };
export const INT4_RANGE: IntegerRange = { typeName: 'integer', least: -2147483648, greatest: 2147483647 };
export const INT8_RANGE: IntegerRange = { typeName: 'bigint', least: -(2n ** 63n), greatest: 2n ** 63n - 1n };
export const OID_RANGE: IntegerRange = { typeName: 'OID', least: 0, greatest: 4294967295 };

export function integerOutOfRange(typeName: string): SqlError {
  return new SqlError(SqlState.numericValueOutOfRange, `${typeName} out of range`);
}

export function divisionByZero(): SqlError {
  return new SqlError(SqlState.divisionByZero, 'division by zero');
}

export function isInRange(value: Integer, range: IntegerRange): boolean {
  return value >= range.least && value <= range.greatest;
}

export function checkRange(value: Integer, range: IntegerRange): Integer {
  if (isInRange(value, range)) return value;
  throw integerOutOfRange(range.typeName);
}

export function checkInt2(value: Integer): number {
  return Number(checkRange(value, INT2_RANGE));
}

export function checkInt4(value: Integer): number {
  if (typeof value === 'number' && (value | 0) === value) return value;
  throw integerOutOfRange(INT4_RANGE.typeName);
}

export function checkInt8(value: Integer): Integer {
  return typeof value === 'number' ? value : checkRange(value, INT8_RANGE);
}
