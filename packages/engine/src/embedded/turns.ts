import { overdueTurn } from '../event-loop.js';

/** Runs jobs one at a time, in order. One that finds none ahead of it starts at once. */
export class Turns {
  #isBusy = false;
  readonly #waiting: (() => void)[] = [];
  #next = 0;

  get isBusy(): boolean {
    return this.#isBusy;
  }

  take<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    if (!this.#isBusy) return this.#start(job);
    return new Promise((resolve) => this.#waiting.push(() => resolve(this.#start(job))));
  }

  #start<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    this.#isBusy = true;
    let result: Result | Promise<Result>;
    try {
      result = job();
    } catch (error) {
      return this.#end()?.then(() => Promise.reject(error)) ?? Promise.reject(error);
    }
    if (result instanceof Promise) return result.finally(() => this.#end());
    return this.#end()?.then(() => result) ?? Promise.resolve(result);
  }

  /** Gives what the job's caller must wait for, if anything. */
  #end(): Promise<void> | null {
    this.#pass();
    return overdueTurn();
  }

  #pass(): void {
    if (this.#next < this.#waiting.length) {
      queueMicrotask(this.#waiting[this.#next++]);
      if (2 * this.#next >= this.#waiting.length) {
        this.#waiting.splice(0, this.#next);
        this.#next = 0;
      }
    } else this.#isBusy = false;
  }
}
