/** What conditions cost to test, and the order in which to test them. */
import type { Expr } from '../../plan/expression.js';
import { operandsOf } from '../../plan/map-expression.js';
import { partition } from '../conditions.js';
import { COST } from './costs.js';

function ownCost(expr: Expr): number {
  switch (expr.kind) {
    case 'subquery':
      return COST.indexSeek;
    case 'call':
      return expr.callee.inline ? COST.scan : COST.call;
    case 'cast':
      return expr.convert ? COST.call : 0;
    case 'compare':
      return expr.left.type.layout === 'text' ? 2 * COST.scan : COST.scan;
    case 'quantified':
      return COST.hashProbe;
    default:
      return 0;
  }
}

/** For each row. */
export function costOfTesting(exprs: readonly Expr[]): number {
  return exprs.reduce((sum, expr) => sum + ownCost(expr) + costOfTesting(operandsOf(expr)), 0);
}

const isLeaf = ({ kind }: Expr): boolean => kind === 'column' || kind === 'constant' || kind === 'parameter';

const comparesNumbers = (expr: Expr): boolean =>
  expr.kind === 'compare' && expr.left.type.ordering === 'native' && isLeaf(expr.left) && isLeaf(expr.right);

/** Comparisons of numbers go first. They cannot fail, and the rest keep their order, as one may guard another. */
export function cheapFirst(conditions: readonly Expr[]): Expr[] {
  return partition(conditions, comparesNumbers).flat();
}
