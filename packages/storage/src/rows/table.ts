import { assert } from '@minisql/errors';
import type { Task, Value } from '@minisql/types';
import type { IndexDefinition } from '../indexes/definition.js';
import { Index } from '../indexes/table-index.js';
import { Overwrite } from '../transactions/overwrite.js';
import type { Snapshot } from '../transactions/snapshot.js';
import type { Column } from './chunk.js';
import { Heap } from './heap.js';
import type { Duplicate, RowObstacle } from './obstacle.js';
import { CHUNK_SHIFT, NO_ROW } from './row-id.js';
import { type RowLockMode, RowLocks } from './row-locks.js';
import { type ColumnStatistics, measureColumn } from './statistics.js';

/**
 * Rows and their indexes. The columns never change: altering a table means filling a new one.
 *
 * A write names the snapshot of the statement that makes it, and only later snapshots see it. It never
 * waits: it either happens whole, or changes nothing and says what is in the way.
 */
export class Table extends Heap {
  /** Rows that are not deleted, committed or not. For estimates only. */
  rowCount = 0;

  /** Whether its drop has been committed, so that it is kept only for older snapshots. */
  isDropped = false;

  /** @internal */
  indexes: readonly Index[] = [];
  /** @internal Whether the table exists in the latest committed state. */
  isCommitted = false;
  /** @internal The number of the last commit that wrote rows here. */
  lastCommit = 0;
  /** @internal Counts the versions added, deleted and removed. */
  changeCount = 0;

  private readonly locks = new RowLocks(this);
  private measured: (ColumnStatistics | undefined)[] = [];
  private remeasureAt = 0;
  private cachedImage: Table | null = null;

  constructor(
    readonly id: number,
    columns: readonly Column[],
    /** A temporary table is neither logged nor forked. */
    readonly isTemporary: boolean,
  ) {
    super(columns);
  }

  /** Every scan of `chunks` starts with this call, even of an empty table: SERIALIZABLE depends on it. */
  noteScan(snapshot: Snapshot): void {
    snapshot.reads?.addTable(this);
  }

  index(id: number): Index {
    for (let position = this.indexes.length - 1; position >= 0; position--) {
      if (this.indexes[position].id === id) return this.indexes[position];
    }
    assert(false, `table ${this.id} to have index ${id}`);
  }

  get hasUnbuiltIndex(): boolean {
    for (const index of this.indexes) if (!index.isBuilt) return true;
    return false;
  }

  *prepareIndexes(): Task {
    for (const index of this.indexes) if (!index.isDropped) yield* index.prepare();
  }

  /** Declares an index of a table that was read from a file. It is built when first used. */
  attachIndex(id: number, definition: IndexDefinition): void {
    const index = new Index(id, this, definition);
    index.isCommitted = true;
    this.indexes = [...this.indexes, index];
    this.forgetImage();
  }

  /** Gives the new row's id. `row` is not kept, so the caller may use it again. */
  insert(snapshot: Snapshot, row: readonly Value[]): number | Duplicate {
    snapshot.transaction.beforeWrite();
    return this.addVersion(snapshot, row, NO_ROW);
  }

  /** Replaces a row by a new version, and gives that version's id. It takes the lock that it needs. */
  update(snapshot: Snapshot, rowId: number, row: readonly Value[]): number | Duplicate | RowObstacle {
    snapshot.transaction.beforeWrite();
    const keepsKey = this.keepsKey(rowId, row);
    const obstacle = this.locks.check(snapshot, rowId, keepsKey ? 'noKeyUpdate' : 'update');
    if (obstacle !== null) return obstacle;
    const successor = this.addVersion(snapshot, row, rowId);
    if (typeof successor === 'number') this.endVersion(snapshot, rowId, successor, keepsKey);
    return successor;
  }

  /**
   * Updates a row in its slot if nobody can tell and no index is concerned, and says whether it did. The
   * statement must not read the table again. It pays only where the commit follows at once.
   */
  overwrite(snapshot: Snapshot, rowId: number, old: readonly Value[], row: readonly Value[]): boolean {
    if (!snapshot.transaction.isUnobserved) return false;
    for (let column = 0; column < row.length; column++) {
      if (Object.is(old[column], row[column])) continue;
      for (const index of this.indexes) if (index.dependsOn(column)) return false;
    }
    this.rewrite(rowId, old, row);
    snapshot.transaction.noteOverwrite(new Overwrite(this, snapshot, rowId, old));
    this.changeCount++;
    return true;
  }

