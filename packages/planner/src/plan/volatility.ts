import type { Volatility } from '@minisql/functions';
import { memoized } from './columns.js';
import type { Expr } from './expression.js';
import { operandsOf } from './map-expression.js';
import { expressionsOf, inputsOf } from './map-plan.js';
import type { Plan } from './plan.js';

const EFFECTFUL_STEPS: ReadonlySet<Plan['kind']> = new Set(['lock', 'insert', 'update', 'delete', 'merge']);

function ownVolatility(expr: Expr): Volatility {
  switch (expr.kind) {
    case 'call':
      return expr.callee.volatility ?? 'immutable';
    case 'quantified':
      return typeof expr.operator === 'string' ? 'immutable' : (expr.operator.volatility ?? 'immutable');
    case 'cast':
      return expr.contextual ? 'stable' : 'immutable';
    case 'subquery':
      return hasEffects(expr.plan) ? 'volatile' : 'stable';
    default:
      return 'immutable';
  }
}

const volatilityOfCompound: (expr: Expr) => Volatility = memoized((expr) => {
  const parts = [ownVolatility(expr), ...operandsOf(expr).map(volatilityOf)];
  if (parts.includes('volatile')) return 'volatile';
  return parts.includes('stable') ? 'stable' : 'immutable';
});

export function volatilityOf(expr: Expr): Volatility {
  const isLeaf = expr.kind === 'constant' || expr.kind === 'column' || expr.kind === 'parameter';
  return isLeaf ? 'immutable' : volatilityOfCompound(expr);
}

/** A volatile expression must be evaluated exactly where, and as often as, it was written. */
export const isVolatile = (expr: Expr): boolean => volatilityOf(expr) === 'volatile';

/** Whether running a plan twice, or not at all, could be noticed. */
export const hasEffects: (plan: Plan) => boolean = memoized(
  (plan) =>
    EFFECTFUL_STEPS.has(plan.kind) ||
    (plan.kind === 'expand' && plan.calls.some((call) => call.callee.volatility === 'volatile')) ||
    expressionsOf(plan).some(isVolatile) ||
    inputsOf(plan).some(hasEffects),
);
