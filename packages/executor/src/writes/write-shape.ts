import type { Table, TriggerEvent } from '@minisql/catalog';
import type { Assignments } from '@minisql/planner/internal';
import type { WritePlan } from '../code/scope.js';
import type { WriteShape } from './triggers.js';

const EVENTS = ['insert', 'update', 'delete'] as const;

type Action = Readonly<{ action: TriggerEvent | 'nothing'; values: Assignments }>;

function actionsOf(plan: WritePlan): readonly Action[] {
  if (plan.kind === 'merge') return plan.clauses;
  const main: Action = { action: plan.kind, values: plan.kind === 'update' ? plan.values : [] };
  const update = plan.kind === 'insert' ? plan.onConflict?.update : null;
  return update ? [main, { action: 'update', values: update.values }] : [main];
}

/** A generated column counts as set when a column that it reads is. */
function withGenerated({ oid, columns }: Table, assigned: readonly number[]): number[] {
  const following = columns.filter(({ generated }) =>
    generated?.dependencies.some((each) => each.oid === oid && assigned.includes(each.column ?? 0)),
  );
  return [...assigned, ...following.map(({ number }) => number)];
}

export function shapeOf(plan: WritePlan): WriteShape {
  const { table } = plan.target;
  const actions = actionsOf(plan);
  const updates = actions.filter(({ action }) => action === 'update');
  const assigned = table.columns.filter((_, position) => updates.some(({ values }) => values[position]));
  return {
    events: EVENTS.filter((event) => actions.some(({ action }) => action === event)),
    assigned: withGenerated(
      table,
      assigned.map(({ number }) => number),
    ),
  };
}
