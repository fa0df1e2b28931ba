/**
 * A short cut past the tree of a unique index on one integer column: a row id for each value of the key's
 * low bits. Serial keys never collide, and a lookup then costs one cache miss where the tree costs several.
 *
 * A hint may be stale or belong to another key, so the row that it names is always checked. That is why
 * nothing is ever removed, and why a fork can start without hints.
 */
import type { Heap } from '../rows/heap.js';
import { CHUNK_SHIFT, NO_ROW, SLOT_MASK } from '../rows/row-id.js';

/** Keys with gaps get up to this many hints for each row. */
const MAX_SPREAD = 4;

export class KeyHints {
  /** Each is one more than a row id, so that 0 is none. */
  private readonly hints: Int32Array;
  private readonly mask: number;

  constructor(
    private readonly heap: Heap,
    private readonly column: number,
    rowCount: number,
  ) {
    const least = heap.chunks.reduce((bound, chunk) => Math.min(bound, chunk.min[column]), Infinity);
    const greatest = heap.chunks.reduce((bound, chunk) => Math.max(bound, chunk.max[column]), -Infinity);
    const wanted = Math.max(rowCount, Math.min(greatest - least + 1, MAX_SPREAD * rowCount));
    this.hints = new Int32Array(2 ** Math.ceil(Math.log2(wanted + 1)));
    this.mask = this.hints.length - 1;
    for (const [index, { values, count, vacant }] of heap.chunks.entries()) {
      const keys = values[column];
      for (let slot = 0; slot < count; slot++)
        if (vacant[slot] === 0) this.note(keys[slot], (index << CHUNK_SHIFT) | slot);
    }
  }

  get capacity(): number {
    return this.hints.length;
  }

  note(key: unknown, rowId: number): void {
    if (typeof key === 'number') this.hints[key & this.mask] = rowId + 1;
  }

  /** Some slot that holds this key, or -1. It may be vacant, or hold a version that the reader cannot see. */
  guess(key: number): number {
    const rowId = this.hints[key & this.mask] - 1;
    if (rowId === NO_ROW) return NO_ROW;
    const { values, nulls } = this.heap.chunks[rowId >> CHUNK_SHIFT];
    const slot = rowId & SLOT_MASK;
    return values[this.column][slot] === key && nulls[this.column][slot] === 0 ? rowId : NO_ROW;
  }
}
