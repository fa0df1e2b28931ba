/** Arithmetic on numerics of known scale, which stays in doubles until a result is no longer exact. */
import { powerOfTen } from '@minisql/types';
import { exactArithmetic, type ScaledOperator } from '../runtime/scaled.js';
import { anyNull, notNull, type Operand, pinned } from './operand.js';
import type { Program } from './program.js';

const LARGEST_SCALE = 30;

/** Code that tests whether a result in doubles is an exact integer. */
export const isExact = (result: string): string => `Math.abs(${result}) <= ${Number.MAX_SAFE_INTEGER}`;

function apply(
  program: Program,
  operator: ScaledOperator,
  first: Operand,
  second: Operand,
  scale: number,
): Operand {
  const [left, right] = [pinned(program, first), pinned(program, second)];
  const isNull = anyNull([left, right]);
  const quick = `${left.value} ${operator} ${right.value}`;
  const isQuick = `typeof ${left.value} === 'number' && typeof ${right.value} === 'number' && ${isExact(quick)}`;
  const value = `(${isQuick} ? ${quick} : ${program.call(exactArithmetic[operator], left.value, right.value)})`;
  return pinned(program, { value, isNull, scale });
}

function rescaled(program: Program, operand: Operand, scale: number): Operand {
  const shift = scale - (operand.scale ?? 0);
  return shift === 0
    ? operand
    : apply(program, '*', operand, notNull(program.constant(powerOfTen(shift))), scale);
}

/** Gives null unless both scales are known. */
export function atCommonScale(program: Program, left: Operand, right: Operand): [Operand, Operand] | null {
  if (left.scale === undefined || right.scale === undefined) return null;
  const scale = Math.max(left.scale, right.scale);
  return scale > LARGEST_SCALE ? null : [rescaled(program, left, scale), rescaled(program, right, scale)];
}

/** Gives null where the general numeric code is needed. */
export function scaledOperation(
  program: Program,
  operator: string,
  left: Operand,
  right: Operand,
): Operand | null {
  if (left.scale === undefined || right.scale === undefined || left.scale + right.scale > LARGEST_SCALE)
    return null;
  if (operator === '*') return apply(program, operator, left, right, left.scale + right.scale);
  const aligned = operator === '+' || operator === '-' ? atCommonScale(program, left, right) : null;
  return aligned && apply(program, operator as ScaledOperator, ...aligned, Math.max(left.scale, right.scale));
}
