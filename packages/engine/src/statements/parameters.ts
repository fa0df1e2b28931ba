import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import type { Variables } from '@minisql/planner/internal';
import { type SqlType, type Value, type ValueContext, valueFromJs } from '@minisql/types';
import { MAX_PARAMETERS } from '../limits.js';

/** What `$1` and so on stand for. Their values are read only once the statement has settled their types. */
export interface Parameters {
  /** Those that are known. The others are inferred. Without this, a `$1` is an error. */
  readonly types?: readonly (SqlType | undefined)[];
  /** The names by which a function's statement refers to its parameters. */
  readonly variables?: Variables;
  valuesFor(types: readonly SqlType[], context: ValueContext): readonly Value[];
}

const NONE: readonly never[] = [];

export const NO_PARAMETERS: Parameters = { valuesFor: () => NONE };

class JsParameters implements Parameters {
  readonly types = NONE;

  constructor(private readonly given: readonly unknown[]) {}

  valuesFor(types: readonly SqlType[], context: ValueContext): Value[] {
    const { given } = this;
    if (given.length !== types.length) {
      const message = `${given.length} parameters were given, but the statement takes ${types.length}`;
      throw new SqlError(SqlState.protocolViolation, message);
    }
    const values: Value[] = new Array(given.length);
    for (let index = 0; index < given.length; index++)
      values[index] = valueFromJs(types[index], given[index], context);
    return values;
  }
}

export function parametersFromJs(given: readonly unknown[] | undefined): Parameters {
  if (given === undefined || given === null) return NO_PARAMETERS;
  if (!Array.isArray(given)) throw invalidParameter('parameters must be given as an array');
  if (given.length > MAX_PARAMETERS) {
    throw new SqlError(
      SqlState.programLimitExceeded,
      `a statement can have at most ${MAX_PARAMETERS} parameters`,
    );
  }
  return given.length === 0 ? NO_PARAMETERS : new JsParameters(given);
}

export function typedParameters(types: readonly SqlType[], values: readonly Value[]): Parameters {
  return { types, valuesFor: () => values };
}
