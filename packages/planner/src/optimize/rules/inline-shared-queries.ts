import { project, reference } from '../../plan/build.js';
import { outerColumnsOf } from '../../plan/columns.js';
import { mapExpressions, mapInputs, mapSubqueries } from '../../plan/map-plan.js';
import type { Plan } from '../../plan/plan.js';
import { hasEffects } from '../../plan/volatility.js';
import type { PlanRule } from '../rule.js';

/** A WITH query that is read once is planned as a subquery, so that conditions reach into it. */
export const inlineSharedQueries: PlanRule = {
  name: 'inline-shared-queries',
  rewrite(plan) {
    if (plan.kind !== 'with' || plan.mode === 'writes') return null;
    const { query, definition } = plan;
    let scans = 0;
    const inline = (step: Plan): Plan => {
      if (!outerColumnsOf(step).has(query)) return step;
      if (step.kind !== 'sharedScan')
        return mapExpressions(mapInputs(step, inline), (expr) => mapSubqueries(expr, inline));
      scans++;
      const bindings = step.columns.map((column, index) => ({
        column,
        value: reference(definition.columns[index]),
      }));
      return project(definition.plan, bindings);
    };
    const input = inline(plan.input);
    const isFree = plan.mode === 'free' && !hasEffects(definition.plan);
    return scans === 0 || (scans === 1 && isFree) ? input : null;
  },
};
