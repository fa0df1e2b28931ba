import { SqlError, SqlState } from '@minisql/errors';
import type { Completion } from '@minisql/protocol';
import type { Task, Value } from '@minisql/types';
import { executeStatement } from '../statements/execute-statement.js';
import { type CopyChannel, Outcome, type ResultColumn } from '../statements/outcome.js';
import type { Parameters } from '../statements/parameters.js';
import type { ParsedStatement } from '../statements/statement-cache.js';
import type { Session } from './session.js';
import { SuspendedTask } from './suspended-task.js';

/**
 * A statement whose rows are produced as they are fetched. It starts at the first fetch. One that writes runs
 * to its end then, so that a reader who leaves early never leaves half of its work.
 */
export class Portal {
  /** Set by the fetch that gives the last rows. */
  completion: Completion | null = null;
  readonly #outcome: Outcome;
  readonly #task: SuspendedTask;
  #rows: Value[][] = [];
  #offset = 0;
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
    this.#task = new SuspendedTask(this.#run(parameters));
  }

  /** Known after the first fetch. Null for a statement that gives no rows. */
  get columns(): readonly ResultColumn[] | null {
    return this.#outcome.columns;
  }

  /** Gives `limit` rows, or fewer if they are the last. It gives a promise only if it has to pause. */
  fetch(limit: number, signal?: AbortSignal): Value[][] | Promise<Value[][]> {
    return this.session.runner.run(this.#fetch(limit, signal), signal);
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

  *#fetch(limit: number, signal: AbortSignal | undefined): Task<Value[][]> {
    const outcome = this.#outcome;
    if (this.completion !== null) return [];
    const wasDone = this.#task.isDone;
    const isFirst = !this.#hasStarted;
    this.#hasStarted = true;
    try {
      this.session.becomeActive(this.statement, signal);
      if (this.#isLost)
        throw new SqlError(SqlState.invalidCursorName, 'the portal has ended with its transaction');
      this.session.transactions.checkNotFailed(this.statement.ast);
      const missing = limit - (this.#rows.length - this.#offset);
      yield* this.#task.advance(() => outcome.canSuspend && outcome.rows.length >= missing);
    } catch (error) {
      this.lose();
      throw this.session.fail(error, this.statement.sql);
    } finally {
      this.session.becomeIdle();
    }
    if (!this.#task.isDone) {
      if (isFirst) this.session.transactions.active.track(this);
    } else if (!wasDone) {
      this.session.transactions.current?.untrack(this);
      yield* this.#endStatement();
    }
    return this.#take(limit);
  }

  #take(limit: number): Value[][] {
    if (this.#outcome.rows.length > 0) {
      const fresh = this.#outcome.takeRows();
      this.#rows = this.#offset < this.#rows.length ? this.#rows.slice(this.#offset).concat(fresh) : fresh;
      this.#offset = 0;
    }
    const rows = this.#rows.slice(this.#offset, this.#offset + limit);
    this.#offset += rows.length;
    this.#fetchedCount += rows.length;
    if (this.#task.isDone && this.#offset === this.#rows.length) this.completion = this.#outcome;
    return rows;
  }
}
