import { assert, SqlError, SqlState } from '@minisql/errors';
import type { Integer, Task } from '@minisql/types';
import type { Contents } from '../contents.js';
import type { IndexDefinition } from '../indexes/definition.js';
import { Index } from '../indexes/table-index.js';
import type { Column } from '../rows/chunk.js';
import type { Duplicate } from '../rows/obstacle.js';
import { NO_ROW } from '../rows/row-id.js';
import { Table } from '../rows/table.js';
import type { SequenceRule, SequenceState } from '../sequences.js';
import type { Effects, SchemaChange } from './commit-log.js';
import type { Held, LockKey, LockManager, LockMode } from './lock-manager.js';
import type { Locker } from './locker.js';
import type { Overwrite } from './overwrite.js';
import { ReadSet } from './read-set.js';
import { RowList } from './row-list.js';
import { Snapshot } from './snapshot.js';
import type { Timeline } from './timeline.js';

export type Isolation = 'readCommitted' | 'repeatableRead' | 'serializable';

/** A point that a transaction can roll back to, any number of times. */
export type Savepoint = Readonly<{ inserted: number; deleted: number; schemaChanges: number; held: number }>;

export interface CommitOptions {
  /** Runs at the instant that the commit becomes visible, before its locks are released. It must not throw. */
  readonly onVisible?: () => void;
  /** False makes the commit visible before it is synced. A crash may then lose it, though never in part. */
  readonly synchronous?: boolean;
}

const START: Savepoint = { inserted: 0, deleted: 0, schemaChanges: 0, held: 0 };
const NO_COMMIT = Infinity;
const MOST_ROWS_ENCODED_AT_ONCE = 8192;

/** Writers reclaim faster than they can make garbage. */
const WRITES_BETWEEN_RECLAIMS = 256;
const RECLAIM_STEPS = 2 * WRITES_BETWEEN_RECLAIMS;

function undoDelete(table: Table, rowId: number): void {
  table.stampDeleted(rowId, 0);
  table.rowCount++;
}

function undoInsert(table: Table, rowId: number): void {
  table.removeVersion(rowId);
  table.rowCount--;
}

/**
 * Changes are made in place under the transaction's stamp, and listed so that they can be published or
 * undone. Storage takes no named lock by itself: the caller keeps DDL and writers of a table apart.
 */
export class Transaction implements Effects {
  /** `committing` lasts while the log is being synced. */
  state: 'open' | 'committing' | 'ended' = 'open';

  /** @internal */
  readonly seat: number;
  /** @internal */
  readonly inserted = new RowList();
  /** @internal */
  readonly deleted = new RowList();
  /** @internal */
  readonly schemaChanges: SchemaChange[] = [];
  /** @internal */
  usedSequences = false;
  /** @internal How many it has ever made. */
  savepointCount = 0;
  /** @internal */
  encodedRows: Uint8Array | null = null;
  /** @internal The last commit seen by the oldest snapshot that may still be used. */
  oldestCommitSeen = NO_COMMIT;

  private command = 0;
  private openSnapshots = 0;
  /** Above READ COMMITTED, the last commit that every statement sees. */
  private fixedCommit = NO_COMMIT;
  private reads: ReadSet | null = null;
  private writesUntilReclaim = WRITES_BETWEEN_RECLAIMS;
  private readonly held: Held[] = [];
  private waiters: (() => void)[] | null = null;

  constructor(
    private readonly contents: Contents,
    private readonly timeline: Timeline,
    private readonly locks: LockManager,
    readonly locker: Locker,
    /** May be changed until the first snapshot is taken. */
    public isolation: Isolation,
  ) {
    this.seat = timeline.seat(this);
  }

  get hasTakenSnapshot(): boolean {
    return this.command > 0;
  }

  /** Whether all further snapshots see the same commits. */
  get hasFixedSnapshot(): boolean {
    return this.fixedCommit !== NO_COMMIT;
  }

  /** Starts a command. It sees what earlier commands wrote, but not what it or later ones write. */
  snapshot(): Snapshot {
    if (this.isolation === 'readCommitted') return this.latestSnapshot();
    if (this.fixedCommit === NO_COMMIT) {
      this.fixedCommit = this.timeline.lastCommit;
      if (this.isolation === 'serializable') this.reads = new ReadSet(this.fixedCommit);
    }
    return this.openSnapshot(this.fixedCommit, this.reads);
  }

  /** Like `snapshot`, but sees every commit so far at any isolation level, as a constraint's check must. */
  latestSnapshot(): Snapshot {
    return this.openSnapshot(this.timeline.lastCommit, null);
  }

  /** Gives a running statement's snapshot to another statement, which must not see what the first has written. */
  lend(snapshot: Snapshot): Snapshot {
    this.timeline.settleOverwrite();
    return snapshot;
  }

