import {
  compareValues,
  DATE,
  type Datum,
  FLOAT8,
  findCast,
  INT2,
  INT4,
  INT8,
  NUMERIC,
  type SqlType,
  TIMESTAMP,
  type ValueContext,
} from '@minisql/types';
import { constant } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import type { ExprRule } from '../rule.js';

/** The casts that keep order and never make two values one. */
const LOSSLESS: ReadonlyMap<SqlType, readonly SqlType[]> = new Map<SqlType, readonly SqlType[]>([
  [INT2, [NUMERIC, FLOAT8]],
  [INT4, [NUMERIC, FLOAT8]],
  [INT8, [NUMERIC]],
  [DATE, [TIMESTAMP]],
]);

function converted(value: Datum, from: SqlType, to: SqlType, context: ValueContext): Datum {
  return findCast(from, to)?.convert?.(value, context) ?? value;
}

/** The operands of `cast(x) ? constant` in x's own type, if the constant has an exact twin there. */
function narrowed(widened: Expr, other: Expr, context: ValueContext): [Expr, Expr] | null {
  if (widened.kind !== 'cast' || widened.modifier >= 0 || other.kind !== 'constant' || other.value === null)
    return null;
  const narrow = widened.operand.type;
  if (!LOSSLESS.get(narrow)?.includes(widened.type)) return null;
  try {
    const twin = converted(other.value, widened.type, narrow, context);
    const isExact = compareValues(converted(twin, narrow, widened.type, context), other.value) === 0;
    return isExact ? [widened.operand, constant(narrow, twin)] : null;
  } catch {
    return null; // The constant is outside the narrow type's range.
  }
}

/** Converts the constant once instead of the column for each row, so that indexes and chunk bounds apply. */
export const unwrapCasts: ExprRule = {
  name: 'unwrap-casts',
  rewrite(expr, context) {
    if (expr.kind !== 'compare') return null;
    const sides =
      narrowed(expr.left, expr.right, context) ?? narrowed(expr.right, expr.left, context)?.reverse();
    return sides ? { ...expr, left: sides[0], right: sides[1] } : null;
  },
};
