import { assert, SqlError, SqlState } from '@minisql/errors';
import { type Datum, Numeric, type Value } from '@minisql/types';
import type { Snapshot } from '../transactions/snapshot.js';
import { Chunk, type Column, type Owner } from './chunk.js';
import { detachValue } from './detach.js';
import { CHUNK_SHIFT, CHUNK_SIZE, MAX_CHUNKS, NO_FLAGS, NO_ROW, SLOT_MASK } from './row-id.js';
import { TextPool } from './text-pool.js';

/** Fewer vacant slots are left alone, so a small table keeps its rows in the order they were written. */
const MIN_VACANCIES_TO_REUSE = 256;
/** A fork copies a chunk this small in order to append to it. Past a larger one, it starts a new chunk. */
const MAX_ROWS_COPIED_TO_APPEND = 64;
/** A chunk of this size gives its arrays back once all its rows are gone. */
const MIN_ROWS_TO_RELEASE = 64;

function toScaled({ digits, scale }: Numeric, columnScale: number): number {
  if (Number.isNaN(digits)) return Infinity;
  assert(typeof digits === 'number' && scale <= columnScale, 'a numeric that fits its column');
  return scale === columnScale ? digits : digits * 10 ** (columnScale - scale);
}

export function fromScaled(digits: number, scale: number): Numeric {
  return digits === Infinity ? new Numeric(Number.NaN, 0) : new Numeric(digits, scale);
}

/** The row versions of a table, in chunks: where they are put, and who can see them. */
export class Heap {
  /** Never shrinks. An entry may be replaced whenever others run. */
  chunks: Chunk[] = [];
  readonly columns: readonly Column[];

  private owner: Owner = {};
  private readonly textPools: (TextPool | undefined)[] = [];
  /** The chunks before this one came from the heap that this one was forked from. */
  private firstOwnChunk = 0;
  /** New rows go to this chunk: into its vacancies from `reuseFrom` on, or else at its end. */
  private target = 0;
  private reuseFrom = -1;
  private appendLimit = 0;

  constructor(columns: readonly Column[]) {
    this.columns = columns;
  }

  /**
   * 1 for each slot that the snapshot must skip, or `NO_FLAGS` itself when there is none. A scan takes
   * a chunk, its count, its arrays and this mask with no pause between them. They then stay right for it.
   */
  hiddenRows(chunk: Chunk, snapshot: Snapshot): Uint8Array {
    if (chunk.created === null && chunk.deleted === null) return chunk.vacancies();
    const hidden = chunk.vacant.slice(0, chunk.count);
    if (chunk.created !== null) {
      const { stamps } = chunk.created;
      for (let slot = 0; slot < hidden.length; slot++) if (!snapshot.sees(stamps[slot])) hidden[slot] = 1;
    }
    if (chunk.deleted !== null) {
      const { stamps } = chunk.deleted;
      for (let slot = 0; slot < hidden.length; slot++) {
        if (stamps[slot] !== 0 && snapshot.sees(stamps[slot])) hidden[slot] = 1;
      }
    }
    return hidden.includes(1) ? hidden : NO_FLAGS;
  }

  isVisible(rowId: number, snapshot: Snapshot): boolean {
    const chunk = this.chunks[rowId >> CHUNK_SHIFT];
    const slot = rowId & SLOT_MASK;
    if (!chunk.holdsRow(slot)) return false;
    if (chunk.created !== null && !snapshot.sees(chunk.created.stamps[slot])) return false;
    if (chunk.deleted === null) return true;
    const deleted = chunk.deleted.stamps[slot];
    return deleted === 0 || !snapshot.sees(deleted);
  }

  readValue(rowId: number, column: number): Value {
    const chunk = this.chunks[rowId >> CHUNK_SHIFT];
    const slot = rowId & SLOT_MASK;
    if (chunk.nulls[column][slot] === 1) return null;
    const values = chunk.values[column];
    const { layout, scale } = this.columns[column];
    // A branch for each kind of array keeps each load monomorphic.
    switch (layout) {
      case 'text':
      case 'object':
        return (values as Datum[])[slot];
      case 'boolean':
        return (values as Uint8Array)[slot] === 1;
      case 'int16':
        return (values as Int16Array)[slot];
      case 'int32':
        return (values as Int32Array)[slot];
      case 'float64': {
        const value = (values as Float64Array)[slot];
        return scale === undefined ? value : fromScaled(value, scale);
      }
    }
  }

  readRow(rowId: number): Value[] {
    const row = new Array<Value>(this.columns.length);
    for (let column = 0; column < row.length; column++) row[column] = this.readValue(rowId, column);
    return row;
  }

  /** @internal */
  createdStamp(rowId: number): number {
    const { created } = this.chunks[rowId >> CHUNK_SHIFT];
    return created === null ? 0 : created.stamps[rowId & SLOT_MASK];
  }

  /** @internal */
  deletedStamp(rowId: number): number {
    const { deleted } = this.chunks[rowId >> CHUNK_SHIFT];
    return deleted === null ? 0 : deleted.stamps[rowId & SLOT_MASK];
  }

