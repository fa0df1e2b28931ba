/** The parenthesized options of COPY, EXPLAIN and VACUUM. */
import { SqlError, SqlState } from '@minisql/errors';
import type { Option } from '@minisql/parser';

export function optionError({ span }: Option, message: string): SqlError {
  return new SqlError(SqlState.syntaxError, message, { span });
}

export function flagOf(option: Option): boolean {
  const word = option.value === null ? 'true' : String(option.value).toLowerCase();
  if (['true', 'on', '1'].includes(word)) return true;
  if (['false', 'off', '0'].includes(word)) return false;
  throw optionError(option, `${option.name} requires a Boolean value`);
}

export function textOf(option: Option): string {
  if (typeof option.value === 'string') return option.value;
  throw optionError(option, `${option.name} requires a parameter`);
}
