/** UPDATE, DELETE and MERGE: the statements that find the rows they change. */

import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { crossJoin, filter, ONE_ROW } from '../../plan/build.js';
import type { MergeClause, Plan } from '../../plan/plan.js';
import { refusal, syntaxError } from '../errors.js';
import { bindFrom, requireDistinctNames } from '../query/from.js';
import { conditionsOn } from '../query/row-locks.js';
import { bindCondition } from '../query/select.js';
import { type BoundWrite, childScope, inClause, type RangeItem, type Scope } from '../scope.js';
import { bindAssignments, bindRowOrDefaults } from './assignments.js';
import { bindCurrentOf } from './current-of.js';
import { NewRows } from './new-rows.js';
import { bindWriteTarget, type WriteTarget, withReturning } from './target.js';

/** The other tables of the statement, which cannot see the target. */
export function bindOthers(
  nodes: readonly ast.FromItem[],
  target: WriteTarget,
  parent: Scope,
): { plan: Plan; scope: Scope } {
  const unreachable = { items: [target.item], code: SqlState.invalidColumnReference };
  const { plan, items } = bindFrom(nodes, { ...childScope(parent), unreachable });
  if (nodes.length > 0) requireDistinctNames([target.item], items, nodes[0].span);
  return { plan, scope: childScope(parent, [target.item, ...items]) };
}

export function bindChange(node: ast.Update | ast.Delete, parent: Scope, counted: boolean): BoundWrite {
  const isUpdate = node.kind === 'update';
  const target = bindWriteTarget(node.table, isUpdate ? 'update' : 'delete from', parent);
  const { plan: others, scope } = bindOthers(isUpdate ? node.from : node.using, target, parent);
  const rows = others === ONE_ROW ? target.rows : crossJoin(target.rows, others);
  const where =
    node.where?.kind === 'currentOf'
      ? [bindCurrentOf(node.where, target, scope)]
      : bindCondition(node.where, 'WHERE', scope);
  const write = {
    input: filter(rows, where),
    target: target.source,
    recheck: [...conditionsOn(target.rows), ...where],
    counted,
  };
  const plan: Plan = isUpdate
    ? filter(
        { kind: 'update', ...write, values: bindAssignments(node.assignments, target, scope) },
        target.checkOptions,
      )
    : { kind: 'delete', ...write };
  return withReturning(plan, node.returning, scope);
}

function bindMergeClause(
  { matched, condition: when, action }: ast.MergeClause,
  target: WriteTarget,
  both: Scope,
): MergeClause {
  const isSource = (item: RangeItem): boolean => item !== target.item;
  const unreachable = { items: [target.item], code: SqlState.undefinedTable };
  const scope = matched ? both : { ...both, items: both.items.filter(isSource), unreachable };
  const head = { matched, condition: bindCondition(when, 'WHEN', scope).at(0) ?? null };
  switch (action.kind) {
    case 'mergeUpdate':
      return { ...head, action: 'update', values: bindAssignments(action.assignments, target, scope) };
    case 'mergeInsert': {
      const given = bindRowOrDefaults(action.values ?? [], inClause(scope, 'VALUES'));
      return {
        ...head,
        action: 'insert',
        values: new NewRows(target, action, given.length, scope).row(given),
      };
    }
    default:
      return { ...head, action: action.kind === 'mergeDelete' ? 'delete' : 'nothing', values: [] };
  }
}

export function bindMerge(node: ast.Merge, parent: Scope): BoundWrite {
  if (node.with?.recursive)
    throw syntaxError('WITH RECURSIVE is not supported for MERGE statement', node.with.span);
  const unreachable = node.clauses.find(({ matched }, index) =>
    node.clauses.slice(0, index).some((earlier) => earlier.matched === matched && !earlier.condition),
  );
  if (unreachable)
    throw syntaxError('unreachable WHEN clause specified after unconditional WHEN clause', unreachable.span);
  const target = bindWriteTarget(node.table, 'merge into', parent);
  const { relation } = target.item;
  if (relation?.kind === 'view')
    throw refusal(`cannot execute MERGE on relation "${relation.name}"`, node.table.span);
  const { plan: source, scope } = bindOthers([node.source], target, parent);
  const conditions = bindCondition(node.on, 'JOIN/ON', scope);
  const input: Plan = { kind: 'join', type: 'left', left: source, right: target.rows, conditions };
  const clauses = node.clauses.map((clause) => bindMergeClause(clause, target, scope));
  return {
    plan: { kind: 'merge', input, target: target.source, recheck: conditions, clauses, counted: true },
    outputs: null,
  };
}
