import { conjunctsOf, filter, TRUE } from '../../plan/build.js';
import { outerColumnsOf, outputsOf, overlaps } from '../../plan/columns.js';
import type { Expr, ExprOf } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/volatility.js';
import { restrictionOf } from '../conditions.js';
import type { PlanRule } from '../rule.js';

const isMembership = (condition: Expr): condition is ExprOf<'subquery'> =>
  condition.kind === 'subquery' && condition.mode === 'any' && !isVolatile(condition);

function rewriteMembership(input: Plan, membership: ExprOf<'subquery'>, others: readonly Expr[]): Plan {
  const tests = conjunctsOf(membership.value);
  const inner = outputsOf(membership.plan);
  const keys = tests.flatMap((test) => {
    const restriction = restrictionOf(test, inner);
    return restriction?.operator === '=' ? [restriction.subject] : [];
  });
  if (keys.length < tests.length || overlaps(outerColumnsOf(membership.plan), outputsOf(input))) {
    const exists: Expr = { ...membership, mode: 'exists', plan: filter(membership.plan, tests), value: TRUE };
    return filter(input, [...others, exists]);
  }
  const right: Plan = { kind: 'distinct', input: membership.plan, keys };
  return filter({ kind: 'join', type: 'inner', left: input, right, conditions: tests }, others);
}

/**
 * In a filter, null counts as false, so `x IN (subquery)` is a join with the subquery's distinct values,
 * and either side may drive it. A correlated one becomes EXISTS, with the test inside.
 */
export const joinSubqueries: PlanRule = {
  name: 'join-subqueries',
  rewrite(plan) {
    if (plan.kind !== 'filter') return null;
    const membership = plan.conditions.find(isMembership);
    if (!membership) return null;
    const others = plan.conditions.filter((each) => each !== membership);
    return rewriteMembership(plan.input, membership, others);
  },
};
