import type { Task, Value } from '@minisql/types';
import type { Duplicate } from '../rows/obstacle.js';
import { NO_ROW } from '../rows/row-id.js';
import type { Table } from '../rows/table.js';
import type { Snapshot } from '../transactions/snapshot.js';
import type { Transaction } from '../transactions/transaction.js';
import { BulkBuild } from './bulk-build.js';
import { IndexCursor } from './cursor.js';
import type { IndexDefinition, IndexRange } from './definition.js';
import { KeyHints } from './key-hints.js';
import { KeyOrder } from './key-order.js';
import { Path } from './path.js';
import { AFTER_ALL, Probe } from './probe.js';
import { Tree } from './tree.js';

/** Hints are made once the tree has been searched for this share of the rows, and this many more times. */
const SEARCHES_PER_ROW_BEFORE_HINTS = 1 / 64;
const SEARCHES_BEFORE_HINTS = 256;

/** An entry for every version of every row, in the order of the keys or of their hash. */
export class Index {
  /** @internal */
  readonly order: KeyOrder;
  /** @internal Whether a foreign key could refer to this index. */
  readonly isReferable: boolean;
  /** @internal Whether the index exists in the latest committed state. */
  isCommitted = false;
  /** @internal A dropped index is kept up for older snapshots, but can no longer refuse a row. */
  isDropped = false;

  private tree: Tree | null = null;
  private readonly refusesDuplicates: boolean;
  /** Reused by every search, so that none allocates. */
  private readonly probe: Probe;
  private readonly path = new Path();
  private hasPreparedEntry = false;
  /** A build that has paused. Whoever needs the index takes it further. */
  private unfinished: Task | null = null;
  /** The key's column if the index can have hints, or -1. */
  private readonly hintedColumn: number;
  private hints: KeyHints | null = null;
  private unhintedSearches = 0;

  constructor(
    readonly id: number,
    readonly table: Table,
    readonly definition: IndexDefinition,
  ) {
    this.order = new KeyOrder(table, definition);
    this.probe = new Probe(this.order);
    this.refusesDuplicates = definition.unique === true && !definition.deferrable;
    this.isReferable = definition.unique === true && !this.order.isComputed && !definition.predicate;
    const { source } = definition.keys[0];
    const isWhole = this.isReferable && this.refusesDuplicates && definition.keys.length === 1;
    this.hintedColumn = isWhole && this.order.startsWithNumber ? (source as number) : -1;
  }

  /** `findUnique` for an index of one key. */
  findOne(snapshot: Snapshot, key: Value): number {
    if (this.hintedColumn < 0 || typeof key !== 'number' || snapshot.reads !== null) {
      return this.findUnique(snapshot, key);
    }
    const guess = this.hints === null ? NO_ROW : this.hints.guess(key);
    if (guess !== NO_ROW && this.table.isVisible(guess, snapshot)) return guess;
    const rowId = this.findUnique(snapshot, key);
    if (rowId !== NO_ROW) this.learn(key, rowId);
    return rowId;
  }

  /** False from the opening of a file until the index is first used. */
  get isBuilt(): boolean {
    return this.tree !== null;
  }

  /** Builds the index with pauses. Any other use would build it at once. */
  *prepare(): Task {
    while (this.tree === null) {
      this.unfinished ??= this.buildWhileUnchanged();
      if (this.unfinished.next().done) this.unfinished = null;
      else yield;
    }
    this.unfinished = null;
  }

  /** The id of a visible row with this whole key, or -1. A null matches nothing. */
  findUnique(snapshot: Snapshot, ...key: Value[]): number {
    const { probe, path } = this;
    for (let position = 0; position < key.length; position++) {
      if (key[position] === null) return NO_ROW;
      probe.key[position] = key[position];
    }
    probe.aim(key.length, AFTER_ALL);
    snapshot.reads?.addRange(this, { equal: probe.key });
    // Backward, as the newest of a row's versions tends to come last.
    path.seekNearby(this.build().root, probe);
    for (
      let entry = path.stepBack();
      entry >= 0 && probe.matches(path.leaf, entry);
      entry = path.stepBack()
    ) {
      const rowId = path.leaf.rowIds[entry];
      if (this.table.isVisible(rowId, snapshot)) return rowId;
    }
    return NO_ROW;
  }

  cursor(snapshot: Snapshot, range: IndexRange): IndexCursor {
    return this.idleCursor(snapshot).restart(range);
  }

  /** For a caller that gives it its ranges with `restart`. */
  idleCursor(snapshot: Snapshot): IndexCursor {
    return new IndexCursor(this, snapshot);
  }

  /** What inserting `row` would collide with in this index: the question that ON CONFLICT asks. */
  findConflict(transaction: Transaction, row: readonly Value[]): Duplicate | null {
    if (this.definition.predicate?.(row) === false) return null;
    this.probe.aimAtRow(row, AFTER_ALL);
    return this.findRival(transaction, NO_ROW);
  }

  /** A deferred check: what the newest version of a row that this transaction wrote collides with. */
  recheck(transaction: Transaction, writtenRowId: number): Duplicate | null {
    let rowId = writtenRowId;
    while (rowId !== NO_ROW && this.table.deletedStamp(rowId) !== 0) rowId = this.table.successorOf(rowId);
    if (rowId === NO_ROW || !this.covers(rowId)) return null;
    this.probe.aimAtStored(rowId);
    return this.findRival(transaction, rowId);
  }

  /** The values of a stored row's keys. */
  keyOf(rowId: number): Value[] {
    return this.order.wholeKeyAt(rowId);
  }

