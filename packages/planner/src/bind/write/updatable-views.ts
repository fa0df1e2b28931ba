/** A write through a view reaches the one table under it, by way of any views between them. */
import type { StoredSql, View } from '@minisql/catalog';
import { parseQuery } from '@minisql/parser';
import { BOOLEAN } from '@minisql/types';
import { reference } from '../../plan/build.js';
import type { Binding, Expr } from '../../plan/expression.js';
import { inlined } from '../../plan/map-plan.js';
import type { Plan, TableSource } from '../../plan/plan.js';
import { checkOptionOf } from '../internal-functions.js';
import { expandView, findRelation } from '../query/relations.js';
import type { Scope } from '../scope.js';

type Unwrapped = Readonly<{ source: TableSource; conditions: readonly Expr[]; bindings: readonly Binding[] }>;

/** Gives null unless the plan only filters one table and computes columns of it. */
export function unwrap(plan: Plan): Unwrapped | null {
  if (plan.kind === 'scan') return { source: plan.source, conditions: [], bindings: [] };
  const inner =
    plan.kind === 'filter' || plan.kind === 'project' || plan.kind === 'sort' ? unwrap(plan.input) : null;
  if (!inner) return null;
  const overTable = (expr: Expr): Expr => inlined(expr, inner.bindings);
  if (plan.kind === 'filter')
    return { ...inner, conditions: [...inner.conditions, ...plan.conditions.map(overTable)] };
  if (plan.kind !== 'project') return inner;
  return {
    ...inner,
    bindings: [
      ...inner.bindings,
      ...plan.bindings.map(({ column, value }) => ({ column, value: overTable(value) })),
    ],
  };
}

export interface ViewLayer {
  readonly view: View;
  /** How many conditions it and the views under it have. Theirs come first. */
  readonly conditionCount: number;
  /** For each of its columns, the position in the table, or -1 for one that is computed. */
  readonly positions: readonly number[];
}

/** The view and those under it, the outermost first. Gives null unless all can be written through. */
export function layersOf(view: View, scope: Scope): ViewLayer[] | null {
  const query = parseQuery(view.query.sql);
  if (query.kind !== 'select' || query.with || query.from[0]?.kind !== 'table' || query.from[0].sample)
    return null;
  const { plan, outputs } = expandView(view, scope);
  const unwrapped = unwrap(plan);
  if (!unwrapped || unwrapped.source.table.materialized) return null;
  const { source, conditions, bindings } = unwrapped;
  const positions = outputs.map(({ column }) => {
    const value = inlined(reference(column), bindings);
    return value.kind === 'column' ? source.columns.indexOf(value.column) : -1;
  });
  const inner = findRelation(query.from[0], scope.binder.storedScope());
  const under = inner.kind === 'view' ? layersOf(inner, scope) : [];
  return under && [{ view, conditionCount: conditions.length, positions }, ...under];
}

/** For each column of a view, whether it stands for a column of the one table that a write would reach. */
export function writableColumnsOf(view: View, scope: Scope): boolean[] {
  const positions = layersOf(view, scope)?.[0].positions;
  return view.columns.map((_, index) => (positions?.[index] ?? -1) >= 0);
}

/** The default of the outermost view that has one for a column of the table. */
export function viewDefaultAt(layers: readonly ViewLayer[], position: number): StoredSql | undefined {
  const defaults = layers.flatMap(({ view, positions }) =>
    view.columns.flatMap((column, index) => (positions[index] === position && column.default) || []),
  );
  return defaults[0];
}

/** Tests that fail on a written row which a view WITH CHECK OPTION would not show, the innermost first. */
export function checkOptionsOf(layers: readonly ViewLayer[], conditions: readonly Expr[]): Expr[] {
  const checks = layers.flatMap(({ view, conditionCount }, depth) => {
    const isCascadedTo = layers.slice(0, depth).some((outer) => outer.view.checkOption === 'cascaded');
    if (!view.checkOption && !isCascadedTo) return [];
    const own = conditions.slice(layers[depth + 1]?.conditionCount ?? 0, conditionCount);
    return own.map(
      (condition): Expr => ({
        kind: 'call',
        type: BOOLEAN,
        callee: checkOptionOf(view.name),
        args: [condition],
      }),
    );
  });
  return checks.reverse();
}
