import type { Task } from '@minisql/types';
import type { Execution } from '../execution.js';

/** A constraint, or a constraint trigger. */
export type Deferrable = Readonly<{ oid: number; deferrable: boolean; initiallyDeferred: boolean }>;

/** Work that a write leaves for the end of its statement or, if its constraint is deferred, of its transaction. */
export interface PendingCheck {
  /** Null for work that is never deferred. */
  readonly constraint: Deferrable | null;
  /** The OID of the table that was written. */
  readonly table: number;
  /** `execution` is that of the write. Further work is queued on it. */
  run(execution: Execution): Task<unknown>;
}

type Deferred = Readonly<{ check: PendingCheck; execution: Execution }>;
type Modes = Readonly<{ all: boolean | null; named: ReadonlyMap<number, boolean> }>;

export type DeferredMark = Readonly<{ queue: readonly Deferred[]; length: number; modes: Modes }>;

const DEFAULT_MODES: Modes = { all: null, named: new Map() };

/** One transaction's deferred checks, and what SET CONSTRAINTS has said. */
export class DeferredChecks {
  /** Only ever appended to or replaced, so that a mark is a queue and a length. */
  #queue: Deferred[] = [];
  #modes = DEFAULT_MODES;

  get isEmpty(): boolean {
    return this.#queue.length === 0;
  }

  mark(): DeferredMark {
    return { queue: this.#queue, length: this.#queue.length, modes: this.#modes };
  }

  rollBackTo({ queue, length, modes }: DeferredMark): void {
    this.#queue = queue.slice(0, length);
    this.#modes = modes;
  }

  isPendingOn(table: number): boolean {
    return this.#queue.some(({ check }) => check.table === table);
  }

  isDeferred(constraint: Deferrable | null): boolean {
    if (!constraint?.deferrable) return false;
    return this.#modes.named.get(constraint.oid) ?? this.#modes.all ?? constraint.initiallyDeferred;
  }

  /** Does a statement's pending work in order, along with all that this queues, or defers it. */
  *settle(execution: Execution): Task {
    for (let checks = execution.afterwards; checks; checks = execution.afterwards) {
      execution.afterwards = null;
      for (const check of checks) {
        if (this.isDeferred(check.constraint)) this.#queue.push({ check, execution });
        else yield* check.run(execution);
        execution.work += 10;
        if (execution.isDue()) yield;
      }
    }
  }

  *setMode(constraints: readonly number[] | 'all', deferred: boolean): Task {
    const { all, named } = this.#modes;
    this.#modes =
      constraints === 'all'
        ? { all: deferred, named: new Map() }
        : { all, named: new Map([...named, ...constraints.map((oid) => [oid, deferred] as const)]) };
    const queue = this.#queue;
    this.#queue = [];
    for (const { check, execution } of queue) {
      execution.enqueue(check);
      yield* this.settle(execution);
    }
  }

  /** Before a commit. */
  *runAll(): Task {
    if (!this.isEmpty) yield* this.setMode('all', false);
  }
}
