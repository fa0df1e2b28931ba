/** Functions that plans use and SQL cannot name. */
import { SqlError, SqlState } from '@minisql/errors';
import { defineScalar, type ScalarFunction } from '@minisql/functions';
import {
  ANYELEMENT,
  BOOLEAN,
  byteToChar,
  CHAR,
  encodeUtf8,
  INT4,
  type Jsonb,
  NAME,
  type SqlArray,
  type SqlRecord,
  type Value,
  withArrayElement,
  withArraySlice,
  withJsonbAt,
} from '@minisql/types';
import type { Subscript } from '../plan/expression.js';

export const identityFunction: ScalarFunction = defineScalar({
  name: 'value_of',
  parameters: [ANYELEMENT],
  returns: ANYELEMENT,
  run: (value) => value,
});

/** Takes a container, the value to put into it, and the subscripts that say where. */
function assigner(
  name: string,
  assign: (container: Value, value: Value, subscripts: readonly Value[]) => Value,
): ScalarFunction {
  return defineScalar({
    name,
    parameters: [ANYELEMENT, ANYELEMENT],
    variadic: ANYELEMENT,
    returns: ANYELEMENT,
    strict: false,
    run(container, value, subscripts) {
      if (subscripts === null || subscripts.includes(null)) {
        throw new SqlError(SqlState.nullValueNotAllowed, 'subscript in assignment must not be null');
      }
      return assign(container, value, subscripts);
    },
  });
}

export const assignElement: ScalarFunction = assigner('assign_element', (array, value, subscripts) =>
  withArrayElement(array as SqlArray | null, subscripts as number[], value),
);

export const assignJsonb: ScalarFunction = assigner('assign_jsonb', (root, value, path) =>
  withJsonbAt(root as Jsonb | null, path as (string | number)[], value as Jsonb | null),
);

/** Its subscripts are those of the slice that were not left out. */
export function assignSlice(shape: readonly Subscript[]): ScalarFunction {
  return assigner('assign_slice', (array, source, subscripts) => {
    if (source === null) return array;
    const given = [...subscripts] as number[];
    const take = (written: Subscript['lower']): number | null => (written ? (given.shift() ?? null) : null);
    const bounds = shape.map(({ lower, upper }) => ({ lower: take(lower), upper: take(upper) }));
    return withArraySlice(array as SqlArray | null, bounds, source as SqlArray);
  });
}

export function assignField(index: number, fieldCount: number): ScalarFunction {
  return assigner('assign_field', (record, value) =>
    ((record as SqlRecord | null) ?? new Array<Value>(fieldCount).fill(null)).with(index, value),
  );
}

/** Is true if its argument is, and fails otherwise. It is volatile so that no rule moves or drops it. */
export function checkOptionOf(view: string): ScalarFunction {
  return defineScalar({
    name: 'check_option',
    parameters: [BOOLEAN],
    returns: BOOLEAN,
    strict: false,
    volatility: 'volatile',
    run(isVisible) {
      if (isVisible) return true;
      throw new SqlError(
        SqlState.withCheckOptionViolation,
        `new row violates check option for view "${view}"`,
      );
    },
  });
}

/** A name can be subscripted from 0, as the bytes that PostgreSQL keeps it in. pg_dump does so. */
export const byteOfName: ScalarFunction = defineScalar({
  name: 'byte_of_name',
  parameters: [NAME, INT4],
  returns: CHAR,
  run: (name, position) =>
    position < 0 || position >= NAME.size ? null : byteToChar(encodeUtf8(name)[position] ?? 0),
});
