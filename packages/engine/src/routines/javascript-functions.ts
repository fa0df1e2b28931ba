/** An application's own functions. They stand beside the built-in ones, and so are in no catalog or file. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import type { Call, ScalarFunction, SqlFunction } from '@minisql/functions';
import { parseTypeName } from '@minisql/parser';
import { type Builtins, type Environment, resolveType } from '@minisql/planner/internal';
import { awaited, type SqlType, type Task, type Value, VOID, valueFromJs, valueToJs } from '@minisql/types';

export interface FunctionSignature {
  /** SQL types, such as `'text'` or `'integer[]'`. */
  parameters?: readonly string[];
  returns: string;
  /** Makes the result null, without a call, when any argument is null. */
  strict?: boolean;
}

/** It takes and gives the JavaScript values that results and parameters have, and may give a promise. */
export type JavaScriptFunction = (...args: never[]) => unknown;

function typeNamed(text: unknown, environment: Environment): SqlType {
  if (typeof text !== 'string') throw invalidParameter('the types of a function must be given as strings');
  const { type, modifier } = resolveType(parseTypeName(text), environment);
  // A user's type can change or go, which a function outside the catalog would not follow.
  const isBuiltIn = environment.catalog.typeOwner((type.element ?? type).oid) === undefined;
  if (isBuiltIn && modifier < 0 && (type.category !== 'P' || type === VOID)) return type;
  throw new SqlError(SqlState.featureNotSupported, `a JavaScript function cannot use type ${text}`, {
    hint: 'Use a built-in type without a length or precision, such as text, numeric or jsonb.',
  });
}

/** The error is the function's own even if it is a `SqlError`, which may be from another database. */
function failureOf(name: string, thrown: unknown): SqlError {
  const code = thrown instanceof SqlError ? thrown.code : SqlState.externalRoutineException;
  const error = new SqlError(code, thrown instanceof Error ? thrown.message : String(thrown), {
    where: `JavaScript function ${name}`,
  });
  error.cause = thrown;
  return error;
}

export function functionOfCode(
  name: string,
  signature: FunctionSignature,
  code: JavaScriptFunction,
  environment: Environment,
): ScalarFunction {
  if (typeof name !== 'string' || !/^[a-z_][a-z0-9_]{0,62}$/.test(name)) {
    throw invalidParameter(
      'the name of a function must be up to 63 lower-case letters, digits and underscores',
    );
  }
  if (typeof code !== 'function') throw invalidParameter(`the code of function ${name} must be a function`);
  const { parameters: written = [], returns: result, strict = false } = signature ?? {};
  if (!Array.isArray(written))
    throw invalidParameter(`the parameters of function ${name} must be given as an array`);
  const parameters = written.map((text) => typeNamed(text, environment));
  const returns = typeNamed(result, environment);
  function* runTask({ context }: Call, ...args: unknown[]): Task<Value> {
    let value: unknown;
    try {
      value = code(
        ...(parameters.map((type, index) => valueToJs(type, args[index] as Value, context)) as never[]),
      );
    } catch (thrown) {
      throw failureOf(name, thrown);
    }
    if (typeof (value as PromiseLike<unknown> | null)?.then === 'function') {
      value = yield* awaited(
        Promise.resolve(value).catch((thrown) => Promise.reject(failureOf(name, thrown))),
      );
    }
    return returns === VOID ? '' : valueFromJs(returns, value ?? null, context);
  }
  return { kind: 'scalar', name, parameters, returns, strict, volatility: 'volatile', runTask };
}

/** The function hides any other of its name and parameter types. */
export function withFunction(builtins: Builtins, added: SqlFunction): Builtins {
  const isHidden = ({ parameters }: SqlFunction): boolean =>
    parameters.length === added.parameters.length &&
    parameters.every((type, index) => type === added.parameters[index]);
  const overloads = [added, ...builtins.functionsNamed(added.name).filter((each) => !isHidden(each))];
  return {
    ...builtins,
    functionsNamed: (name) => (name === added.name ? overloads : builtins.functionsNamed(name)),
  };
}
