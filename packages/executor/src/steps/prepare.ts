/**
 * Moves work out of loops. A hash lookup's table is built, and a subquery's result is remembered, at the
 * outermost place where all the columns that it depends on are known.
 */
import {
  type Column,
  type Columns,
  columnsReadDirectlyBy,
  type Expr,
  type ExprOf,
  expressionsOf,
  inputsOf,
  memoized,
  operandsOf,
  outerColumnsOf,
  type Plan,
  type PlanOf,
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

function addUsedInExpression(expr: Expr, skipped: Plan, used: Set<Column>): void {
  if (expr.kind === 'column') used.add(expr.column);
  else for (const operand of operandsOf(expr)) addUsedInExpression(operand, skipped, used);
  if (expr.kind === 'subquery') addUsedOutside(expr.plan, skipped, used);
}

/** Adds the columns that a plan reads anywhere but within one of its steps. */
function addUsedOutside(plan: Plan, skipped: Plan, used: Set<Column>): Columns {
  if (plan === skipped) return used;
  for (const column of columnsReadDirectlyBy(plan)) used.add(column);
  for (const expr of expressionsOf(plan)) addUsedInExpression(expr, skipped, used);
  for (const input of inputsOf(plan)) addUsedOutside(input, skipped, used);
  return used;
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
        new LookupTable(node, scope, addUsedOutside(plan, node, new Set(needed))),
      );
    }
  }
  return scope;
}
