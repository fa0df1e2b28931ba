import type * as ast from '@minisql/parser';
import { sameExpr } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import type { SortKey } from '../../plan/plan.js';
import { bind, type Scope } from '../scope.js';
import { settled } from '../types/coerce.js';
import { requireComparable } from '../types/common-type.js';

export function sortKeyOf(value: Expr, { direction, nulls }: ast.SortKey): SortKey {
  const descending = direction === 'desc';
  return {
    value: requireComparable(value, 'ordering'),
    descending,
    nullsFirst: nulls ? nulls === 'first' : descending,
  };
}

export function bindSortKeys(nodes: readonly ast.SortKey[], scope: Scope): SortKey[] {
  return nodes.map((node) => sortKeyOf(settled(bind(node.expression, scope), scope), node));
}

export function sameSortKeys(lefts: readonly SortKey[], rights: readonly SortKey[]): boolean {
  const same = (left: SortKey, right: SortKey): boolean =>
    left.descending === right.descending &&
    left.nullsFirst === right.nullsFirst &&
    sameExpr(left.value, right.value);
  return lefts.length === rights.length && lefts.every((left, index) => same(left, rights[index]));
}