  /** @internal Whether a stored row and `row` have equal keys. */
  hasKeyOf(rowId: number, row: readonly Value[]): boolean {
    const { order } = this;
    for (let position = 0; position < order.width; position++) {
      if (order.compare(position, order.keyAt(rowId, position), order.keyIn(row, position)) !== 0)
        return false;
    }
    return true;
  }

  /** @internal Whether a change to this column may change a row's entry. */
  dependsOn(column: number): boolean {
    if (this.order.isComputed || this.definition.predicate) return true;
    for (const { source } of this.definition.keys) if (source === column) return true;
    return false;
  }

  /** @internal Does all of an insertion that can fail, and changes nothing. */
  prepareEntry(
    transaction: Transaction,
    row: readonly Value[],
    rowId: number,
    replaced: number,
  ): Duplicate | null {
    const { probe, path } = this;
    this.hasPreparedEntry = false;
    try {
      if (this.definition.predicate?.(row) === false) return null;
      probe.aimAtRow(row, rowId);
    } catch (error) {
      if (this.isDropped) return null;
      throw error;
    }
    const { root } = this.build();
    path.seekNearby(root, probe);
    this.hasPreparedEntry = true;
    if (!this.refusesDuplicates || this.isDropped || !path.mayTouch(probe.code)) return null;
    if (replaced !== NO_ROW && this.covers(replaced) && this.hasKeyOf(replaced, row)) return null;
    const duplicate = this.findRival(transaction, replaced);
    probe.rowId = rowId;
    path.seekNearby(root, probe);
    return duplicate;
  }

  /** @internal */
  addPreparedEntry(): void {
    if (this.hasPreparedEntry) this.tree?.insert(this.path, this.probe);
    this.hints?.note(this.probe.key[0], this.probe.rowId);
    // The caller's text may be a slice of a whole script.
    for (let position = 0; position < this.order.width; position++) this.probe.key[position] = null;
  }

  /** @internal The row must still be in the table. */
  removeEntry(rowId: number): void {
    if (this.tree === null || this.tryRemoveEntry(this.tree, rowId)) return;
    // A key function has failed or changed its answer. Rebuilding is the one way to be rid of a stale entry.
    if (!this.isDropped) this.tree = null;
  }

  /** @internal The tree, built at once if it is not there. */
  build(): Tree {
    if (this.tree !== null) return this.tree;
    const build = new BulkBuild(this.table, this.order, this.definition);
    Array.from(build.run());
    this.tree = Tree.fromSorted(this.order, build.entries);
    return this.tree;
  }

  /** @internal Builds the tree with pauses, and gives a row that breaks uniqueness, or -1. */
  *buildAndCheck(): Task<number> {
    const { changeCount } = this.table;
    let build = new BulkBuild(this.table, this.order, this.definition);
    yield* build.run();
    if (this.table.changeCount !== changeCount) {
      // Someone wrote during a pause. This time there is none.
      build = new BulkBuild(this.table, this.order, this.definition);
      Array.from(build.run());
    }
    this.tree = Tree.fromSorted(this.order, build.entries);
    return this.definition.unique ? build.findDuplicate() : NO_ROW;
  }

  /** @internal */
  copyFor(table: Table): Index {
    const copy = new Index(this.id, table, this.definition);
    copy.tree = this.tree?.share(copy.order) ?? null;
    copy.isCommitted = true;
    return copy;
  }

  /** @internal Whether the row belongs in the index. */
  covers(rowId: number): boolean {
    return this.definition.predicate?.(this.table.readRow(rowId)) !== false;
  }

  private learn(key: number, rowId: number): void {
    const { rowCount } = this.table;
    if (this.hints !== null && rowCount <= this.hints.capacity) this.hints.note(key, rowId);
    else if (++this.unhintedSearches > SEARCHES_BEFORE_HINTS + rowCount * SEARCHES_PER_ROW_BEFORE_HINTS) {
      this.hints = new KeyHints(this.table, this.hintedColumn, rowCount);
      this.unhintedSearches = 0;
    }
  }

  private *buildWhileUnchanged(): Task {
    const { changeCount } = this.table;
    const build = new BulkBuild(this.table, this.order, this.definition);
    for (const _ of build.run()) {
      yield;
      if (this.table.changeCount === changeCount) continue;
      this.build();
      return;
    }
    this.tree = Tree.fromSorted(this.order, build.entries);
  }

  private tryRemoveEntry(tree: Tree, rowId: number): boolean {
    const { probe, path } = this;
    try {
      if (!this.covers(rowId)) return true;
      probe.aimAtStored(rowId);
      path.seekNearby(tree.root, probe);
    } catch {
      return false;
    }
    const entry = path.stepBack();
    if (entry < 0 || path.leaf.rowIds[entry] !== rowId) return false;
    tree.remove(path);
    return true;
  }

  /** A version with the probe's key that is alive, or may yet turn out to be. */
  private findRival(transaction: Transaction, ignored: number): Duplicate | null {
    const { probe, path, table } = this;
    if (!this.definition.nullsNotDistinct && probe.hasNull()) return null;
    probe.rowId = AFTER_ALL;
    path.seekNearby(this.build().root, probe);
    for (
      let entry = path.stepBack();
      entry >= 0 && probe.matches(path.leaf, entry);
      entry = path.stepBack()
    ) {
      const rowId = path.leaf.rowIds[entry];
      const deleted = table.deletedStamp(rowId);
      if (rowId === ignored || deleted > 0) continue;
      const writer = transaction.writerOf(deleted === 0 ? table.createdStamp(rowId) : deleted);
      if (writer !== transaction) return { kind: 'duplicate', index: this, rowId, holder: writer };
      if (deleted === 0) return { kind: 'duplicate', index: this, rowId, holder: null };
    }
    return null;
  }
}
