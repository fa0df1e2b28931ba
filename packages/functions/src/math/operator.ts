/** What the number types share in how their operators are declared. */
import type { Datum, SqlType } from '@minisql/types';
import { defineScalar, type ScalarFunction } from '../definition.js';

/** The JavaScript that stands in for a binary operator. `fallback` calls its checked code. */
export type BinaryTemplate = (left: string, right: string, fallback: string) => string;

/** A function from a type to the same type. */
export function unary<T extends Datum>(
  name: string,
  type: SqlType<T>,
  run: (value: T) => T,
  template?: (value: string, fallback: string) => string,
): ScalarFunction {
  const entry = defineScalar({ name, parameters: [type as SqlType], returns: type, neverNull: true });
  return {
    ...entry,
    run,
    inline: template && (([value = ''], fallback) => `(${template(value, fallback)})`),
  };
}

export function unaryPlus(type: SqlType): ScalarFunction {
  return unary(
    '+',
    type,
    (value) => value,
    (value) => value,
  );
}

export function binary<Left extends Datum, Right extends Datum, Result extends Datum>(
  name: string,
  [left, right, returns]: readonly [SqlType<Left>, SqlType<Right>, SqlType<Result>],
  run: (left: Left, right: Right) => NoInfer<Result>,
  template?: BinaryTemplate,
): ScalarFunction {
  const entry = defineScalar({ name, parameters: [left, right], returns, neverNull: true });
  return {
    ...entry,
    run,
    inline: template && (([first = '', second = ''], fallback) => `(${template(first, second, fallback)})`),
  };
}

/** The same function under further names. */
export function alsoNamed(entry: ScalarFunction, ...names: readonly string[]): ScalarFunction[] {
  return [entry, ...names.map((name) => ({ ...entry, name }))];
}
