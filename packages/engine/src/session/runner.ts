/**
 * Drives a session's tasks. One that never pauses costs no promise and no timer. Cancellation, timeouts and
 * the memory guard all act at pauses, by throwing into the task.
 */

import { SqlError, SqlState } from '@minisql/errors';
import type { Locker } from '@minisql/storage';
import { awaited, type Task } from '@minisql/types';
import { millisNow, nextTurn, SLICE_MILLIS } from '../event-loop.js';
import { checkMemory } from '../memory-guard.js';
import type { Settings } from '../settings/settings.js';

type Pause = Promise<unknown> | undefined;
type Host = Readonly<{ settings: Settings; locker: Locker }>;

export const canceled = (reason = 'user request'): SqlError =>
  new SqlError(SqlState.queryCanceled, `canceling statement due to ${reason}`);

const lockTimeout = (): SqlError =>
  new SqlError(SqlState.lockNotAvailable, 'canceling statement due to lock timeout');

export class Runner {
  /** Settles when the task that has paused ends. Null if there is none. */
  running: Promise<unknown> | null = null;
  #interruption: SqlError | null = null;
  #endReason: SqlError | null = null;
  #wake: (() => void) | null = null;
  #isShielded = false;

  constructor(private readonly host: Host) {}

  get isInterrupted(): boolean {
    return this.#interruption !== null;
  }

  /** `atPause` is called where the task pauses, and may fail it. */
  run<Result>(task: Task<Result>, signal?: AbortSignal, atPause?: () => void): Result | Promise<Result> {
    this.reset();
    return this.proceed(task, signal, atPause);
  }

  /** Forgets the interruptions that came while nothing was running. */
  reset(): void {
    this.#interruption = null;
    this.#endReason = null;
  }

  /** Runs the rest of some work that was begun after `reset`. */
  proceed<Result>(task: Task<Result>, signal?: AbortSignal, atPause?: () => void): Result | Promise<Result> {
    const step = task.next();
    if (step.done) return step.value;
    const running = this.#watch(signal, () => this.#resume(task, step.value, atPause));
    this.running = running;
    return running;
  }

  /** Waits between two statements of one request, where a cancellation must not go unheard. */
  async pause(promise: Promise<unknown>): Promise<void> {
    await this.run(awaited(promise));
  }

  /** Fails the running task at its next pause. With none running, it does nothing. */
  interrupt(error: SqlError): void {
    this.#interruption ??= error;
    this.#wake?.();
  }

  /** Like `interrupt`, but a task that catches the error is then stopped where it stands. */
  terminate(reason: SqlError): void {
    this.#endReason = reason;
    this.#interruption = reason;
    this.#wake?.();
  }

  /** Waits for something that cannot be taken back, such as the sync of a commit. */
  *shielded(promise: Promise<void>): Task {
    this.#isShielded = true;
    try {
      yield promise;
    } finally {
      this.#isShielded = false;
    }
  }

  async #watch<Result>(signal: AbortSignal | undefined, resume: () => Promise<Result>): Promise<Result> {
    const onAbort = (): void => this.interrupt(canceled());
    signal?.addEventListener('abort', onAbort);
    if (signal?.aborted) onAbort();
    const { statementTimeout } = this.host.settings;
    const timer =
      statementTimeout > 0
        ? setTimeout(() => this.interrupt(canceled('statement timeout')), statementTimeout)
        : undefined;
    try {
      return await resume();
    } finally {
      this.running = null;
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    }
  }

  async #resume<Result>(task: Task<Result>, firstPause: Pause, atPause?: () => void): Promise<Result> {
    let sliceEnd = millisNow() + SLICE_MILLIS;
    for (let pause = firstPause; ; ) {
      this.#stopIfEndWasIgnored(task);
      let failure: { error: unknown } | null = null;
      try {
        if (this.#isShielded) await pause;
        else {
          if (pause !== undefined) await this.#waitFor(pause);
          atPause?.();
          if (millisNow() >= sliceEnd) {
            await nextTurn();
            checkMemory();
            sliceEnd = millisNow() + SLICE_MILLIS;
          }
          this.#throwIfInterrupted();
        }
      } catch (error) {
        failure = { error };
      }
      const step = failure === null ? task.next() : task.throw(failure.error);
      if (step.done) return step.value;
      pause = step.value;
    }
  }

  #stopIfEndWasIgnored(task: Task<unknown>): void {
    if (this.#endReason === null || this.#interruption !== null || this.#isShielded) return;
    task.return(undefined);
    throw this.#endReason;
  }

  async #waitFor(promise: Promise<unknown>): Promise<void> {
    const { locker, settings } = this.host;
    const isLimited = settings.lockTimeout > 0 && locker.wait !== null;
    const timer = isLimited
      ? setTimeout(() => this.interrupt(lockTimeout()), settings.lockTimeout)
      : undefined;
    try {
      await new Promise<unknown>((resolve, reject) => {
        this.#wake = () => resolve(undefined);
        promise.then(resolve, reject);
        if (this.#interruption !== null) this.#wake();
      });
    } finally {
      this.#wake = null;
      clearTimeout(timer);
    }
  }

  #throwIfInterrupted(): void {
    const error = this.#interruption;
    this.#interruption = null;
    if (error !== null) throw error;
  }
}
