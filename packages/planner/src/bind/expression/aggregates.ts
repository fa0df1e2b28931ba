/** An aggregate belongs to the innermost query whose columns it uses, which may be an outer one. */
import { type Span, SqlState } from '@minisql/errors';
import type { AggregateFunction, OrderedSetFunction } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { INT4 } from '@minisql/types';
import { newColumn, reference, TRUE } from '../../plan/build.js';
import { type Columns, columnsUsedBy, overlaps, unionOf } from '../../plan/columns.js';
import { sameExpr, sameExprs } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import type { AggregateCall } from '../../plan/plan.js';
import { isVolatile } from '../../plan/volatility.js';
import { errorAt, refusal } from '../errors.js';
import { bind, inClause, type QueryLevel, type Scope, scopesFrom } from '../scope.js';
import { asCondition, settled } from '../types/coerce.js';
import { requireComparable, unify } from '../types/common-type.js';
import type { ResolvedCall } from './resolve-call.js';
import { bindSortKeys, sameSortKeys, sortKeyOf } from './sort-keys.js';

const MOST_GROUPING_ARGUMENTS = 31;

export const usesCallOf = (
  used: Columns,
  calls: readonly Readonly<{ column: AggregateCall['column'] }>[],
): boolean => calls.some(({ column }) => used.has(column));

function gives({ items, level }: Scope, used: Columns): boolean {
  if (level && usesCallOf(used, level.aggregates)) return true;
  return items.some(({ columns }) => columns.some(({ value }) => overlaps(columnsUsedBy(value), used)));
}

function refuseNestedCalls(used: Columns, level: QueryLevel, span: Span, scope: Scope): void {
  if (usesCallOf(used, [...level.aggregates, ...level.groupings])) {
    throw errorAt(SqlState.groupingError, 'aggregate function calls cannot be nested', span);
  }
  if (scope.level?.windows.some(({ calls }) => usesCallOf(used, calls))) {
    throw errorAt(
      SqlState.groupingError,
      'aggregate function calls cannot contain window function calls',
      span,
    );
  }
  if (usesCallOf(used, scope.level?.sets ?? [])) {
    throw refusal('aggregate function calls cannot contain set-returning function calls', span);
  }
}

function owningLevel(parts: readonly Expr[], what: string, span: Span, scope: Scope): QueryLevel {
  const used = unionOf(parts.map(columnsUsedBy));
  const { level, allows, clause } = scopesFrom(scope).find((each) => gives(each, used)) ?? scope;
  if (!level || !allows?.includes('aggregate'))
    throw errorAt(SqlState.groupingError, `${what} are not allowed in ${clause}`, span);
  refuseNestedCalls(used, level, span, scope);
  return level;
}

export function bindAggregateFilter({ filter }: ast.FunctionCall, scope: Scope): Expr | null {
  return filter && asCondition(bind(filter, inClause(scope, 'FILTER')), 'FILTER', scope);
}

type Arguments = Pick<AggregateCall, 'args' | 'orderBy'>;

function orderedSetArguments(
  node: ast.FunctionCall,
  callee: OrderedSetFunction,
  all: readonly Expr[],
  scope: Scope,
): Arguments {
  let [args, sorted] = [all.slice(0, node.args.length), all.slice(node.args.length)];
  if (callee.hypothetical ? args.length !== sorted.length : sorted.length !== 1) {
    const counts = `${args.length} direct arguments and ${sorted.length} ordering columns`;
    const message = `function ${node.name} with ${counts} does not exist`;
    throw errorAt(SqlState.undefinedFunction, message, node.span);
  }
  if (callee.hypothetical) {
    const pairs = args.map((arg, index) => unify([sorted[index], arg], 'WITHIN GROUP', scope));
    sorted = pairs.map(([key]) => key);
    args = pairs.map(([, arg]) => arg);
  }
  return { args, orderBy: sorted.map((value, index) => sortKeyOf(value, node.orderBy[index])) };
}

function plainArguments(node: ast.FunctionCall, args: readonly Expr[], scope: Scope): Arguments {
  const orderBy = bindSortKeys(node.orderBy, scope);
  if (!node.distinct) return { args, orderBy };
  const written = args.map((arg) => (arg.kind === 'cast' && arg.implicit ? arg.operand : arg));
  const isArgument = (value: Expr): boolean => written.some((arg) => sameExpr(arg, value));
  const stranger = orderBy.find(({ value }) => !isArgument(value));
  if (stranger) {
    const message = 'in an aggregate with DISTINCT, ORDER BY expressions must appear in argument list';
    throw errorAt(SqlState.invalidColumnReference, message, stranger.value.span);
  }
  return { args: args.map((arg) => requireComparable(settled(arg, scope), 'equality')), orderBy };
}

function sameCall(left: Omit<AggregateCall, 'column'>, right: AggregateCall): boolean {
  return (
    left.callee === right.callee &&
    left.distinct === right.distinct &&
    sameExprs(left.args, right.args) &&
    sameExpr(left.filter ?? TRUE, right.filter ?? TRUE) &&
    sameSortKeys(left.orderBy, right.orderBy)
  );
}

/** They are computed once for each group of the query that owns the aggregate. */
function checkDirectArguments(args: readonly Expr[], level: QueryLevel, span: Span, scope: Scope): void {
  const used = unionOf(args.map(columnsUsedBy));
  refuseNestedCalls(used, { ...level, groupings: [] }, span, scope);
  const scopes = scopesFrom(scope);
  const inner = scopes.slice(
    0,
    scopes.findIndex((each) => each.level === level),
  );
  if (inner.some((each) => gives(each, used))) {
    throw errorAt(
      SqlState.groupingError,
      'outer-level aggregate cannot contain a lower-level variable in its direct arguments',
      span,
    );
  }
}

export function bindAggregate(
  node: ast.FunctionCall,
  callee: AggregateFunction | OrderedSetFunction,
  resolved: ResolvedCall,
  scope: Scope,
): Expr {
  const { args, orderBy } =
    callee.kind === 'orderedSet'
      ? orderedSetArguments(node, callee, resolved.args, scope)
      : plainArguments(node, resolved.args, scope);
  const call = { callee, args, orderBy, distinct: node.distinct, filter: bindAggregateFilter(node, scope) };
  const parts = [
    ...(callee.kind === 'orderedSet' ? [] : args),
    ...orderBy.map(({ value }) => value),
    call.filter ?? TRUE,
  ];
  const level = owningLevel(parts, 'aggregate functions', node.span, scope);
  if (callee.kind === 'orderedSet') checkDirectArguments(args, level, node.span, scope);
  const { aggregates } = level;
  const twin = parts.some(isVolatile) ? undefined : aggregates.find((other) => sameCall(call, other));
  const column = twin?.column ?? newColumn(node.name, resolved.type);
  if (!twin) aggregates.push({ ...call, column });
  return { ...reference(column), span: node.span };
}

export function bindGrouping({ args: nodes, span }: ast.SpecialCall, scope: Scope): Expr {
  if (nodes.length > MOST_GROUPING_ARGUMENTS) {
    throw errorAt(
      SqlState.tooManyArguments,
      `GROUPING must have fewer than ${MOST_GROUPING_ARGUMENTS + 1} arguments`,
      span,
    );
  }
  const args = nodes.map((node) => bind(node, scope));
  const { groupings } = owningLevel(args, 'grouping operations', span, scope);
  const twin = groupings.find((other) => sameExprs(args, other.args));
  const column = twin?.column ?? newColumn('grouping', INT4);
  if (!twin) groupings.push({ column, args, span });
  return { ...reference(column), span };
}
