/**
 * Decides which triggers a write fires, and when. BEFORE triggers run at once. AFTER triggers join the queue
 * of the foreign keys' checks, so they run once the statement has written all its rows.
 */
import type { Table, Trigger, TriggerEvent, View } from '@minisql/catalog';
import type { SqlRecord, Task, Value } from '@minisql/types';
import type { Execution } from '../execution.js';
import type { PendingCheck } from './deferred-checks.js';

/** The rows that a statement changed, as they were and as they are. */
export type Transition = Readonly<{ old: SqlRecord[]; new: SqlRecord[] }>;

/** One call of a trigger's function. */
export interface Firing {
  readonly trigger: Trigger;
  readonly relation: Table | View;
  readonly event: TriggerEvent;
  readonly old: SqlRecord | null;
  readonly new: SqlRecord | null;
  readonly transition: Transition | null;
  /** The statement that is waiting for the function. Null where it may have ended long ago. */
  readonly caller: Execution | null;
}

export interface PreparedTrigger {
  readonly trigger: Trigger;
  /** Takes the old row followed by the new one. */
  readonly when: ((execution: Execution, rows: readonly Value[]) => Task<Value[]>) | null;
}

/** What a statement may do to a table. */
export interface WriteShape {
  /** In the order in which BEFORE STATEMENT triggers fire. AFTER STATEMENT triggers fire in the opposite one. */
  readonly events: readonly TriggerEvent[];
  /** The numbers of the columns that an update sets. */
  readonly assigned: readonly number[];
}

/** One kind of change to one table. A statement shares it with its cascades, until its AFTER triggers fire. */
export interface Round extends Transition {
  readonly table: number;
  readonly event: TriggerEvent;
  /** Each cascade queues the AFTER STATEMENT triggers anew, and only the last entry counts. */
  closing: PendingCheck | null;
}

function isEnabled({ enabled }: Trigger, isReplica: boolean): boolean {
  return enabled === 'always' || enabled === (isReplica ? 'replica' : 'origin');
}

/** The triggers of one table, for one statement. */
export class TriggerSet {
  readonly #rounds: Partial<Record<TriggerEvent, Round>> = {};
  readonly #keepsRows: boolean;

  constructor(
    private readonly execution: Execution,
    private readonly relation: Table | View,
    private readonly triggers: readonly PreparedTrigger[],
    private readonly shape: WriteShape,
  ) {
    this.#keepsRows = triggers.some(({ trigger }) => (trigger.oldTable ?? trigger.newTable) !== null);
  }

  hasBeforeRow(event: TriggerEvent): boolean {
    return this.triggers.some(({ trigger }) => trigger.forEachRow && this.#fires(trigger, 'before', event));
  }

  *beforeStatement(): Task {
    if (!this.#keepsRows && this.triggers.every(({ trigger }) => trigger.forEachRow)) return;
    const { root } = this.execution;
    root.rounds ??= [];
    for (const event of this.shape.events) {
      const table = this.relation.oid;
      const open = root.rounds.find((round) => round.table === table && round.event === event);
      const round = open ?? { table, event, old: [], new: [], closing: null };
      this.#rounds[event] = round;
      if (open) continue;
      root.rounds.push(round);
      yield* this.forStatement('before', event, null);
    }
  }

  /** Gives the row to write, or for a deletion the old one. Null says to leave this row alone. */
  *forRow(
    timing: 'before' | 'insteadOf',
    event: TriggerEvent,
    old: SqlRecord | null,
    proposed: SqlRecord | null,
  ): Task<SqlRecord | null> {
    let row = proposed;
    for (const prepared of this.triggers) {
      const { trigger, when } = prepared;
      if (!trigger.forEachRow || !this.#fires(trigger, timing, event)) continue;
      if (when && !(yield* this.#holds(prepared, old, row))) continue;
      const result = yield* this.#call(trigger, event, old, row, null);
      if (result === null) return null;
      if (row !== null) row = result;
    }
    return row ?? old;
  }

  *afterRow(event: TriggerEvent, old: SqlRecord | null, row: SqlRecord | null): Task {
    const round = this.#keepsRows ? (this.#rounds[event] ?? null) : null;
    if (old) round?.old.push(old);
    if (row) round?.new.push(row);
    for (const prepared of this.triggers) {
      const { trigger, when } = prepared;
      if (!trigger.forEachRow || !this.#fires(trigger, 'after', event)) continue;
      if (when && !(yield* this.#holds(prepared, old, row))) continue;
      this.execution.enqueue({
        constraint: trigger,
        table: this.relation.oid,
        run: () => this.#call(trigger, event, old, row, round),
      });
    }
  }

  afterStatement(): void {
    for (const round of Object.values(this.#rounds).reverse()) {
      const closing: PendingCheck = {
        constraint: null,
        table: round.table,
        run: () => this.#close(round, closing),
      };
      round.closing = closing;
      this.execution.enqueue(closing);
    }
  }

  *#close(round: Round, closing: PendingCheck): Task {
    if (round.closing !== closing) return;
    const { root } = this.execution;
    root.rounds = root.rounds?.filter((each) => each !== round) ?? null;
    yield* this.forStatement('after', round.event, round);
  }

  *forStatement(timing: Trigger['timing'], event: TriggerEvent, transition: Transition | null): Task {
    for (const prepared of this.triggers) {
      const { trigger } = prepared;
      if (trigger.forEachRow || !this.#fires(trigger, timing, event)) continue;
      if (yield* this.#holds(prepared, null, null)) yield* this.#call(trigger, event, null, null, transition);
    }
  }

  #fires(trigger: Trigger, timing: Trigger['timing'], event: TriggerEvent): boolean {
    if (trigger.timing !== timing || !trigger.events.includes(event)) return false;
    if (!isEnabled(trigger, this.execution.host.isReplica)) return false;
    const { columns } = trigger;
    return (
      event !== 'update' ||
      columns.length === 0 ||
      columns.some((number) => this.shape.assigned.includes(number))
    );
  }

  *#holds({ when }: PreparedTrigger, old: SqlRecord | null, row: SqlRecord | null): Task<boolean> {
    if (when === null) return true;
    const nulls = (): Value[] => this.relation.columns.map(() => null);
    const [outcome] = yield* when(this.execution, [...(old ?? nulls()), ...(row ?? nulls())]);
    return outcome === true;
  }

  #call(
    trigger: Trigger,
    event: TriggerEvent,
    old: SqlRecord | null,
    row: SqlRecord | null,
    transition: Transition | null,
  ): Task<SqlRecord | null> {
    const { execution, relation } = this;
    const caller = trigger.deferrable ? null : execution;
    return execution.host.callTrigger({ trigger, relation, event, old, new: row, transition, caller });
  }
}
