import { SqlError, SqlState } from '@minisql/errors';
import { Contents, type Image } from './contents.js';
import type { Table } from './rows/table.js';
import type { SequenceState } from './sequences.js';
import { LockManager } from './transactions/lock-manager.js';
import { Locker } from './transactions/locker.js';
import { Timeline } from './transactions/timeline.js';
import { type Isolation, Transaction } from './transactions/transaction.js';

/** One database. `new Store()` is an empty one in memory. */
export class Store {
  readonly locks = new LockManager();
  private readonly timeline = new Timeline();
  private closing: Promise<void> | null = null;

  constructor(
    private readonly contents = new Contents(null),
    /** Of its file, free of links. */
    readonly path: string | null = null,
  ) {}

  /** The committed schema records: text that storage keeps for its caller, and never reads. */
  get records(): ReadonlyMap<string, string> {
    return this.contents.records;
  }

  get hasFailed(): boolean {
    return this.contents.log?.hasFailed === true;
  }

  /** A session passes the same `locker` each time, so that its session locks count as its own. */
  begin(isolation: Isolation = 'readCommitted', locker = new Locker()): Transaction {
    this.checkOpen();
    return new Transaction(this.contents, this.timeline, this.locks, locker, isolation);
  }

  /** The same object for as long as the table exists. A fork has its own. */
  table(id: number): Table {
    return this.contents.table(id);
  }

  findTable(id: number): Table | undefined {
    return this.contents.findTable(id);
  }

  sequenceState(id: number): SequenceState {
    return this.contents.sequences.stateOf(id);
  }

  /** An independent store in memory with the committed state, less what is temporary. No row is copied. */
  fork(): Store {
    return new Store(new Contents(this.image()));
  }

  /** @internal */
  image(): Image {
    this.checkOpen();
    this.timeline.settleOverwrite();
    this.timeline.reclaimer.run(Infinity);
    return this.contents.image();
  }

  /** @internal */
  durableImage(): Image {
    this.checkOpen();
    this.timeline.settleOverwrite();
    return this.contents.durableImage();
  }

  /** Folds the log into the database file now. This also happens by itself as the log grows. */
  async checkpoint(): Promise<void> {
    this.checkOpen();
    await this.contents.log?.checkpoint();
  }

  /** Rolls back the open transactions, and lets those that are committing finish. */
  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async shutDown(): Promise<void> {
    for (const transaction of this.timeline.transactions()) transaction.rollback();
    try {
      this.contents.sequences.logExactStates();
      await this.contents.log?.close();
    } finally {
      this.timeline.reclaimer.clear();
      this.contents.clear();
    }
  }

  private checkOpen(): void {
    if (this.closing !== null) throw new SqlError(SqlState.connectionDoesNotExist, 'the database is closed');
  }
}
