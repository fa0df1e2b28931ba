import { SqlError, SqlState } from '@minisql/errors';
import type { Completion } from '@minisql/protocol';
import type { Task, Value } from '@minisql/types';
import { fillsBatch, ROWS_PER_BATCH, takeBatch } from '../statements/batches.js';
import { executeStatement } from '../statements/execute-statement.js';
import { type CopyChannel, Outcome, type ResultColumn } from '../statements/outcome.js';
import type { Parameters } from '../statements/parameters.js';
import type { ParsedStatement } from '../statements/statement-cache.js';
import type { Session } from './session.js';
import { SuspendedTask } from './suspended-task.js';

/** Takes a batch of rows, which may be empty. It may pause, as for a slow reader. For `yield*`. */
export type RowSink = (rows: Value[][]) => Task | readonly never[];

/**
 * A statement whose rows are produced as they are fetched. It starts at the first fetch. One that writes runs
 * to its end then, so that a reader who leaves early never leaves half of its work.
 */
export class Portal {
  /** Set by the fetch that gives the last rows. */
  completion: Completion | null = null;
  readonly #outcome: Outcome;
  readonly #task: SuspendedTask;
  /** Made but not yet given, the last first. */
  #rows: Value[][] = [];
  #fetchedCount = 0;
  #hasStarted = false;
  #isLost = false;

  constructor(
    private readonly session: Session,
    private readonly statement: ParsedStatement,
    parameters: Parameters,
    copy: CopyChannel | null,
  ) {
    this.#outcome = new Outcome(copy);
    this.#task = new SuspendedTask(this.#run(parameters), session.routines);
  }

  /** Known after the first fetch. Null for a statement that gives no rows. */
  get columns(): readonly ResultColumn[] | null {
    return this.#outcome.columns;
  }

  /** Gives the next batch of rows. It gives a promise only if it has to pause. */
  fetch(signal?: AbortSignal): Value[][] | Promise<Value[][]> {
    return this.session.runner.run(this.#fetch(signal), signal);
  }

  /**
   * Hands up to `limit` rows to `sink` in batches, at least one. It is all one run, so a cancellation or a timeout
   * reaches it at any point, and a transaction of its own commits only once `sink` has had every row.
   */
  send(limit: number, sink: RowSink, signal?: AbortSignal): void | Promise<void> {
    return this.session.runner.run(this.#send(limit, Infinity, sink, signal), signal);
  }

  /** Ends the statement as if it had no more rows. */
  close(): void | Promise<void> {
    if (this.completion !== null) return;
    this.#outcome.cutShort(this.#fetchedCount);
    this.completion = this.#outcome;
    this.#rows = [];
    if (this.#task.isDone) return;
    this.#task.abandon();
    this.session.transactions.current?.untrack(this);
    if (this.#hasStarted) return this.session.runner.run(this.#endStatement());
  }

  /** Its transaction has ended, or has rolled back to before it. */
  lose(): void {
    this.#isLost = true;
    this.#task.abandon();
  }

  *#run(parameters: Parameters): Task {
    this.session.transactions.startStatement();
    yield* executeStatement(this.session, this.statement, parameters, this.#outcome);
  }

  *#endStatement(): Task {
    try {
      yield* this.session.transactions.endStatement();
    } catch (error) {
      throw this.session.fail(error, this.statement.sql);
    } finally {
      this.session.becomeIdle();
    }
  }

  *#fetch(signal: AbortSignal | undefined): Task<Value[][]> {
    let fetched: Value[][] = [];
    const keep: RowSink = (rows) => {
      fetched = rows;
      return [];
    };
    yield* this.#send(Infinity, 1, keep, signal);
    return fetched;
  }

  *#send(limit: number, batchCount: number, sink: RowSink, signal: AbortSignal | undefined): Task {
    if (this.completion !== null) return;
    const { session } = this;
    const wasDone = this.#task.isDone;
    const isFirst = !this.#hasStarted;
    this.#hasStarted = true;
    try {
      session.becomeActive(this.statement, signal);
      if (this.#isLost)
        throw new SqlError(SqlState.invalidCursorName, 'the portal has ended with its transaction');
      session.transactions.checkNotFailed(this.statement.ast);
      yield* this.#produce(limit, sink, batchCount);
      if (!this.#task.isDone) {
        if (isFirst) session.transactions.active.track(this);
      } else if (!wasDone) {
        session.transactions.current?.untrack(this);
        yield* session.transactions.endStatement();
      }
    } catch (error) {
      this.completion = null;
      this.lose();
      throw session.fail(error, this.statement.sql);
    } finally {
      session.becomeIdle();
    }
  }

  *#produce(limit: number, sink: RowSink, batchCount: number): Task {
    const outcome = this.#outcome;
    for (let left = limit, batch = 1; ; batch++) {
      const count = Math.min(left, ROWS_PER_BATCH);
      if (this.#rows.length === 0) {
        yield* this.#task.advance(() => outcome.canSuspend && fillsBatch(outcome.rows, count));
        this.#rows = outcome.takeRows().reverse();
      }
      const rows = takeBatch(this.#rows, count);
      left -= rows.length;
      this.#fetchedCount += rows.length;
      if (this.#task.isDone && this.#rows.length === 0) this.completion = outcome;
      yield* sink(rows);
      if (left === 0 || batch === batchCount || this.completion !== null) return;
      yield;
    }
  }
}
