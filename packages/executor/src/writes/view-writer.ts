import type { InsteadOf } from '@minisql/planner/internal';
import type { SqlRecord, Task } from '@minisql/types';
import type { Execution } from '../execution.js';
import { type PreparedTrigger, TriggerSet } from './triggers.js';

/** Stands in for a `TableWriter` where a view's INSTEAD OF triggers do the writing. */
export class ViewWriter {
  readonly triggers: TriggerSet;

  constructor(
    execution: Execution,
    private readonly write: InsteadOf,
    triggers: readonly PreparedTrigger[],
  ) {
    this.triggers = new TriggerSet(execution, write.view, triggers, {
      events: [write.event],
      assigned: write.assigned,
    });
  }

  /** Takes the new row, if there is one, followed by the old row, if there is one. */
  insert(rows: SqlRecord): Task<SqlRecord | null> {
    const { event, view } = this.write;
    const width = view.columns.length;
    const old = event === 'insert' ? null : rows.slice(-width);
    return this.triggers.forRow('insteadOf', event, old, event === 'delete' ? null : rows.slice(0, width));
  }
}
