import { Numeric, type Value } from '@minisql/types';
import { scaledToNumeric } from '../runtime/scaled.js';
import type { Program } from './program.js';

/**
 * A SQL value in generated code. Null is a separate flag, so that a number never has to be boxed. Both
 * parts are expressions without effects, and `value` may be evaluated only where `isNull` is false.
 */
export interface Operand {
  readonly value: string;
  /** Null where it never is. */
  readonly isNull: string | null;
  /** For a numeric whose scale is known: `value` is then its digits, or Infinity for NaN. */
  readonly scale?: number;
  /** Of a constant with a `scale`: its ready-made `Numeric`. */
  readonly numeric?: string;
}

export const NULL: Operand = { value: 'null', isNull: 'true' };

export const notNull = (value: string): Operand => ({ value, isNull: null });

/** Code whose value is a `Value`, which may be null. */
export const nullable = (value: string): Operand => ({ value, isNull: `(${value} === null)` });

export function anyNull(operands: readonly Operand[]): string | null {
  const flags = operands.flatMap(({ isNull }) => isNull ?? []);
  return flags.length <= 1 ? (flags.at(0) ?? null) : `(${flags.join(' || ')})`;
}

export const isTrue = ({ value, isNull }: Operand): string => (isNull ? `(!${isNull} && ${value})` : value);

/** Gives up the known scale, for code that takes a `Numeric`. */
export function unscaled(program: Program, { value, isNull, scale, numeric }: Operand): Operand {
  if (scale === undefined) return { value, isNull };
  return { value: numeric ?? program.call(scaledToNumeric, value, String(scale)), isNull };
}

/** The value, or null, as it is held: scaled digits stay so. */
export const orNull = ({ value, isNull }: Operand): string =>
  isNull === null || isNull === `(${value} === null)` ? value : `(${isNull} ? null : ${value})`;

/** Code for the `Value`. */
export const boxed = (program: Program, operand: Operand): string => orNull(unscaled(program, operand));

const isAtomic = (code: string): boolean => /^(\w+|\(-?\d+\))$/.test(code);

/** Evaluates an operand into variables, so that it can be used more than once. */
export function pinned(program: Program, operand: Operand): Operand {
  if (isAtomic(operand.value)) return operand;
  const isNull = operand.isNull && program.define('n', operand.isNull);
  return {
    ...operand,
    isNull,
    value: program.define('v', isNull ? `${isNull} ? 0 : ${operand.value}` : operand.value),
  };
}

export function constantOperand(program: Program, value: Value): Operand {
  if (value === null) return NULL;
  const isScaled = value instanceof Numeric && Number.isSafeInteger(value.digits);
  if (!isScaled) return notNull(program.literal(value));
  return {
    value: program.literal(value.digits),
    isNull: null,
    scale: value.scale,
    numeric: program.constant(value),
  };
}