  /** Gives null once the row is deleted. */
  delete(snapshot: Snapshot, rowId: number): RowObstacle | null {
    snapshot.transaction.beforeWrite();
    const obstacle = this.locks.check(snapshot, rowId, 'update');
    if (obstacle === null) this.endVersion(snapshot, rowId, NO_ROW, false);
    return obstacle;
  }

  /** Gives null once the row is locked. It stays so until the transaction ends or rolls back past here. */
  lockRow(snapshot: Snapshot, rowId: number, mode: RowLockMode): RowObstacle | null {
    const obstacle = this.locks.check(snapshot, rowId, mode);
    if (obstacle === null) this.locks.grant(snapshot.transaction, rowId, mode);
    return obstacle;
  }

  /** What `lockRow` would answer, without taking the lock. */
  checkRow(snapshot: Snapshot, rowId: number, mode: RowLockMode): RowObstacle | null {
    return this.locks.check(snapshot, rowId, mode);
  }

  /** The version that replaced this one, committed or not, or -1. */
  successorOf(rowId: number): number {
    return this.locks.successorOf(rowId);
  }

  /** Sampled when first asked for, and again once a fifth of the table has changed. */
  statistics(column: number): ColumnStatistics {
    if (this.changeCount >= this.remeasureAt) {
      this.measured = [];
      this.remeasureAt = this.changeCount + 1 + Math.floor(this.rowCount / 5);
    }
    this.measured[column] ??= measureColumn(this, column, this.rowCount);
    return this.measured[column];
  }

  /** Whether the update leaves alone every key that a foreign key could refer to. */
  private keepsKey(rowId: number, row: readonly Value[]): boolean {
    for (const index of this.indexes) if (index.isReferable && !index.hasKeyOf(rowId, row)) return false;
    return true;
  }

  private addVersion(snapshot: Snapshot, row: readonly Value[], replaced: number): number | Duplicate {
    const rowId = this.nextRowId();
    for (const index of this.indexes) {
      const duplicate = index.prepareEntry(snapshot.transaction, row, rowId, replaced);
      if (duplicate !== null) return duplicate;
    }
    this.place(rowId, row, snapshot.stamp, replaced);
    for (const index of this.indexes) index.addPreparedEntry();
    snapshot.transaction.inserted.add(this, rowId);
    this.rowCount++;
    this.changeCount++;
    return rowId;
  }

  private endVersion(snapshot: Snapshot, rowId: number, successor: number, keepsKey: boolean): void {
    this.stampDeleted(rowId, snapshot.stamp);
    this.locks.recordSuccessor(rowId, successor, keepsKey);
    snapshot.transaction.deleted.add(this, rowId);
    this.rowCount--;
    this.changeCount++;
  }

  /** @internal Removes a version that nobody can see any more. */
  removeVersion(rowId: number): void {
    for (const index of this.indexes) index.removeEntry(rowId);
    this.locks.forget(rowId);
    this.vacate(rowId);
    this.changeCount++;
  }

  /** @internal */
  detachIndex(index: Index): void {
    this.indexes = this.indexes.filter((other) => other !== index);
  }

  /** @internal */
  recount(): void {
    this.rowCount = this.chunks.reduce((sum, chunk) => sum + chunk.count - chunk.vacantCount, 0);
  }

  /** @internal The committed state has changed. */
  forgetImage(): void {
    this.cachedImage = null;
  }

  /** @internal The committed rows and indexes, in a table that nobody will change. */
  image(): Table {
    if (this.cachedImage === null) {
      for (const index of this.indexes) if (index.isCommitted) index.build();
      this.cachedImage = this.committedCopy(this.indexes);
    }
    return this.cachedImage;
  }

  /** @internal A table with the committed rows and no stamps, which shares all it can with this one. */
  committedCopy(indexes: readonly Index[]): Table {
    const copy = new Table(this.id, this.columns, this.isTemporary);
    copy.shareChunksOf(this);
    copy.indexes = indexes.filter((index) => index.isCommitted).map((index) => index.copyFor(copy));
    copy.isCommitted = true;
    this.chunks.forEach(({ created, deleted, count }, chunkIndex) => {
      if (created === null && deleted === null) return;
      for (let rowId = chunkIndex << CHUNK_SHIFT, end = rowId + count; rowId < end; rowId++) {
        if (this.createdStamp(rowId) < 0 || this.deletedStamp(rowId) > 0) copy.removeVersion(rowId);
        else {
          copy.stampCreated(rowId, 0);
          copy.stampDeleted(rowId, 0);
        }
      }
    });
    copy.recount();
    return copy;
  }
}
