/**
 * The routines that a session is running.
 *
 * Tasks that call each other with `yield*` use JavaScript's stack, whose end must never be met halfway through
 * a write. So at every few levels a call is handed to a loop further down, which runs it from there.
 */
import { SqlError, SqlState } from '@minisql/errors';
import type { Execution, Firing } from '@minisql/executor';
import type { Task } from '@minisql/types';

const MAX_CALL_DEPTH = 2000;
const LEVELS_PER_STRETCH = 8;

/** A pause costs little unless the session's time is up, so they come often. */
const STEPS_BETWEEN_PAUSES = 256;

export interface ActiveCall {
  /** The statement that is waiting for the result. */
  readonly caller: Execution | null;
  readonly firing: Firing | null;
  readonly mayEndTransaction: boolean;
  /** As an error's context names it. */
  readonly place: string;
}

export class CallStack {
  /** Outermost first. */
  readonly calls: ActiveCall[] = [];
  #steps = 0;
  #handedOver: Task<unknown> | null = null;
  #handedBack: unknown;

  /** The count spans calls, so that many short ones pause as one long one does. */
  isDue(steps = 1): boolean {
    this.#steps += steps;
    if (this.#steps < STEPS_BETWEEN_PAUSES) return false;
    this.#steps = 0;
    return true;
  }

  /** Whether a statement that has not ended reads or writes this table. */
  isInUse(table: number): boolean {
    const uses = (execution: Execution): boolean =>
      execution.tables?.some((use) => use.table.oid === table) === true;
    return this.calls.some(({ caller }) => caller !== null && (uses(caller) || uses(caller.root)));
  }

  *run<Result>(call: ActiveCall, task: Task<Result>): Task<Result> {
    if (this.calls.length === MAX_CALL_DEPTH) {
      throw new SqlError(SqlState.statementTooComplex, 'stack depth limit exceeded', {
        detail: `Functions, procedures and triggers can call each other ${MAX_CALL_DEPTH} deep.`,
      });
    }
    const depth = this.calls.push(call);
    try {
      if (depth % LEVELS_PER_STRETCH !== 0) return yield* task;
      if (depth === LEVELS_PER_STRETCH) return (yield* this.#runStretches(task)) as Result;
      this.#handedOver = task;
      yield;
      return this.#handedBack as Result;
    } finally {
      this.calls.pop();
    }
  }

  *#runStretches(first: Task<unknown>): Task<unknown> {
    const tasks = [first];
    let failure: Readonly<{ error: unknown }> | null = null;
    while (tasks.length > 0) {
      const task = tasks[tasks.length - 1];
      let step: ReturnType<typeof task.next>;
      try {
        step = failure === null ? task.next() : task.throw(failure.error);
        failure = null;
      } catch (error) {
        tasks.pop();
        failure = { error };
        continue;
      }
      if (step.done) {
        tasks.pop();
        this.#handedBack = step.value;
      } else if (this.#handedOver !== null) {
        tasks.push(this.#handedOver);
        this.#handedOver = null;
      } else {
        try {
          yield step.value;
        } catch (error) {
          failure = { error };
        }
      }
    }
    if (failure !== null) throw failure.error;
    return this.#handedBack;
  }
}
