import { type Columns, NO_COLUMNS, outerColumnsOf, unionOf } from '../../plan/columns.js';
import type { Binding, Expr } from '../../plan/expression.js';
import { inlined } from '../../plan/map-plan.js';
import type { Plan } from '../../plan/plan.js';
import { canInline } from '../conditions.js';

/** A tree of inner joins without its shape. */
export interface JoinGraph {
  readonly inputs: readonly Plan[];
  readonly conditions: readonly Expr[];
  /** The computed columns of views and subqueries among the inputs, to be added after the joins. */
  readonly bindings: readonly Binding[];
}

/** `pinned` are the columns that a LATERAL input reads, which must be computed where they are. */
export function joinGraphOf(plan: Plan, pinned: Columns = NO_COLUMNS): JoinGraph {
  if (
    plan.kind === 'project' &&
    plan.bindings.every((each) => canInline(each, plan) && !pinned.has(each.column))
  ) {
    const graph = joinGraphOf(plan.input, pinned);
    const own = plan.bindings.map(({ column, value }) => ({ column, value: inlined(value, graph.bindings) }));
    return { ...graph, bindings: [...graph.bindings, ...own] };
  }
  if (plan.kind !== 'join' || plan.type !== 'inner') return { inputs: [plan], conditions: [], bindings: [] };
  const left = joinGraphOf(plan.left, unionOf([pinned, outerColumnsOf(plan.right)]));
  const right = joinGraphOf(plan.right, pinned);
  const bindings = [...left.bindings, ...right.bindings];
  return {
    inputs: [...left.inputs, ...right.inputs],
    conditions: [
      ...left.conditions,
      ...right.conditions,
      ...plan.conditions.map((each) => inlined(each, bindings)),
    ],
    bindings,
  };
}
