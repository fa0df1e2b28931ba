import type { Table } from '@minisql/catalog';
import type { CatalogContext, Environment, TableUse } from '@minisql/planner/internal';
import type { LockMode, Snapshot, Table as StoredTable, Transaction } from '@minisql/storage';
import type { SqlRecord, Task, Value } from '@minisql/types';
import type { DeferredChecks, PendingCheck } from './writes/deferred-checks.js';
import type { Firing, Round } from './writes/triggers.js';

/** The work of a period, in rows. A row may cost nanoseconds or seconds, so it starts small and follows the clock. */
const FIRST_BUDGET = 16;
const LARGEST_BUDGET = 4096;
const PERIOD_MILLIS = 1;
const UNTIMED = -1;

/** What a running statement needs from its session. */
export interface ExecutionHost {
  readonly context: CatalogContext;
  readonly transaction: Transaction;
  readonly deferred: DeferredChecks;
  /** Whether `session_replication_role` has switched off the ordinary triggers, and with them foreign keys. */
  readonly isReplica: boolean;
  /** Whether the transaction outlasts the statement. */
  readonly isExplicit: boolean;
  environment(): Environment;
  storedTable(table: Table): StoredTable;
  /** For the tables that a statement reaches through foreign keys. */
  lockTable(table: Table, mode: LockMode): Task;
  callTrigger(firing: Firing): Task<SqlRecord | null>;
}

/** The rows of COPY FROM, a batch at a time. The next batch overwrites the rows of the last. */
export interface RowInput {
  /** Which row of the last batch is being inserted. */
  position: number;
  next(): Task<Value[][] | null>;
}

/** One run of a compiled statement. */
export class Execution {
  affected = 0;
  input: RowInput | null = null;
  work = 0;
  budget = FIRST_BUDGET;
  /** Whether the statement updates one row, reads no other, and is then committed. */
  mayOverwrite = false;
  /** What must be checked or done once the statement has written all its rows. */
  afterwards: PendingCheck[] | null = null;
  /** The statement that the user wrote, where this one is a cascade of it. */
  root: Execution = this;
  rounds: Round[] | null = null;
  /** What a routine that it calls must not alter or drop. */
  tables: readonly TableUse[] | null = null;
  readonly context: CatalogContext;
  /** The period after a pause is not timed, since others have run in it. */
  #periodStart = UNTIMED;

  constructor(
    readonly host: ExecutionHost,
    readonly snapshot: Snapshot,
    readonly parameters: readonly Value[],
    /** Where the result goes. Whoever runs the statement may take rows out at any pause. */
    readonly rows: Value[][] = [],
  ) {
    this.context = host.context;
  }

  /** Whether it is time to pause. Asking starts the next period. */
  isDue(): boolean {
    return this.work >= this.budget && this.#endPeriod();
  }

  enqueue(check: PendingCheck): void {
    this.afterwards ??= [];
    this.afterwards.push(check);
  }

  #endPeriod(): boolean {
    const start = this.#periodStart;
    this.work = 0;
    this.#periodStart = performance.now();
    if (start === UNTIMED) return false;
    const millis = this.#periodStart - start;
    if (2 * millis < PERIOD_MILLIS && this.budget < LARGEST_BUDGET) {
      this.budget = Math.min(2 * this.budget, LARGEST_BUDGET);
      return false;
    }
    if (millis > PERIOD_MILLIS) this.budget = Math.ceil((this.budget * PERIOD_MILLIS) / millis) | 0;
    this.#periodStart = UNTIMED;
    return true;
  }
}
