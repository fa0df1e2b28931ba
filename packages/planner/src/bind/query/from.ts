/** The FROM clause, and joins. */

import { type Span, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import type { ResolvedColumn } from '../../environment.js';
import { bindingOf, crossJoin, filter, ONE_ROW, project, TRUE } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import { errorAt, refusal } from '../errors.js';
import { visibleColumns } from '../expression/names.js';
import { applyOperator } from '../expression/operators.js';
import { bind, inClause, type RangeItem, type Scope } from '../scope.js';
import { asCondition } from '../types/coerce.js';
import { unify } from '../types/common-type.js';
import { type BoundFrom, bindTableRef, queryItem, withAlias } from './relations.js';
import { openedForLocks, tablesBehind, withInheritedLocks } from './row-locks.js';
import { bindSample } from './sample.js';
import { bindFunctionTable } from './table-functions.js';

/** Two tables of one name may stand together if they are in different schemas. */
export function requireDistinctNames(
  earlier: readonly RangeItem[],
  later: readonly RangeItem[],
  span: Span,
): void {
  const clash = (a: RangeItem, b: RangeItem): boolean =>
    a.name !== null && a.name === b.name && (!a.schema || !b.schema || a.schema === b.schema);
  const repeated = later.find((item) => earlier.some((other) => clash(item, other)));
  if (repeated)
    throw errorAt(SqlState.duplicateAlias, `table name "${repeated.name}" specified more than once`, span);
}

function withoutItems(scope: Scope): Scope {
  const items = [...scope.items, ...(scope.unreachable?.items ?? [])];
  return { ...scope, items: [], unreachable: { items, code: SqlState.undefinedTable } };
}

/** Marks the items on a side that an outer join pads, so that their whole rows can be null. */
function padded({ plan, items }: BoundFrom): BoundFrom {
  const marker = bindingOf('present', TRUE);
  const isUnmarked = (item: RangeItem): boolean => item.name !== null && !item.presence && !item.source;
  return {
    plan: items.some(isUnmarked) ? project(plan, [marker]) : plan,
    items: items.map((item) =>
      isUnmarked(item) ? { ...item, presence: marker.column } : { presence: item.source?.rowId, ...item },
    ),
  };
}

function usingColumn(
  name: string,
  columns: readonly ResolvedColumn[],
  side: string,
  span: Span,
): ResolvedColumn {
  const matches = columns.filter((column) => column.name === name);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw errorAt(
      SqlState.ambiguousColumn,
      `common column name "${name}" appears more than once in ${side} table`,
      span,
    );
  throw errorAt(
    SqlState.undefinedColumn,
    `column "${name}" specified in USING clause does not exist in ${side} table`,
    span,
  );
}

function mergedColumn(
  type: ast.Join['type'],
  left: ResolvedColumn,
  right: ResolvedColumn,
  scope: Scope,
): ResolvedColumn {
  const operands = unify([left.value, right.value], 'JOIN/USING', scope);
  const either: Expr = { kind: 'coalesce', type: operands[0].type, operands };
  const value = type === 'full' ? either : operands[type === 'right' ? 1 : 0];
  return { qualifier: null, name: left.name, value, origin: null };
}

type Matching = Readonly<{
  conditions: readonly Expr[];
  merged: readonly ResolvedColumn[];
  rest: readonly ResolvedColumn[];
}>;

function bindMatching(node: ast.Join, left: BoundFrom, right: BoundFrom, outer: Scope): Matching {
  const { span } = node;
  const [lefts, rights] = [visibleColumns(left.items), visibleColumns(right.items)];
  const scope = inClause(
    { ...withoutItems(outer), items: [...left.items, ...right.items] },
    'JOIN conditions',
  );
  if (node.on)
    return {
      conditions: [asCondition(bind(node.on, scope), 'JOIN/ON', scope)],
      merged: [],
      rest: [...lefts, ...rights],
    };
  const names = node.natural
    ? lefts.map(({ name }) => name).filter((name) => rights.some((each) => each.name === name))
    : node.using;
  const pairs = names.map((name, index) => {
    const pair = [usingColumn(name, lefts, 'left', span), usingColumn(name, rights, 'right', span)] as const;
    if (names.indexOf(name) === index) return pair;
    throw errorAt(
      SqlState.duplicateColumn,
      `column name "${name}" appears more than once in USING clause`,
      span,
    );
  });
  if (node.natural || names.length > 0) scope.binder.environment.observer?.using?.(node, pairs);
  return {
    merged: pairs.map(([a, b]) => mergedColumn(node.type, a, b, scope)),
    conditions: pairs.map(([a, b]) =>
      asCondition(applyOperator('=', [a.value, b.value], span, scope), 'JOIN/USING', scope),
    ),
    rest: [...lefts, ...rights].filter(({ name }) => !names.includes(name)),
  };
}

function joinPlan(type: ast.Join['type'], left: Plan, right: Plan, conditions: readonly Expr[]): Plan {
  if (type === 'right') return { kind: 'join', type: 'left', left: right, right: left, conditions };
  return { kind: 'join', type: type === 'cross' ? 'inner' : type, left, right, conditions };
}

function bindJoin(node: ast.Join, scope: Scope): BoundFrom {
  const { type } = node;
  const padsLeft = type === 'right' || type === 'full';
  const first = bindFromItem(node.left, scope);
  const rightScope: Scope = padsLeft
    ? { ...scope, unreachable: { items: first.items, code: SqlState.invalidColumnReference } }
    : { ...scope, items: [...scope.items, ...first.items] };
  const second = bindFromItem(node.right, rightScope);
  requireDistinctNames(first.items, second.items, node.right.span);

  const { conditions, merged, rest } = bindMatching(node, first, second, scope);
  const left = padsLeft ? padded(first) : first;
  const right = type === 'left' || type === 'full' ? padded(second) : second;
  const plan = joinPlan(type, left.plan, right.plan, conditions);
  const joined: RangeItem = { name: null, columns: [...merged, ...rest] };
  if (node.alias)
    return {
      plan,
      items: [withAlias({ ...joined, ...tablesBehind([...left.items, ...right.items]) }, node.alias)],
    };
  const inputs = [...left.items, ...right.items]
    .filter(({ name }) => name !== null)
    .map((item) => ({ ...item, qualifiedOnly: true }));
  const usingAlias =
    node.usingAlias === null ? [] : [{ name: node.usingAlias, columns: merged, qualifiedOnly: true }];
  requireDistinctNames(inputs, usingAlias, node.span);
  return { plan, items: [...inputs, ...usingAlias, joined] };
}

function withSample(from: BoundFrom, { sample }: ast.TableRef, scope: Scope): BoundFrom {
  if (!sample) return from;
  const [{ source }] = from.items;
  if (!source)
    throw refusal('TABLESAMPLE clause can only be applied to tables and materialized views', sample.span);
  return { ...from, plan: filter(from.plan, [bindSample(sample, source, scope)]) };
}

/** The scope's items are those to the left, which only a LATERAL item may use. */
function bindFromItem(node: ast.FromItem, scope: Scope): BoundFrom {
  switch (node.kind) {
    case 'table':
      return openedForLocks(withSample(bindTableRef(node, scope), node, scope), scope);
    case 'join':
      return bindJoin(node, scope);
    case 'functionTable':
      return bindFunctionTable(node, scope);
    case 'derivedTable': {
      const tablesBefore = scope.binder.tables.length;
      const query = withInheritedLocks(node, scope);
      const { plan, outputs } = scope.binder.query(query, node.lateral ? scope : withoutItems(scope));
      const readsTables = query === node.query && scope.binder.tables.length > tablesBefore;
      const item = withAlias({ ...queryItem(null, outputs), readsTables }, node.alias);
      return openedForLocks({ plan, items: [item] }, scope);
    }
  }
}

export function bindFrom(nodes: readonly ast.FromItem[], scope: Scope): BoundFrom {
  let plan = ONE_ROW;
  const items: RangeItem[] = [];
  for (const node of nodes) {
    const bound = bindFromItem(node, { ...scope, items: [...items] });
    requireDistinctNames(items, bound.items, node.span);
    plan = crossJoin(plan, bound.plan);
    items.push(...bound.items);
  }
  return { plan, items };
}
