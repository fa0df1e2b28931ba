import type { Overwrite } from './overwrite.js';
import { Reclaimer } from './reclaimer.js';
import { COMMANDS_PER_SEAT } from './snapshot.js';
import type { Transaction } from './transaction.js';

/** The order of a store's commits, and its open transactions. */
export class Timeline {
  lastCommit = 0;
  readonly reclaimer = new Reclaimer(() => this.horizon());
  /** A transaction's seat is the number by which its stamps name it. Seat 0 is never given. */
  private readonly seats: (Transaction | null)[] = [null];

  /** Of the one open transaction. */
  overwrite: Overwrite | null = null;

  get hasOneTransaction(): boolean {
    return this.seats.length === 2;
  }

  /** Comes before anything that could see an uncommitted overwrite. */
  settleOverwrite(): void {
    const { overwrite } = this;
    if (overwrite === null) return;
    this.overwrite = null;
    overwrite.redoWithVersion();
  }

  seat(transaction: Transaction): number {
    this.settleOverwrite();
    let seat = 1;
    while (seat < this.seats.length && this.seats[seat] !== null) seat++;
    this.seats[seat] = transaction;
    return seat;
  }

  unseat(seat: number): void {
    const { seats } = this;
    seats[seat] = null;
    while (seats.length > 2 && seats[seats.length - 1] === null) seats.pop();
  }

  writerOf(stamp: number): Transaction | null {
    return stamp < 0 ? this.seats[Math.floor(-stamp / COMMANDS_PER_SEAT)] : null;
  }

  transactions(): Transaction[] {
    return this.seats.filter((transaction) => transaction !== null);
  }

  private horizon(): number {
    let horizon = this.lastCommit;
    for (const transaction of this.seats) {
      if (transaction !== null && transaction.oldestCommitSeen < horizon)
        horizon = transaction.oldestCommitSeen;
    }
    return horizon;
  }
}
