import type { Task, Value } from '@minisql/types';

/**
 * Rows that are produced only as they are asked for. It lets several loops feed one consumer, and several
 * consumers read one loop, without either's code being written twice.
 */
export class Spool {
  rows: Value[][] = [];
  #source: Task | null;

  constructor(produce: ((spool: Spool) => Task) | null) {
    this.#source = produce?.(this) ?? null;
  }

  static of(rows: Value[][]): Spool {
    return Object.assign(new Spool(null), { rows });
  }

  /** Runs the source until there are more than `count` rows. Gives false if there never will be. */
  *extend(count: number): Task<boolean> {
    while (this.#source && this.rows.length <= count) {
      const source = this.#source;
      const step = source.next();
      if (step.done) {
        this.#source = null;
        break;
      }
      try {
        yield step.value;
      } catch (error) {
        source.throw(error);
        throw error;
      }
    }
    return this.rows.length > count;
  }
}
