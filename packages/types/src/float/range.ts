import { SqlError, SqlState } from '@minisql/errors';

export function floatOverflow(): SqlError {
  return new SqlError(SqlState.numericValueOutOfRange, 'value out of range: overflow');
}

function floatUnderflow(): SqlError {
  return new SqlError(SqlState.numericValueOutOfRange, 'value out of range: underflow');
}

/** Refuses a result that became infinite or zero only because the type cannot hold it. */
export function checkFloat(result: number, mayBeInfinite: boolean, mayBeZero: boolean): number {
  if (!mayBeInfinite && Math.abs(result) === Infinity) throw floatOverflow();
  if (!mayBeZero && result === 0) throw floatUnderflow();
  return result;
}

export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}