  savepoint(): Savepoint {
    this.savepointCount++;
    this.timeline.settleOverwrite();
    const { inserted, deleted, schemaChanges, held } = this;
    return {
      inserted: inserted.size,
      deleted: deleted.size,
      schemaChanges: schemaChanges.length,
      held: held.length,
    };
  }

  /** Undoes what was done since, and releases the locks taken since. Later snapshots must not be used again. */
  rollbackTo(savepoint: Savepoint): void {
    this.timeline.settleOverwrite();
    this.deleted.shrinkTo(savepoint.deleted, undoDelete);
    this.inserted.shrinkTo(savepoint.inserted, undoInsert);
    if (this.schemaChanges.length > savepoint.schemaChanges) {
      for (const change of this.schemaChanges.splice(savepoint.schemaChanges).reverse())
        this.contents.undo(change);
    }
    this.releaseDownTo(savepoint.held);
  }

  /** Does nothing once the transaction has ended, or begun to commit. */
  rollback(): void {
    if (this.state !== 'open') return;
    this.rollbackTo(START);
    this.end();
  }

  /** If not, `commit` has no sync to wait for. */
  get mayLog(): boolean {
    return this.contents.log !== null && (this.usedSequences || this.hasWritten());
  }

  /** Whether `commit` would hold up other work for long, unless `prepareCommit` comes first. */
  get hasMuchToLog(): boolean {
    return this.contents.log !== null && this.inserted.size + this.deleted.size > MOST_ROWS_ENCODED_AT_ONCE;
  }

  /** Nothing but schema records may be written or undone between this and the end of the transaction. */
  *prepareCommit(): Task {
    if (this.contents.log !== null) this.encodedRows = yield* this.contents.log.encodeRows(this);
  }

  /**
   * Gives a promise only when there is a sync to wait for. If it throws or rejects (a serialization
   * failure, a disk error), the transaction has been rolled back.
   */
  commit(options?: CommitOptions): Promise<void> | undefined {
    assert(this.state === 'open', 'an open transaction to commit');
    const { log } = this.contents;
    try {
      if (this.reads !== null && this.hasWritten()) this.validate(this.reads);
      if (log !== null && this.mayLog) {
        // Serializable commits must become visible in the order in which they were validated.
        const waitsForSync =
          options?.synchronous !== false || (this.reads !== null && this.committers().length > 0);
        this.state = 'committing';
        return log
          .append(this, waitsForSync, () => this.publish(options))
          ?.catch((error) => this.abandon(error));
      }
    } catch (error) {
      this.abandon(error);
    }
    this.publish(options);
    return undefined;
  }

  /** Waits until `other` ends or rolls back to a savepoint. The caller then tries again. May throw 40P01. */
  *waitFor(other: Transaction): Task {
    if (other.state === 'ended') return;
    let blockers = [other.locker];
    const ended = new Promise<void>((resolve) => {
      other.waiters ??= [];
      other.waiters.push(() => {
        blockers = [];
        resolve();
      });
    });
    yield* this.locker.block({ blockers: () => blockers, jumpQueue: () => false }, ended);
  }

  /** Takes a named lock if that needs no wait. It is far cheaper than `lock`, so try it first. */
  tryLock(key: LockKey, mode: LockMode): boolean {
    return this.locks.tryLock(this, key, mode);
  }

  lock(key: LockKey, mode: LockMode): Task {
    return this.locks.lock(this, key, mode);
  }

  createTable(id: number, columns: readonly Column[], { temporary = false } = {}): Table {
    const ownColumns = columns.map(({ layout, scale }) => ({
      layout: scale === undefined ? layout : 'float64',
      scale,
    }));
    const table = new Table(id, ownColumns, temporary);
    this.changeSchema({ kind: 'createTable', table });
    return table;
  }

  /** The table and its indexes stay readable while a snapshot from before the commit lives. */
  dropTable(id: number): void {
    this.changeSchema({ kind: 'dropTable', table: this.contents.table(id) });
  }

  /** Gives null once the index exists. If it is to be unique and a key repeats, gives that and creates nothing. */
  *createIndex(tableId: number, id: number, definition: IndexDefinition): Task<Duplicate | null> {
    const index = new Index(id, this.contents.table(tableId), definition);
    const { reclaimer } = this.timeline;
    reclaimer.pauses++;
    try {
      const rowId = yield* index.buildAndCheck();
      if (rowId !== NO_ROW) return { kind: 'duplicate', index, rowId, holder: null };
    } finally {
      reclaimer.pauses--;
    }
    this.changeSchema({ kind: 'createIndex', index });
    return null;
  }

