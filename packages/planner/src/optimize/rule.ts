import type { ValueContext } from '@minisql/types';
import type { Expr } from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';

/** A rewrite of one expression node, whose operands are already rewritten. Null leaves it as it is. */
export interface ExprRule {
  readonly name: string;
  rewrite(expr: Expr, context: ValueContext): Expr | null;
}

/** A rewrite of one step. It is applied again to what it gives, so it must make progress. */
export interface PlanRule {
  readonly name: string;
  rewrite(plan: Plan): Plan | null;
}
