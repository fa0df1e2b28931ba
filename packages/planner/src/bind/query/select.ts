/** One SELECT, whose steps are stacked in the order in which SQL evaluates its clauses. */
import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { filter, reference } from '../../plan/build.js';
import { columnsUsedBy, unionOf } from '../../plan/columns.js';
import { sameExpr } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import type { ExprMapper } from '../../plan/map-expression.js';
import { mapExpressions } from '../../plan/map-plan.js';
import type { Plan, SetCall } from '../../plan/plan.js';
import { errorAt } from '../errors.js';
import { usesCallOf } from '../expression/aggregates.js';
import { sortKeyOf } from '../expression/sort-keys.js';
import { checkNamedWindows } from '../expression/windows.js';
import {
  type BoundQuery,
  bind,
  childScope,
  inClause,
  newLevel,
  type QueryLevel,
  type Scope,
  type WindowGroup,
} from '../scope.js';
import { asCondition } from '../types/coerce.js';
import { requireComparable } from '../types/common-type.js';
import { bindFrom } from './from.js';
import { Grouping } from './grouping.js';
import { withLimit, withSort } from './limits.js';
import { refuseLocking, withRowLocks } from './row-locks.js';
import { bindTargets, Projection, resolveTarget, settleTargets, type Target } from './targets.js';

const ANY_CALL = ['aggregate', 'window', 'set'] as const;

export function bindCondition(
  node: ast.Expr | null,
  clause: string,
  scope: Scope,
  allows?: Scope['allows'],
): Expr[] {
  return node ? [asCondition(bind(node, inClause(scope, clause, allows)), clause, scope)] : [];
}

/** Calls that do not feed each other advance together. One that uses another's rows goes a step higher. */
export function withSetCalls(
  input: Plan,
  calls: readonly SetCall[],
  rewrite: ExprMapper = (expr) => expr,
): Plan {
  if (calls.length === 0) return input;
  const nested = calls.filter(({ args }) => usesCallOf(unionOf(args.map(columnsUsedBy)), calls));
  const first = calls.filter((call) => !nested.includes(call));
  return withSetCalls(
    mapExpressions({ kind: 'expand', input, calls: first, ordinality: null }, rewrite),
    nested,
    rewrite,
  );
}

/** The set-returning calls that group keys need, directly or through each other. */
function setCallsUnder(keys: readonly Expr[], calls: readonly SetCall[]): SetCall[] {
  const used = unionOf(keys.map(columnsUsedBy));
  const direct = calls.filter(({ column }) => used.has(column));
  return direct.length === 0
    ? []
    : [
        ...new Set([
          ...direct,
          ...setCallsUnder(
            direct.flatMap(({ args }) => args),
            calls,
          ),
        ]),
      ];
}

/** The window that was written first runs last, so rows come in its order, as they tend to in PostgreSQL. */
const inRunningOrder = (windows: readonly WindowGroup[]): WindowGroup[] => windows.toReversed();

function withWindows(input: Plan, level: QueryLevel, rewrite: ExprMapper): Plan {
  return inRunningOrder(level.windows).reduce<Plan>(
    (plan, group) => mapExpressions({ kind: 'window', input: plan, ...group }, rewrite),
    input,
  );
}

function distinctTargets(
  node: ast.Select,
  targets: readonly Target[],
  order: readonly Target[],
  scope: Scope,
): readonly Target[] {
  if (node.distinctOn.length === 0) {
    const stranger = order.find((target) => !targets.includes(target));
    const message = 'for SELECT DISTINCT, ORDER BY expressions must appear in select list';
    if (stranger) throw errorAt(SqlState.invalidColumnReference, message, stranger.value.span);
    settleTargets(targets, scope);
    return targets;
  }
  const keys = node.distinctOn.map((each) =>
    resolveTarget(each, [...targets, ...order], inClause(scope, 'DISTINCT ON', ANY_CALL)),
  );
  const isKey = (target: Target): boolean =>
    keys.some((key) => key === target || sameExpr(key.value, target.value));
  const firstOther = order.findIndex((target) => !isKey(target));
  const leading = order.slice(0, firstOther);
  if (firstOther >= 0 && !keys.every((key) => leading.some(({ value }) => sameExpr(value, key.value)))) {
    const message = 'SELECT DISTINCT ON expressions must match initial ORDER BY expressions';
    throw errorAt(SqlState.invalidColumnReference, message, node.distinctOn[0].span);
  }
  return keys;
}

