/**
 * A row version has a stamp for its creation, and one for its deletion:
 *
 * | stamp | meaning |
 * |---|---|
 * | 0 | none: created before every snapshot, or not deleted |
 * | n > 0 | by commit number n |
 * | n < 0 | by an open transaction: -(its seat × 2^32 + its command number) |
 */
import type { ReadSet } from './read-set.js';
import type { Transaction } from './transaction.js';

export const COMMANDS_PER_SEAT = 2 ** 32;

/** What one statement sees: the commits up to some point, and its transaction's earlier commands. */
export class Snapshot {
  /** @internal What this statement's own writes are stamped with. */
  readonly stamp: number;
  private readonly seatStamp: number;
  private isReleased = false;

  constructor(
    readonly transaction: Transaction,
    private readonly lastCommit: number,
    command: number,
    /** @internal Where a serializable transaction's reads are recorded. */
    readonly reads: ReadSet | null,
  ) {
    this.seatStamp = -transaction.seat * COMMANDS_PER_SEAT;
    this.stamp = this.seatStamp - command;
  }

  /** @internal */
  sees(stamp: number): boolean {
    return stamp >= 0 ? stamp <= this.lastCommit : stamp > this.stamp && stamp < this.seatStamp;
  }

  /** Lets the versions that only this snapshot sees be reclaimed. The transaction's end does so too. */
  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    this.transaction.snapshotReleased();
  }
}
