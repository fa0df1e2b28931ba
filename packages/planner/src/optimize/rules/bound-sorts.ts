import type { Expr } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/volatility.js';
import type { PlanRule } from '../rule.js';

function bounded(plan: Plan, keep: readonly Expr[]): Plan | null {
  if (plan.kind === 'sort') return plan.keep === null ? { ...plan, keep } : null;
  if (plan.kind !== 'project') return null;
  const input = bounded(plan.input, keep);
  return input && { ...plan, input };
}

/** Tells a sort under LIMIT how many rows are wanted, so that it holds no more than those. */
export const boundSorts: PlanRule = {
  name: 'bound-sorts',
  rewrite(plan) {
    if (plan.kind !== 'limit' || plan.count === null || plan.ties) return null;
    const keep = plan.offset ? [plan.count, plan.offset] : [plan.count];
    const input = keep.some(isVolatile) ? null : bounded(plan.input, keep);
    return input && { ...plan, input };
  },
};
