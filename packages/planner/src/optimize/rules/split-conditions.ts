import { conjunctsOf, filter } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import type { PlanRule } from '../rule.js';

const isTrue = (condition: Expr): boolean => condition.kind === 'constant' && condition.value === true;

/** Lists the parts of an AND one by one, so that each can move on its own, and fuses stacked filters. */
export const splitConditions: PlanRule = {
  name: 'split-conditions',
  rewrite(plan) {
    if (plan.kind !== 'filter' && plan.kind !== 'join') return null;
    const isStacked = plan.kind === 'filter' && plan.input.kind === 'filter';
    if (!isStacked && !plan.conditions.some((each) => each.kind === 'and' || isTrue(each))) return null;
    const conditions = plan.conditions.flatMap(conjunctsOf).filter((each) => !isTrue(each));
    return plan.kind === 'filter' ? filter(plan.input, conditions) : { ...plan, conditions };
  },
};
