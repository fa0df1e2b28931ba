import type { Task, Value } from '@minisql/types';
import type { Heap } from '../rows/heap.js';
import { CHUNK_SHIFT, CHUNK_SIZE, NO_ROW } from '../rows/row-id.js';
import type { IndexDefinition } from './definition.js';
import { allocateEntries, EntrySort } from './entry-sort.js';
import type { KeyOrder } from './key-order.js';
import { type Entries, NO_CODES } from './page.js';
import { CODED_CHARACTERS, codesPrefix, textCode } from './text-code.js';

const CHUNKS_BETWEEN_PAUSES = 4;
/** Texts that share a longer prefix than this are compared whole. */
const MAX_RECODED_OFFSET = 20 * CODED_CHARACTERS;

/** Gathers and sorts the entries of a whole table, pausing as it goes. */
export class BulkBuild {
  entries: Entries;
  private count = 0;
  /** By key position and row id, so that sorting calls no key function again. */
  private readonly computedKeys: Value[][];
  /** By row id. */
  private readonly secondCodes: Float64Array;
  private readonly key: Value[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly order: KeyOrder,
    private readonly definition: IndexDefinition,
  ) {
    this.entries = allocateEntries(
      heap.chunks.reduce((sum, chunk) => sum + chunk.count - chunk.vacantCount, 0),
    );
    const rowIdLimit = Math.max(0, heap.chunks.length - 1) * CHUNK_SIZE + (heap.chunks.at(-1)?.count ?? 0);
    this.secondCodes = order.hasSecondCodes ? new Float64Array(rowIdLimit) : NO_CODES;
    this.computedKeys = definition.keys.map(() => []);
  }

  *run(): Task {
    for (let index = 0; index < this.heap.chunks.length; index++) {
      this.gatherChunk(index);
      if ((index + 1) % CHUNKS_BETWEEN_PAUSES === 0) yield;
    }
    yield* this.sort(new EntrySort(this.entries), 0, this.count, 0);
    const rowIds = this.entries.rowIds.subarray(0, this.count);
    const secondCodes = this.order.hasSecondCodes ? new Float64Array(this.count) : NO_CODES;
    for (let entry = 0; entry < secondCodes.length; entry++)
      secondCodes[entry] = this.secondCodes[rowIds[entry]];
    this.entries = { codes: this.entries.codes, secondCodes, rowIds };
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
    const code = order.codeOf(key);
    if (order.hasSecondCodes) this.secondCodes[rowId] = order.secondCodeOf(key, code);
    this.entries.codes[this.count] = code;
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

  /** Sorts by code, and then each stretch of one code: texts by the code of their next characters. */
  private *sort(sorter: EntrySort, from: number, to: number, offset: number): Task {
    const { codes, rowIds } = this.entries;
    yield* sorter.sort(from, to, null);
    for (let start = this.nextTie(from, to), end = 0; start < to; start = this.nextTie(end, to)) {
      const code = codes[start];
      for (end = start + 2; end < to && codes[end] === code; ) end++;
      const isText = this.definition.method === 'btree' && typeof this.keyAt(rowIds[start], 0) === 'string';
      if (isText && offset < MAX_RECODED_OFFSET && codesPrefix(code)) {
        this.recode(start, end, offset + CODED_CHARACTERS);
        yield* this.sort(sorter, start, end, offset + CODED_CHARACTERS);
        codes.fill(code, start, end);
      } else yield* sorter.sort(start, end, (left, right) => this.compareTied(code, left, right));
    }
  }

  /** The first of two neighbours that have one code and may have different keys, or `to`. */
  private nextTie(from: number, to: number): number {
    const { codes } = this.entries;
    for (let entry = from; entry + 1 < to; entry++) {
      if (codes[entry] === codes[entry + 1] && this.order.keysSettledBy(codes[entry]) < this.order.width)
        return entry;
    }
    return to;
  }

  private recode(start: number, end: number, offset: number): void {
    const { codes, rowIds } = this.entries;
    const isKnown = this.order.hasSecondCodes && offset === CODED_CHARACTERS;
    for (let entry = start; entry < end; entry++) {
      if (isKnown) codes[entry] = this.secondCodes[rowIds[entry]];
      else codes[entry] = this.order.directions[0] * textCode(this.keyAt(rowIds[entry], 0) as string, offset);
    }
  }
}
