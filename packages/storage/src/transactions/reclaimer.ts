import type { Table } from '../rows/table.js';
import type { RowList } from './row-list.js';

/** What a commit leaves to be tidied once every snapshot sees it. */
export interface Leftovers {
  readonly commit: number;
  readonly inserted: RowList;
  readonly deleted: RowList;
  /** Lets go of dropped tables and indexes. */
  readonly finish: (() => void) | null;
  next: Leftovers | null;
}

/** Clearing a stamp is this many times cheaper than removing a version from its indexes. */
const STAMPS_PER_STEP = 32;
const STEPS_WHEN_IDLE = 8192;

const clearStamp = (table: Table, rowId: number): void => table.stampCreated(rowId, 0);
const removeVersion = (table: Table, rowId: number): void => table.removeVersion(rowId);

/** Clears stamps and removes dead versions, in the order of their commits and a few at a time. */
export class Reclaimer {
  /** While above zero nothing is reclaimed, so that an index can be built over rows that stay put. */
  pauses = 0;
  private first: Leftovers | null = null;
  private last: Leftovers | null = null;
  private isScheduled = false;

  /** `horizon` gives the last commit that every snapshot sees. */
  constructor(private readonly horizon: () => number) {}

  add(leftovers: Leftovers): void {
    if (this.last === null) this.first = leftovers;
    else this.last.next = leftovers;
    this.last = leftovers;
  }

  run(steps: number): void {
    if (this.first === null || this.pauses > 0) return;
    const horizon = this.horizon();
    let budget = steps;
    while (this.first !== null && this.first.commit <= horizon) {
      const { inserted, deleted, finish, next }: Leftovers = this.first;
      const cost = inserted.size / STAMPS_PER_STEP + deleted.size;
      inserted.shrinkTo(Math.max(0, inserted.size - Math.ceil(budget * STAMPS_PER_STEP)), clearStamp);
      if (inserted.size === 0) deleted.shrinkTo(Math.max(0, deleted.size - Math.ceil(budget)), removeVersion);
      budget = Math.max(0, budget - cost);
      if (inserted.size + deleted.size > 0) {
        this.continueWhenIdle();
        return;
      }
      finish?.();
      this.first = next;
      if (next === null) this.last = null;
    }
  }

  clear(): void {
    this.first = null;
    this.last = null;
  }

  private continueWhenIdle(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    const timer = setTimeout(() => {
      this.isScheduled = false;
      this.run(STEPS_WHEN_IDLE);
    });
    // A browser's timer is a number.
    timer.unref?.();
  }
}
