import { filter } from '../../plan/build.js';
import { columnsUsedBy, outputsOf, overlaps } from '../../plan/columns.js';
import type { Expr } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/volatility.js';
import { partition } from '../conditions.js';
import type { PlanRule } from '../rule.js';

const ignores =
  (side: Plan) =>
  (condition: Expr): boolean =>
    !isVolatile(condition) && !overlaps(columnsUsedBy(condition), outputsOf(side));

/** A join's condition on one side alone filters that side, unless the join must keep all its rows. */
export const pushJoinConditions: PlanRule = {
  name: 'push-join-conditions',
  rewrite(plan) {
    if (plan.kind !== 'join' || plan.type === 'full') return null;
    const [onLeft, rest] = partition(
      plan.conditions,
      (each) => plan.type === 'inner' && ignores(plan.right)(each),
    );
    const [onRight, conditions] = partition(rest, ignores(plan.left));
    if (conditions.length === plan.conditions.length) return null;
    return { ...plan, left: filter(plan.left, onLeft), right: filter(plan.right, onRight), conditions };
  },
};
