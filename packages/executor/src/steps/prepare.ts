/**
 * Moves work out of loops. A hash lookup's table is built, and a subquery's result is remembered, at the
 * outermost place where all the columns that it depends on are known.
 */
import {
  type Columns,
  columnsReadDirectlyBy,
  columnsUsedBy,
  type Expr,
  type ExprOf,
  expressionsOf,
  inputsOf,
  memoized,
  operandsOf,
  outerColumnsOf,
  type Plan,
  type PlanOf,
  unionOf,
} from '@minisql/planner/internal';
import type { Scope } from '../code/scope.js';
import { cacheDependencies, declareCache } from '../expressions/subqueries.js';
import { LookupTable } from './hash-lookup.js';

type Preparable = PlanOf<'hashLookup'> | ExprOf<'subquery'>;

function inExpression(expr: Expr): Preparable[] {
  const inner = operandsOf(expr).flatMap(inExpression);
  return expr.kind === 'subquery' ? [...inner, expr, ...preparablesIn(expr.plan)] : inner;
}

/** Inner ones come first, since building an outer one runs them. */
const preparablesIn: (plan: Plan) => readonly Preparable[] = memoized((plan) => [
  ...inputsOf(plan).flatMap(preparablesIn),
  ...expressionsOf(plan).flatMap(inExpression),
  ...(plan.kind === 'hashLookup' ? [plan] : []),
]);

function usedInExpression(expr: Expr, skipped: Plan): Columns[] {
  const inner = operandsOf(expr).flatMap((operand) => usedInExpression(operand, skipped));
  if (expr.kind === 'column') return [columnsUsedBy(expr)];
  return expr.kind === 'subquery' ? [...inner, ...usedOutside(expr.plan, skipped)] : inner;
}

/** The columns that a plan reads anywhere but within one of its steps. */
function usedOutside(plan: Plan, skipped: Plan): Columns[] {
  if (plan === skipped) return [];
  return [
    new Set(columnsReadDirectlyBy(plan)),
    ...expressionsOf(plan).flatMap((expr) => usedInExpression(expr, skipped)),
    ...inputsOf(plan).flatMap((input) => usedOutside(input, skipped)),
  ];
}

export function prepare(plan: Plan, outer: Scope, needed: Columns): Scope {
  let scope = outer;
  for (const node of preparablesIn(plan)) {
    if (scope.find(node) !== undefined) continue;
    if (node.kind === 'subquery') {
      if (scope.hasAll(cacheDependencies(node))) scope = declareCache(node, scope);
    } else if (scope.hasAll(outerColumnsOf(node.input))) {
      scope = scope.withPrepared(
        node,
        new LookupTable(node, scope, unionOf([needed, ...usedOutside(plan, node)])),
      );
    }
  }
  return scope;
}
