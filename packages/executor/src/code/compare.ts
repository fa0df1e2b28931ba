/** Code that compares two values of a type, in the cheapest way that the type allows. */
import type { Comparison } from '@minisql/functions';
import { compareText, compareValues, type Ordering, type SqlType } from '@minisql/types';
import { type Operand, pinned, unscaled } from './operand.js';
import type { Program } from './program.js';
import { atCommonScale } from './scaled-arithmetic.js';

const JS_OPERATORS: Readonly<Record<Comparison, string>> = {
  '=': '===',
  '<>': '!==',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};

/** A value in the form in which it is compared and hashed. */
export type Key = Operand & Readonly<{ ordering: Ordering; isInt32: boolean }>;

export function keyOf(program: Program, operand: Operand, type: SqlType): Key {
  const ordering = operand.scale === undefined ? type.ordering : 'native';
  const value = type.comparisonKey ? program.call(type.comparisonKey, operand.value) : operand.value;
  return {
    ...pinned(program, { ...operand, value }),
    ordering,
    isInt32: type.layout === 'int32' || type.layout === 'int16',
  };
}

/** A key whose form depends only on its type, to meet keys that were computed elsewhere. */
export const portableKeyOf = (program: Program, operand: Operand, type: SqlType): Key =>
  keyOf(program, unscaled(program, operand), type);

/** Both are variables or array reads, and neither is null. */
export function comparison(
  program: Program,
  ordering: Ordering,
  left: string,
  operator: Comparison,
  right: string,
): string {
  const plain = `(${left} ${JS_OPERATORS[operator]} ${right})`;
  if (ordering === 'native' || (ordering === 'text' && (operator === '=' || operator === '<>'))) return plain;
  const sign = program.call(ordering === 'text' ? compareText : compareValues, left, right);
  const general = `(${sign} ${JS_OPERATORS[operator]} 0)`;
  // In SQL, NaN equals itself and is greater than everything else.
  return ordering === 'float'
    ? `(${left} === ${left} && ${right} === ${right} ? ${plain} : ${general})`
    : general;
}

/** Code for a number with the sign of `left` minus `right`. */
export function order(program: Program, ordering: Ordering, left: string, right: string): string {
  if (ordering === 'native') return `(${left} < ${right} ? -1 : ${left} === ${right} ? 0 : 1)`;
  return program.call(ordering === 'text' ? compareText : compareValues, left, right);
}

/** Two operands of one type, as keys of one form. */
export function comparableKeys(program: Program, left: Operand, right: Operand, type: SqlType): [Key, Key] {
  const [a, b] = atCommonScale(program, left, right) ?? [unscaled(program, left), unscaled(program, right)];
  return [keyOf(program, a, type), keyOf(program, b, type)];
}

/** Equality under which two nulls are the same, as in grouping. */
export function notDistinct(program: Program, left: Key, right: Operand): string {
  const equal = comparison(program, left.ordering, left.value, '=', right.value);
  if (!left.isNull && !right.isNull) return equal;
  const [a, b] = [left.isNull ?? 'false', right.isNull ?? 'false'];
  return `(${a} ? ${b} : !${b} && ${equal})`;
}
