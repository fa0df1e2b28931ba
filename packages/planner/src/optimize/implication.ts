/** Proves that a partial index's predicate follows from a statement's conditions. It may miss a proof. */
import { comparatorFor, comparisonHolds } from '@minisql/functions';
import { columnsUsedBy } from '../plan/columns.js';
import { sameExpr } from '../plan/equality.js';
import type { Expr } from '../plan/expression.js';
import { rejectsNulls, unlabelled } from './conditions.js';

/** `x > 5` gives `x > 0`, and `x = 5` gives `x <> 0`. */
function narrows(known: Expr, required: Expr): boolean {
  if (known.kind !== 'compare' || required.kind !== 'compare' || !sameExpr(known.left, required.left))
    return false;
  const [ours, theirs] = [unlabelled(known.right), unlabelled(required.right)];
  if (ours.kind !== 'constant' || theirs.kind !== 'constant' || ours.value === null || theirs.value === null)
    return false;
  const order = comparatorFor(known.left.type)(ours.value, theirs.value);
  const holds = comparisonHolds[required.operator];
  // Every way in which a value that meets the known condition can compare with the required bound.
  return [-1, 0, 1].filter(comparisonHolds[known.operator]).every((side) => {
    const isBetweenOrBeyond = side * order < 0;
    return isBetweenOrBeyond ? [-1, 0, 1].every(holds) : holds(side || order);
  });
}

export function implies(conditions: readonly Expr[], required: Expr): boolean {
  if (conditions.some((each) => sameExpr(each, required) || narrows(each, required))) return true;
  if (required.kind === 'or') return required.operands.some((each) => implies(conditions, each));
  if (required.kind !== 'isNull' || !required.negated || required.operand.kind !== 'column') return false;
  return conditions.some((each) => rejectsNulls(each, columnsUsedBy(required)));
}
