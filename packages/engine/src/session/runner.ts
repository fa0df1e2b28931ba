/**
 * Drives a session's tasks. One that never pauses costs no promise and no timer. Cancellation, timeouts and
 * the memory guard all act at pauses, by throwing into the task.
 */

import { SqlError, SqlState } from '@minisql/errors';
import type { Locker } from '@minisql/storage';
import type { Task } from '@minisql/types';
import { nextTurn } from '#platform';
import { checkMemory } from '../limits.js';
import type { Settings } from '../settings/settings.js';

/** How long a task may keep the event loop. */
const SLICE_MILLIS = 3;

type Host = Readonly<{ settings: Settings; locker: Locker }>;

export const canceled = (reason = 'user request'): SqlError =>
  new SqlError(SqlState.queryCanceled, `canceling statement due to ${reason}`);

const lockTimeout = (): SqlError =>
  new SqlError(SqlState.lockNotAvailable, 'canceling statement due to lock timeout');

export class Runner {
  /** Settles when the task that has paused ends. Null if there is none. */
  running: Promise<unknown> | null = null;
  #interruption: SqlError | null = null;
  #wake: (() => void) | null = null;
  #isShielded = false;

  constructor(private readonly host: Host) {}

  get isInterrupted(): boolean {
    return this.#interruption !== null;
  }

  run<Result>(task: Task<Result>, signal?: AbortSignal): Result | Promise<Result> {
    this.#interruption = null;
    const step = task.next();
    if (step.done) return step.value;
    const running = this.#resume(task, step.value, signal).finally(() => {
      this.running = null;
    });
    this.running = running;
    return running;
  }

  /** Fails the running task at its next pause. With none running, it does nothing. */
  interrupt(error: SqlError): void {
    this.#interruption ??= error;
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

  async #resume<Result>(
    task: Task<Result>,
    firstPause: Promise<unknown> | undefined,
    signal?: AbortSignal,
  ): Promise<Result> {
    const onAbort = (): void => this.interrupt(canceled());
    signal?.addEventListener('abort', onAbort);
    if (signal?.aborted) onAbort();
    const { statementTimeout } = this.host.settings;
    const timer =
      statementTimeout > 0
        ? setTimeout(() => this.interrupt(canceled('statement timeout')), statementTimeout)
        : undefined;
    try {
      let sliceEnd = performance.now() + SLICE_MILLIS;
      for (let pause = firstPause; ; ) {
        let failure: { error: unknown } | null = null;
        try {
          if (this.#isShielded) await pause;
          else {
            if (pause !== undefined) await this.#waitFor(pause);
            if (performance.now() >= sliceEnd) {
              await nextTurn();
              checkMemory();
              sliceEnd = performance.now() + SLICE_MILLIS;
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
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    }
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
