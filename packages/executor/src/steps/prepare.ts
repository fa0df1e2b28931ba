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

type Lookup = PlanOf<'hashLookup'>;
type Preparable = Lookup | ExprOf<'subquery'>;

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

function addUsedInExpression(expr: Expr, lookup: Lookup, used: Set<Column>): void {
  if (expr.kind === 'column') used.add(expr.column);
  else for (const operand of operandsOf(expr)) addUsedInExpression(operand, lookup, used);
  if (expr.kind === 'subquery') addUsedOutside(expr.plan, lookup, used);
}

/**
 * Adds the columns that a plan may read from one of its lookups. A part without the lookup counts only for what it
 * takes from outside, since it may be a copy with the same columns, as a write's recheck is.
 */
function addUsedOutside(plan: Plan, lookup: Lookup, used: Set<Column>): Columns {
  if (plan === lookup) return used;
  if (!preparablesIn(plan).includes(lookup)) {
    for (const column of outerColumnsOf(plan)) used.add(column);
    return used;
  }
  for (const column of columnsReadDirectlyBy(plan)) used.add(column);
  for (const expr of expressionsOf(plan)) addUsedInExpression(expr, lookup, used);
  for (const input of inputsOf(plan)) addUsedOutside(input, lookup, used);
  return used;
}

/** What is within a step's loops. The rest is run once, and prepares itself if it is reached. */
function repeatedIn(plan: Plan): readonly Preparable[] {
  if (plan.kind === 'recursion' || plan.kind === 'hashLookup') return preparablesIn(plan);
  const own = expressionsOf(plan).flatMap(inExpression);
  return plan.kind === 'join' ? [...preparablesIn(plan.right), ...own] : own;
}

/** The lookup without whose rows a step has none. */
function decisiveLookup(plan: Plan): Plan | null {
  if (plan.kind !== 'join' || plan.type !== 'inner') return null;
  const lookup = plan.right.kind === 'filter' ? plan.right.input : plan.right;
  return lookup.kind === 'hashLookup' ? lookup : null;
}

function prepareAll(
  plan: Plan,
  outer: Scope,
  needed: Columns,
  onTable?: (node: Plan, table: LookupTable) => void,
): Scope {
  let scope = outer;
  for (const node of repeatedIn(plan)) {
    if (scope.find(node) !== undefined) continue;
    if (node.kind === 'subquery') {
      if (scope.hasAll(cacheDependencies(node))) scope = declareCache(node, scope);
    } else if (scope.hasAll(outerColumnsOf(node.input))) {
      const table = new LookupTable(node, scope, addUsedOutside(plan, node, new Set(needed)));
      onTable?.(node, table);
      scope = scope.withPrepared(node, table);
    }
  }
  return scope;
}

/** Writes what a step needs beforehand, and then the step. A join with an empty table goes no further. */
export function withPreparations(
  plan: Plan,
  outer: Scope,
  needed: Columns,
  write: (scope: Scope) => void,
): void {
  const { program } = outer;
  const decisive = decisiveLookup(plan);
  if (decisive === null) {
    write(prepareAll(plan, outer, needed));
    return;
  }
  program.labelled((done) => {
    const leaveIfEmpty = (node: Plan, { count }: LookupTable): void => {
      if (node === decisive) program.line(`if (${count} === 0) ${program.leave(done)}`);
    };
    write(prepareAll(plan, outer, needed, leaveIfEmpty));
  });
}
