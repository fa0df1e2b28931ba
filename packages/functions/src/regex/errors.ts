import { SqlError, SqlState } from '@minisql/errors';

export function invalidRegex(reason: string): SqlError {
  return new SqlError(SqlState.invalidRegularExpression, `invalid regular expression: ${reason}`);
}

export function regexTooComplex(): SqlError {
  return new SqlError(SqlState.programLimitExceeded, 'regular expression is too complex');
}
