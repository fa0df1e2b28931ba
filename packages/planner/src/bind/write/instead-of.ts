/** Writes to a view that has INSTEAD OF triggers. Each is planned as an insert of rows that the triggers then get. */
import type { Catalog, Table, View } from '@minisql/catalog';
import { notSupported } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { crossJoin, filter, ONE_ROW, project, reference } from '../../plan/build.js';
import type { Assignments, Plan } from '../../plan/plan.js';
import { bindStoredRelation, findRelation, withAlias } from '../query/relations.js';
import { bindCondition } from '../query/select.js';
import { type BoundWrite, childScope, type RangeItem, type Scope } from '../scope.js';
import { newSource, relationItem } from '../table-expressions.js';
import { bindAssignments } from './assignments.js';
import { bindOthers } from './change.js';
import { bindSource } from './insert.js';
import { type WriteTarget, withReturning } from './target.js';

type Write = ast.Insert | ast.Update | ast.Delete;

/** `others` are the further tables that RETURNING can read. */
type Proposal = Readonly<{
  input: Plan;
  values: Assignments;
  assigned: Assignments;
  others: readonly RangeItem[];
}>;

function isIntercepted(view: View, event: Write['kind'], catalog: Catalog): boolean {
  return catalog
    .triggersOf(view)
    .some(({ timing, events }) => timing === 'insteadOf' && events.includes(event));
}

/** A write through this view would go straight to the table, past the triggers of a view in between. */
function readsIntercepted(view: View, event: Write['kind'], catalog: Catalog): boolean {
  const reached = new Set([view]);
  for (const { query } of reached) {
    for (const { oid } of query.dependencies) {
      const object = catalog.object(oid);
      if (object?.kind === 'view') reached.add(object);
    }
  }
  return [...reached].some((each) => isIntercepted(each, event, catalog));
}

/** The view as if it were a table, with columns of its own. */
function targetOf(view: View, node: ast.TableRef, { binder }: Scope): Omit<WriteTarget, 'rows'> {
  const layout = { storageId: 0, lastColumnNumber: view.columns.length, materialized: null };
  const table: Table = { ...view, ...layout, kind: 'table', persistence: 'permanent', onCommit: 'preserve' };
  const source = newSource(table, node.alias?.name ?? view.name, binder.environment);
  return {
    source,
    views: [],
    checkOptions: [],
    item: withAlias(relationItem(view, view.name, source.columns.map(reference), node), node.alias),
  };
}

function proposalOf(node: Write, view: View, parent: Scope): Proposal {
  const { tables } = parent.binder;
  const earlierCount = tables.length;
  const stored = bindStoredRelation(view, node.table, parent);
  // What the triggers write is not known, but the statement must count as one that writes.
  tables.push(...tables.splice(earlierCount).map(({ table }) => ({ table, mode: 'write' as const })));
  const own = targetOf(view, node.table, parent);
  const bindings = own.source.columns.map((column, position) => ({
    column,
    value: stored.item.columns[position].value,
  }));
  const target = { ...own, rows: project(stored.plan, bindings) };
  if (node.kind === 'insert') {
    if (node.onConflict)
      throw notSupported('ON CONFLICT on a view with an INSTEAD OF trigger', node.onConflict.span);
    return { ...bindSource(node, target, childScope(parent)), assigned: [], others: [] };
  }
  const { plan, scope } = bindOthers(node.kind === 'update' ? node.from : node.using, target, parent);
  const input = filter(
    plan === ONE_ROW ? target.rows : crossJoin(target.rows, plan),
    bindCondition(node.where, 'WHERE', scope),
  );
  const old = own.source.columns.map(reference);
  const assigned = node.kind === 'update' ? bindAssignments(node.assignments, target, scope) : [];
  const row = assigned.map((value, position) => value ?? old[position]);
  return { input, values: [...row, ...old], assigned, others: scope.items.slice(1) };
}

/** Gives null unless triggers take the place of this write. */
export function bindInsteadOf(node: Write, scope: Scope, counted: boolean): BoundWrite | null {
  const { catalog, observer } = scope.binder.environment;
  const view = findRelation(node.table, scope);
  if (view.kind !== 'view' || !readsIntercepted(view, node.kind, catalog)) return null;
  if (!isIntercepted(view, node.kind, catalog)) {
    throw notSupported('writing through a view over one that has an INSTEAD OF trigger', node.table.span);
  }
  observer?.relation?.(node.table, view);
  const { input, values, assigned, others } = proposalOf(node, view, scope);
  const { source, item } = targetOf(view, node.table, scope);
  const numbers = view.columns.filter((_, position) => assigned[position]).map(({ number }) => number);
  const insteadOf = { view, event: node.kind, assigned: numbers };
  const plan: Plan = { kind: 'insert', input, target: source, values, onConflict: null, counted, insteadOf };
  return withReturning(plan, node.returning, childScope(scope, [item, ...others]));
}
