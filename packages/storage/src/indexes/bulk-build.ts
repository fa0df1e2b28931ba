import type { Task, Value } from '@minisql/types';
import type { Heap } from '../rows/heap.js';
import { CHUNK_SHIFT, NO_ROW } from '../rows/row-id.js';
import type { IndexDefinition } from './definition.js';
import type { KeyOrder } from './key-order.js';
import type { Entries } from './tree.js';

const ENTRIES_BETWEEN_PAUSES = 1 << 15;

const allocate = (count: number): Entries => ({
  codes: new Float64Array(count),
  rowIds: new Int32Array(count),
});

/** Gathers and sorts the entries of a whole table, pausing as it goes. */
export class BulkBuild {
  entries: Entries;
  private count = 0;
  /** By key position and row id, so that sorting calls no key function again. */
  private readonly computedKeys: Value[][];
  private readonly key: Value[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly order: KeyOrder,
    private readonly definition: IndexDefinition,
  ) {
    this.entries = allocate(heap.chunks.reduce((sum, chunk) => sum + chunk.count - chunk.vacantCount, 0));
    this.computedKeys = definition.keys.map(() => []);
  }

  *run(): Task {
    for (let index = 0; index < this.heap.chunks.length; index++) {
      this.gatherChunk(index);
      if (index % 8 === 7) yield;
    }
    const { codes, rowIds } = this.entries;
    this.entries = { codes: codes.subarray(0, this.count), rowIds: rowIds.subarray(0, this.count) };
    if (!this.isSorted()) yield* this.sort();
  }

  /** A row, not deleted, that has the key of another such row. */
  findDuplicate(): number {
    const { codes, rowIds } = this.entries;
    let previous = -1;
    for (let entry = 0; entry < this.count; entry++) {
      const rowId = rowIds[entry];
      if (this.heap.deletedStamp(rowId) !== 0) continue;
      const repeats =
        previous >= 0 &&
        codes[previous] === codes[entry] &&
        this.compareTied(codes[entry], rowIds[previous], rowId) === 0;
      if (repeats && (this.definition.nullsNotDistinct || !this.order.wholeKeyAt(rowId).includes(null)))
        return rowId;
      previous = entry;
    }
    return NO_ROW;
  }

  private gatherChunk(index: number): void {
    const chunk = this.heap.chunks[index];
    for (let slot = 0; slot < chunk.count; slot++) {
      if (!chunk.holdsRow(slot)) continue;
      const rowId = (index << CHUNK_SHIFT) | slot;
      try {
        this.gatherRow(rowId);
      } catch (error) {
        // A row may have been deleted just because the key cannot be computed for it.
        if (this.heap.deletedStamp(rowId) === 0) throw error;
      }
    }
  }

  private gatherRow(rowId: number): void {
    const { order, key } = this;
    if (this.definition.predicate?.(this.heap.readRow(rowId)) === false) return;
    for (let position = 0; position < order.width; position++) {
      key[position] = order.keyAt(rowId, position);
      if (order.isComputed) this.computedKeys[position][rowId] = key[position];
    }
    this.entries.codes[this.count] = order.codeOf(key);
    this.entries.rowIds[this.count++] = rowId;
  }

  private keyAt(rowId: number, position: number): Value {
    return this.order.isComputed ? this.computedKeys[position][rowId] : this.order.keyAt(rowId, position);
  }

  private compareTied(code: number, left: number, right: number): number {
    for (let position = this.order.keysSettledBy(code); position < this.order.width; position++) {
      const comparison = this.order.compare(
        position,
        this.keyAt(left, position),
        this.keyAt(right, position),
      );
      if (comparison !== 0) return comparison;
    }
    return 0;
  }

  private inOrder({ codes, rowIds }: Entries, left: number, right: number): boolean {
    if (codes[left] !== codes[right]) return codes[left] < codes[right];
    return this.compareTied(codes[left], rowIds[left], rowIds[right]) <= 0;
  }

  private isSorted(): boolean {
    for (let entry = 1; entry < this.count; entry++)
      if (!this.inOrder(this.entries, entry - 1, entry)) return false;
    return true;
  }

  /** A merge sort. It is stable, which leaves equal keys in the order of their row ids. */
  private *sort(): Task {
    let target = allocate(this.count);
    for (let width = 1; width < this.count; width *= 2) {
      const stretch = Math.max(2 * width, ENTRIES_BETWEEN_PAUSES);
      for (let start = 0; start < this.count; start += stretch) {
        this.mergeRuns(target, start, Math.min(start + stretch, this.count), width);
        if (this.count > ENTRIES_BETWEEN_PAUSES) yield;
      }
      [this.entries, target] = [target, this.entries];
    }
  }

  private mergeRuns(target: Entries, from: number, to: number, width: number): void {
    const source = this.entries;
    for (let start = from; start < to; start += 2 * width) {
      const middle = Math.min(start + width, to);
      const end = Math.min(middle + width, to);
      for (let entry = start, left = start, right = middle; entry < end; entry++) {
        const takesLeft = right === end || (left < middle && this.inOrder(source, left, right));
        const taken = takesLeft ? left++ : right++;
        target.codes[entry] = source.codes[taken];
        target.rowIds[entry] = source.rowIds[taken];
      }
    }
  }
}
