/** Applies the rules: first those on expressions, from the leaves up, then those on steps, from the root down. */
import type { ValueContext } from '@minisql/types';
import type { Expr } from '../plan/expression.js';
import { mapOperands, withFields } from '../plan/map-expression.js';
import { mapExpressions, mapInputs, mapSubqueries } from '../plan/map-plan.js';
import type { Plan } from '../plan/plan.js';
import type { ExprRule, PlanRule } from './rule.js';
import { boundSorts } from './rules/bound-sorts.js';
import { factorDisjunctions } from './rules/factor-disjunctions.js';
import { foldConstants } from './rules/fold-constants.js';
import { inlineSharedQueries } from './rules/inline-shared-queries.js';
import { joinSubqueries } from './rules/join-subqueries.js';
import { mergeEqualities } from './rules/merge-equalities.js';
import { narrowOuterJoins } from './rules/narrow-outer-joins.js';
import { pushFilters } from './rules/push-filters.js';
import { pushJoinConditions } from './rules/push-join-conditions.js';
import { pushNegation } from './rules/push-negation.js';
import { splitConditions } from './rules/split-conditions.js';
import { unwrapCasts } from './rules/unwrap-casts.js';
import { shortCircuit } from './short-circuit.js';

const EXPR_RULES: readonly ExprRule[] = [
  foldConstants,
  pushNegation,
  unwrapCasts,
  factorDisjunctions,
  mergeEqualities,
];

/** The first that applies is taken, so filters are pushed down before their subqueries become joins. */
const PLAN_RULES: readonly PlanRule[] = [
  inlineSharedQueries,
  splitConditions,
  narrowOuterJoins,
  pushFilters,
  joinSubqueries,
  pushJoinConditions,
  boundSorts,
];

export function simplifyExpr(expr: Expr, context: ValueContext): Expr {
  const simplify = (part: Expr): Expr => simplifyExpr(part, context);
  let result = shortCircuit(expr, simplify) ?? mapOperands(expr, simplify);
  if (result.kind === 'subquery') result = withFields(result, { plan: simplifyPlan(result.plan, context) });
  for (const rule of EXPR_RULES) result = rule.rewrite(result, context) ?? result;
  return result;
}

export function simplifyPlan(plan: Plan, context: ValueContext): Plan {
  const simplified = mapInputs(plan, (input) => simplifyPlan(input, context));
  return mapExpressions(simplified, (expr) => simplifyExpr(expr, context));
}

function firstRewrite(plan: Plan): Plan | null {
  for (const rule of PLAN_RULES) {
    const rewritten = rule.rewrite(plan);
    if (rewritten) return rewritten;
  }
  return null;
}

export function rewritePlan(plan: Plan): Plan {
  let settled = plan;
  for (let next: Plan | null = plan; next; next = firstRewrite(settled)) settled = next;
  return mapExpressions(mapInputs(settled, rewritePlan), (expr) => mapSubqueries(expr, rewritePlan));
}