  dropIndex(tableId: number, id: number): void {
    this.changeSchema({ kind: 'dropIndex', index: this.contents.table(tableId).index(id) });
  }

  /** Sets a schema record, or removes it with null. `Store.records` shows it from the commit on. */
  setRecord(id: string, text: string | null): void {
    this.changeSchema({ kind: 'setRecord', id, text });
  }

  /** The first value that the sequence gives is `start`. */
  createSequence(id: number, start: Integer, { temporary = false } = {}): void {
    this.contents.sequences.create(id, start, temporary);
    this.changeSchema({ kind: 'createSequence', id });
  }

  dropSequence(id: number): void {
    this.changeSchema({ kind: 'dropSequence', id });
  }

  /** Gives null when the sequence has run out. No rollback takes a value back. */
  nextInSequence(id: number, rule: SequenceRule): Integer | null {
    this.usedSequences = true;
    return this.contents.sequences.next(id, rule);
  }

  /** No rollback undoes this. */
  setSequence(id: number, state: SequenceState): void {
    this.usedSequences = true;
    this.contents.sequences.set(id, state);
  }

  hasWritten(): boolean {
    return this.inserted.size + this.deleted.size + this.schemaChanges.length > 0;
  }

  /** @internal Whether nothing but its first statement can see the rows: no other snapshot, and no log. */
  get isUnobserved(): boolean {
    const { timeline } = this;
    return (
      this.command === 1 &&
      timeline.hasOneTransaction &&
      timeline.overwrite === null &&
      this.contents.log === null
    );
  }

  /** @internal */
  noteOverwrite(overwrite: Overwrite): void {
    this.timeline.overwrite = overwrite;
  }

  /** @internal The open transaction that a stamp names, if it names one. */
  writerOf(stamp: number): Transaction | null {
    return this.timeline.writerOf(stamp);
  }

  /** @internal */
  writtenTables(): Table[] {
    return [...this.inserted.runs, ...this.deleted.runs].map(({ table }) => table);
  }

  /** @internal */
  beforeWrite(): void {
    this.timeline.settleOverwrite();
    assert(this.state === 'open', 'an open transaction to write in');
    if (--this.writesUntilReclaim > 0) return;
    this.writesUntilReclaim = WRITES_BETWEEN_RECLAIMS;
    this.timeline.reclaimer.run(RECLAIM_STEPS);
  }

  /** @internal */
  hold(held: Held): void {
    if (this.state === 'ended') held.release();
    else this.held.push(held);
  }

  /** @internal */
  snapshotReleased(): void {
    if (--this.openSnapshots === 0) this.oldestCommitSeen = this.fixedCommit;
  }

  private openSnapshot(lastCommit: number, reads: ReadSet | null): Snapshot {
    assert(this.state === 'open', 'an open transaction to take a snapshot in');
    this.timeline.settleOverwrite();
    this.openSnapshots++;
    if (lastCommit < this.oldestCommitSeen) this.oldestCommitSeen = lastCommit;
    return new Snapshot(this, lastCommit, ++this.command, reads);
  }

  private changeSchema(change: SchemaChange): void {
    this.beforeWrite();
    this.contents.begin(change);
    this.schemaChanges.push(change);
  }

  private committers(): Transaction[] {
    return this.timeline.transactions().filter(({ state }) => state === 'committing');
  }

  private validate(reads: ReadSet): void {
    if (!reads.isStale(this, this.committers())) return;
    const message = 'could not serialize access due to read/write dependencies among transactions';
    throw new SqlError(SqlState.serializationFailure, message, {
      hint: 'The transaction might succeed if retried.',
    });
  }

  private abandon(error: unknown): never {
    if (this.state === 'committing') this.state = 'open';
    this.rollback();
    throw error;
  }

  private publish(options: CommitOptions | undefined): void {
    const { overwrite } = this.timeline;
    if (overwrite !== null) {
      this.timeline.overwrite = null;
      this.contents.forgetImageOf(overwrite.table);
    }
    if (this.hasWritten()) {
      const { inserted, deleted, timeline } = this;
      const commit = ++timeline.lastCommit;
      const finish = this.contents.publish(this, commit);
      timeline.reclaimer.add({ commit, inserted, deleted, finish, next: null });
    }
    try {
      options?.onVisible?.();
    } finally {
      this.releaseDownTo(0);
      this.end();
    }
  }

  private releaseDownTo(heldCount: number): void {
    while (this.held.length > heldCount) this.held.pop()?.release();
    if (this.waiters === null) return;
    for (const wake of this.waiters) wake();
    this.waiters = null;
  }

  private end(): void {
    this.state = 'ended';
    this.timeline.unseat(this.seat);
    this.timeline.reclaimer.run(RECLAIM_STEPS);
  }
}
