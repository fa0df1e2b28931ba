import { setImmediate } from 'node:timers/promises';
import type { TextRow } from '@minisql/transfer';
import type { IncomingRows } from '../shell/display.js';

/** How far reading runs ahead of the row on the screen. */
const READ_AHEAD = 100_000;
/** Rows that are ready arrive as microtasks, which would keep keys and timers waiting. */
const ROWS_BETWEEN_TURNS = 2000;

/** Reads a result in the background, and no further than the reader might soon look. */
export class RowLoader {
  readonly rows: TextRow[] = [];
  state: 'reading' | 'paused' | 'complete' | 'stopped' | 'failed' = 'reading';
  /** Null if reading was ever paused, since the time would then be the reader's. */
  finishedAt: number | null = null;
  /** Settles once the statement has ended. It rejects with the statement's error. */
  readonly ended: Promise<void>;
  private wanted = READ_AHEAD;
  private isClosed = false;
  private resume: (() => void) | null = null;

  constructor(
    private readonly incoming: IncomingRows,
    onRow: (count: number) => void,
  ) {
    this.ended = this.read(onRow);
  }

  /** Says which row the reader has come to. */
  reach(rowIndex: number): void {
    this.wanted = Math.max(this.wanted, rowIndex + READ_AHEAD);
    if (this.rows.length < this.wanted) this.resume?.();
  }

  /** Nobody will look at more rows. A statement that writes still runs to its end. */
  close(): void {
    this.isClosed = true;
    this.reach(Number.POSITIVE_INFINITY);
  }

  private async read(onRow: (count: number) => void): Promise<void> {
    let wasPaused = false;
    try {
      for await (const row of this.incoming.rows) {
        if (this.rows.length >= this.wanted) {
          wasPaused = true;
          await this.pause();
        }
        if (this.isClosed && this.incoming.mayStopEarly) {
          this.state = 'stopped';
          return;
        }
        onRow(this.rows.push(row));
        if (this.rows.length % ROWS_BETWEEN_TURNS === 0) await setImmediate();
      }
    } catch (error) {
      this.state = 'failed';
      throw error;
    }
    this.state = 'complete';
    this.finishedAt = wasPaused ? null : performance.now();
  }

  private async pause(): Promise<void> {
    this.state = 'paused';
    await new Promise<void>((resolve) => {
      this.resume = resolve;
    });
    this.state = 'reading';
  }
}
