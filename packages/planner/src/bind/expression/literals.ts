import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import {
  DATE,
  INT4,
  INT8,
  NAME,
  NUMERIC,
  parseNumeric,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  toInteger,
  UNKNOWN,
} from '@minisql/types';
import type { Expr } from '../../plan/expression.js';
import { errorAt, locatedAt } from '../errors.js';
import type { Scope } from '../scope.js';
import { coerce } from '../types/coerce.js';
import { builtinCall } from './resolve-call.js';

const MOST_PARAMETERS = 65535;

/** A whole number is an integer if it fits, then a bigint. Anything else is numeric. */
export function bindNumber({ text, span }: Extract<ast.Literal, { kind: 'number' }>): Expr {
  if (/^-?\d{1,19}$/.test(text)) {
    const small = Number(text);
    if ((small | 0) === small) return { kind: 'constant', type: INT4, span, value: small | 0 };
    const large = BigInt(text);
    if (BigInt.asIntN(64, large) === large)
      return { kind: 'constant', type: INT8, span, value: toInteger(large) };
  }
  return { kind: 'constant', type: NUMERIC, span, value: locatedAt(span, () => parseNumeric(text)) };
}

export function bindParameter(node: ast.Parameter, { binder }: Scope): Expr {
  const { number, span } = node;
  const { parameterTypes, environment } = binder;
  const variable = environment.variables?.find([`$${number}`]);
  if (variable) {
    parameterTypes[variable.index] = variable.type;
    return { kind: 'parameter', type: variable.type, span, index: variable.index };
  }
  const index = number - 1;
  const exists = environment.parameterTypes !== undefined && number >= 1 && number <= MOST_PARAMETERS;
  if (!exists) throw errorAt(SqlState.undefinedParameter, `there is no parameter $${number}`, span);
  if (index >= parameterTypes.length) parameterTypes.length = number;
  if (!parameterTypes[index]) binder.untypedParameters.set(span.start, node);
  return { kind: 'parameter', type: parameterTypes[index] ?? UNKNOWN, span, index };
}

const CLOCK_TYPES: Partial<Record<ast.ValueFunctionName, SqlType>> = {
  current_date: DATE,
  current_time: TIMETZ,
  current_timestamp: TIMESTAMPTZ,
  localtime: TIME,
  localtimestamp: TIMESTAMP,
};

const SESSION_FUNCTIONS: Partial<Record<ast.ValueFunctionName, string>> = {
  current_role: 'current_user',
  user: 'current_user',
  current_catalog: 'current_database',
};

export function bindValueFunction({ name, precision, span }: ast.ValueFunction, scope: Scope): Expr {
  const type = CLOCK_TYPES[name] ?? NAME;
  const call = builtinCall(type === NAME ? (SESSION_FUNCTIONS[name] ?? name) : 'now', [], span, scope);
  const modifier = precision === null ? undefined : type.modifier?.encode([precision]);
  const value = coerce(call, type, 'explicit', scope, modifier);
  const keyword = name.toUpperCase() + (precision === null ? '' : `(${precision})`);
  return { ...value, keyword };
}
