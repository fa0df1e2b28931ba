/** Between SQL values and the JavaScript values of parameters and results. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { BYTEA } from '../bytea/index.js';
import { stringifyParameter } from '../json/js.js';
import type { SqlType, ValueContext } from '../sql-type.js';
import type { Value } from '../value.js';

export function valueToJs(type: SqlType, value: Value, context: ValueContext): unknown {
  return value === null || type.toJs === undefined ? value : type.toJs(value, context);
}

/** What the type does not read directly is read from its text, as if node-postgres had sent it. */
export function valueFromJs(type: SqlType, parameter: unknown, context: ValueContext): Value {
  if (parameter === null) return null;
  return type.fromJs?.(parameter, context) ?? type.parse(parameterText(parameter, context), context);
}

function parameterText(parameter: unknown, context: ValueContext): string {
  switch (typeof parameter) {
    case 'string':
    case 'number':
    case 'bigint':
    case 'boolean':
      return String(parameter);
    case 'object':
      if (parameter instanceof Date) return dateText(parameter);
      if (parameter instanceof Uint8Array) return BYTEA.format(parameter, context);
      return stringifyParameter(parameter);
    case 'undefined':
      throw new SqlError(SqlState.invalidParameterValue, 'a parameter is undefined', {
        hint: 'Pass null for SQL NULL.',
      });
    default:
      throw invalidParameter(`a parameter cannot be a ${typeof parameter}`);
  }
}

function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) {
    throw new SqlError(SqlState.invalidDatetimeFormat, 'a parameter is an invalid Date');
  }
  return date.toISOString();
}
