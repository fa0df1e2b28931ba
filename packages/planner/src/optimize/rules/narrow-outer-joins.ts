import { outputsOf } from '../../plan/columns.js';
import type { Plan } from '../../plan/plan.js';
import { rejectsNulls } from '../conditions.js';
import type { PlanRule } from '../rule.js';

/** An outer join need not pad a side with nulls if the filter above it would drop those rows. */
export const narrowOuterJoins: PlanRule = {
  name: 'narrow-outer-joins',
  rewrite(plan) {
    if (plan.kind !== 'filter' || plan.input.kind !== 'join' || plan.input.type === 'inner') return null;
    const join = plan.input;
    const isRequired = (side: Plan): boolean =>
      plan.conditions.some((each) => rejectsNulls(each, outputsOf(side)));
    if (join.type === 'left')
      return isRequired(join.right) ? { ...plan, input: { ...join, type: 'inner' } } : null;
    if (isRequired(join.left)) return { ...plan, input: { ...join, type: 'left' } };
    if (!isRequired(join.right)) return null;
    return { ...plan, input: { ...join, type: 'left', left: join.right, right: join.left } };
  },
};
