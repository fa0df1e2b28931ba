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
      this.#pass();
      return Promise.reject(error);
    }
    if (result instanceof Promise) return result.finally(() => this.#pass());
    this.#pass();
    return Promise.resolve(result);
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