function checkLocking(node: ast.Select, level: QueryLevel): void {
  const obstacles: [boolean, string][] = [
    [node.distinct, 'DISTINCT clause'],
    [node.groupBy.length > 0, 'GROUP BY clause'],
    [node.having !== null, 'HAVING clause'],
    [level.aggregates.length > 0, 'aggregate functions'],
    [level.windows.length > 0, 'window functions'],
    [level.sets.length > 0, 'set-returning functions in the target list'],
  ];
  const obstacle = obstacles.find(([isPresent]) => isPresent);
  if (obstacle) refuseLocking(node, obstacle[1]);
}

/** The rows after grouping, HAVING and windows, and what adds the set-returning calls to them. */
type Computed = Readonly<{ plan: Plan; expand(input: Plan): Plan }>;

/** It also rewrites the targets to read the groups. */
function withCalls(
  input: Plan,
  grouping: Grouping | null,
  having: readonly Expr[],
  targets: ReadonlySet<Target>,
  level: QueryLevel,
): Computed {
  if (!grouping)
    return {
      plan: withWindows(input, level, (expr) => expr),
      expand: (rows) => withSetCalls(rows, level.sets),
    };
  const early = setCallsUnder(
    grouping.keys.map(({ value }) => value),
    level.sets,
  );
  const late = level.sets.filter((call) => !early.includes(call));
  const rows = withSetCalls(input, early);
  const overGroups = (expr: Expr): Expr => grouping.overGroups(expr, rows);
  for (const target of targets) target.value = overGroups(target.value);
  const conditions = having.map(overGroups);
  // A first pass finds every column that the groups must carry.
  const expand = (groups: Plan): Plan => withSetCalls(groups, late, overGroups);
  expand(withWindows(rows, level, overGroups));
  return { plan: withWindows(filter(grouping.plan(rows), conditions), level, overGroups), expand };
}

export function bindSelect(node: ast.Select, parent: Scope, keepUntyped: boolean): BoundQuery {
  const from = bindFrom(node.from, { ...childScope(parent), locking: node.locking });
  const level = { ...newLevel(node.windows), matchesExpressions: node.distinct || node.groupBy.length > 0 };
  const scope: Scope = { ...childScope(parent, from.items), level };
  const targets = bindTargets(node.targets, inClause(scope, 'SELECT', ANY_CALL));
  const filtered = filter(from.plan, bindCondition(node.where, 'WHERE', scope));
  const having = bindCondition(node.having, 'HAVING', scope, ['aggregate']);
  const order = node.orderBy.map(({ expression }) =>
    resolveTarget(expression, targets, inClause(scope, 'ORDER BY', ANY_CALL)),
  );
  const groups = new Grouping(node, targets, inClause(scope, 'GROUP BY', ['set']), level);
  const distinct = node.distinct ? distinctTargets(node, targets, order, scope) : null;
  checkNamedWindows(node.windows, scope);
  checkLocking(node, level);
  if (!keepUntyped) settleTargets(targets, scope);

  const isGrouped =
    node.groupBy.length + having.length + level.aggregates.length + level.groupings.length > 0;
  const all = new Set([...targets, ...order, ...(distinct ?? [])]);
  const computed = withCalls(filtered, isGrouped ? groups : null, having, all, level);
  const keyTargets = [...order, ...(distinct ?? [])];
  // As in PostgreSQL, sets that no key needs are expanded after the sort, and so after DISTINCT ON.
  const expandsLast =
    level.sets.length > 0 &&
    order.length > 0 &&
    !keyTargets.some(({ value }) => usesCallOf(columnsUsedBy(value), level.sets));
  const projection = new Projection();
  let plan = projection.compute(expandsLast ? computed.plan : computed.expand(computed.plan), keyTargets);
  const keyValue = (target: Target): Expr => ({
    ...reference(projection.columnOf(target)),
    span: target.value.span,
  });
  const keys = order.map((target, index) => sortKeyOf(keyValue(target), node.orderBy[index]));
  const withDistinct = (input: Plan): Plan =>
    distinct
      ? {
          kind: 'distinct',
          input,
          keys: distinct.map((each) => requireComparable(keyValue(each), 'equality')),
        }
      : input;
  plan = node.distinctOn.length > 0 ? withDistinct(withSort(plan, keys)) : withSort(withDistinct(plan), keys);

  if (expandsLast) plan = computed.expand(plan);
  // A locked row may be newer than the one that was sorted, so its outputs are computed afresh.
  const result = (node.locking.length > 0 ? new Projection() : projection).finish(
    withRowLocks(plan, node, filtered, scope),
    targets,
  );
  return { ...result, plan: withLimit(result.plan, node, keys, scope) };
}