  /** @internal */
  stampCreated(rowId: number, stamp: number): void {
    this.ownChunk(rowId >> CHUNK_SHIFT).stampCreated(rowId & SLOT_MASK, stamp);
  }

  /** @internal */
  stampDeleted(rowId: number, stamp: number): void {
    this.ownChunk(rowId >> CHUNK_SHIFT).stampDeleted(rowId & SLOT_MASK, stamp);
  }

  /** @internal The chunk at `index`, made or copied if need be, so that it can be changed. */
  ownChunk(index: number): Chunk {
    while (index >= this.chunks.length) this.chunks.push(new Chunk(this.columns, this.owner));
    if (this.chunks[index].owner !== this.owner) this.chunks[index] = this.chunks[index].copyFor(this.owner);
    return this.chunks[index];
  }

  /** @internal */
  vacate(rowId: number): void {
    const index = rowId >> CHUNK_SHIFT;
    const chunk = this.ownChunk(index);
    chunk.vacate(rowId & SLOT_MASK);
    if (chunk.vacantCount === chunk.count && chunk.count >= MIN_ROWS_TO_RELEASE) {
      this.chunks[index] = new Chunk(this.columns, this.owner);
    }
  }

  /** Where the next row will go. It reserves nothing. */
  protected nextRowId(): number {
    for (;;) {
      if (this.reuseFrom >= 0) {
        this.reuseFrom = this.chunks[this.target].vacant.indexOf(1, this.reuseFrom);
        if (this.reuseFrom >= 0) return (this.target << CHUNK_SHIFT) | this.reuseFrom;
      } else if (this.appendLimit > 0 && this.chunks[this.target].count < this.appendLimit) {
        return (this.target << CHUNK_SHIFT) | this.chunks[this.target].count;
      }
      if (!this.targetVacancies()) this.targetEnd();
    }
  }

  private targetVacancies(): boolean {
    let slots = 0;
    let vacancies = 0;
    let emptiest = 0;
    this.chunks.forEach(({ count, vacantCount }, index) => {
      slots += count;
      vacancies += vacantCount;
      if (vacantCount > this.chunks[emptiest].vacantCount) emptiest = index;
    });
    if (vacancies < MIN_VACANCIES_TO_REUSE || vacancies * 8 < slots) return false;
    this.target = emptiest;
    this.reuseFrom = 0;
    return true;
  }

  private targetEnd(): void {
    const roomy = this.chunks.findIndex(({ count }, index) =>
      index < this.firstOwnChunk ? count <= MAX_ROWS_COPIED_TO_APPEND : count < CHUNK_SIZE,
    );
    if (roomy < 0 && this.chunks.length === MAX_CHUNKS) {
      throw new SqlError(SqlState.programLimitExceeded, 'table has too many rows');
    }
    this.target = roomy < 0 ? this.chunks.length : roomy;
    const chunk = this.ownChunk(this.target);
    if (this.target === this.firstOwnChunk - 1) this.firstOwnChunk--;
    if (this.target > this.firstOwnChunk && chunk.count === 0) chunk.reserve(CHUNK_SIZE);
    this.appendLimit = Math.min(CHUNK_SIZE, Math.max(MIN_VACANCIES_TO_REUSE, chunk.count * 4));
  }

  /** `replaced` is the version that this one follows, or -1. */
  protected place(rowId: number, row: readonly Value[], stamp: number, replaced: number): void {
    const chunk = this.ownChunk(rowId >> CHUNK_SHIFT);
    const slot = rowId & SLOT_MASK;
    chunk.reserve(slot + 1);
    for (let column = 0; column < this.columns.length; column++) {
      const value = row[column];
      if (value === null) chunk.storeNull(column, slot);
      else chunk.store(column, slot, this.storedForm(column, value, replaced));
    }
    chunk.occupy(slot);
    chunk.stampCreated(slot, stamp);
  }

  /** @internal Changes a row where it lies, from the values that it has. */
  rewrite(rowId: number, old: readonly Value[], row: readonly Value[]): void {
    const chunk = this.ownChunk(rowId >> CHUNK_SHIFT);
    const slot = rowId & SLOT_MASK;
    chunk.reserve(slot + 1);
    for (let column = 0; column < row.length; column++) {
      const value = row[column];
      if (Object.is(value, old[column])) continue;
      if (value === null) chunk.storeNull(column, slot);
      else chunk.store(column, slot, this.storedForm(column, value, NO_ROW));
    }
  }

  private storedForm(column: number, value: Datum, replaced: number): unknown {
    const { layout, scale } = this.columns[column];
    if (layout === 'boolean') return value ? 1 : 0;
    if (scale !== undefined) return toScaled(value as Numeric, scale);
    if (typeof value === 'number') return value;
    const previous = replaced === NO_ROW ? null : this.readValue(replaced, column);
    if (previous === value) return previous;
    if (typeof value !== 'string') return detachValue(value);
    this.textPools[column] ??= new TextPool();
    return this.textPools[column].share(value);
  }

  /** Starts this heap as a copy of another. From now on, each copies a chunk before changing it. */
  protected shareChunksOf(original: Heap): void {
    original.owner = {};
    this.chunks = original.chunks.slice();
    this.firstOwnChunk = this.chunks.length;
  }
}
