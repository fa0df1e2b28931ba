/** Arguments for which a function has no value. double precision and numeric refuse the same ones. */
import { SqlError, SqlState } from '@minisql/errors';

export function checkSquareRoot(sign: number): void {
  if (sign < 0) throw invalidPower('cannot take square root of a negative number');
}

export function checkLogarithm(sign: number): void {
  if (sign > 0 || Number.isNaN(sign)) return;
  const argument = sign === 0 ? 'zero' : 'a negative number';
  throw new SqlError(SqlState.invalidArgumentForLogarithm, `cannot take logarithm of ${argument}`);
}

export function checkPower(baseSign: number, exponentSign: number, isFractional: boolean): void {
  if (baseSign === 0 && exponentSign < 0) throw invalidPower('zero raised to a negative power is undefined');
  if (baseSign < 0 && isFractional) {
    throw invalidPower('a negative number raised to a non-integer power yields a complex result');
  }
}

function invalidPower(message: string): SqlError {
  return new SqlError(SqlState.invalidArgumentForPowerFunction, message);
}
