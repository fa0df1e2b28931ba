/**
 * A chunk holds up to `CHUNK_SIZE` row versions, one array for each column.
 *
 * Invariant: a slot that a scan may be reading is never written, and an array that must grow or change
 * its kind is replaced. So the arrays that a scan took stay right for it however long it pauses.
 */
import type { Layout } from '@minisql/types';
import { CHUNK_SIZE, NO_FLAGS } from './row-id.js';
import { StampArray } from './stamp-array.js';

export interface Column {
  readonly layout: Layout;
  /** With `float64`: the column holds `Numeric`s of this scale as their digits, and NaN as +Infinity. */
  readonly scale?: number;
}

export type ColumnValues = Uint8Array | Int16Array | Int32Array | Float64Array | unknown[];

/** Says who may change a chunk or an index page in place. Anyone else copies it first. */
export type Owner = object;

const FIRST_CAPACITY = 8;

/** What a slot holds while it is null or vacant. */
export const fillerOf = (layout: Layout): '' | 0 => (layout === 'text' ? '' : 0);

function allocate(layout: Layout, capacity: number): ColumnValues {
  switch (layout) {
    case 'boolean':
      return new Uint8Array(capacity);
    case 'int16':
      return new Int16Array(capacity);
    case 'int32':
      return new Int32Array(capacity);
    case 'float64':
      return new Float64Array(capacity);
    case 'text':
    case 'object':
      return new Array(capacity).fill(fillerOf(layout));
  }
}

function resized(values: ColumnValues, layout: Layout, capacity: number): ColumnValues {
  if (values.length === 0) return allocate(layout, capacity);
  if (Array.isArray(values)) return values.concat(new Array(capacity - values.length).fill(fillerOf(layout)));
  const copy = allocate(layout, capacity) as typeof values;
  copy.set(values);
  return copy;
}

function resizedFlags(flags: Uint8Array, capacity: number): Uint8Array {
  return flags === NO_FLAGS ? flags : (resized(flags, 'boolean', capacity) as Uint8Array);
}

export class Chunk {
  /** Slots in use, visible or not. The arrays may be longer. */
  count = 0;
  /** Booleans are 0 and 1. A `float64` column is a plain array once it has held a `bigint`. */
  values: ColumnValues[];
  /** 1 where the value is null; `NO_FLAGS` itself for a column that has had none. */
  nulls: Uint8Array[];
  /** Bounds on the stored numbers, which may be loose. A NaN or a `bigint` makes both infinite. */
  min: number[];
  max: number[];

  capacity = 0;
  /** 1 where a slot holds no row. */
  vacant = NO_FLAGS;
  vacantCount = 0;
  /** Stamps of the versions whose creation is not yet seen by everyone. */
  created: StampArray | null = null;
  /** Stamps of the versions that are deleted and not yet reclaimed. */
  deleted: StampArray | null = null;
  private ownsColumns = false;
  /** A copy of `vacant` for scans to keep. */
  private vacantForScans: Uint8Array | null = null;

  constructor(
    private readonly columns: readonly Column[],
    readonly owner: Owner,
    original?: Chunk,
  ) {
    this.values = original?.values ?? columns.map(({ layout }) => allocate(layout, 0));
    this.nulls = original?.nulls ?? columns.map(() => NO_FLAGS);
    this.min = original?.min ?? columns.map(() => Infinity);
    this.max = original?.max ?? columns.map(() => -Infinity);
  }

  /** A copy that goes on sharing the columns until it stores a row. */
  copyFor(owner: Owner): Chunk {
    const copy = new Chunk(this.columns, owner, this);
    copy.count = this.count;
    copy.capacity = this.capacity;
    copy.vacant = resizedFlags(this.vacant, this.capacity);
    copy.vacantCount = this.vacantCount;
    copy.created = this.created?.copy() ?? null;
    copy.deleted = this.deleted?.copy() ?? null;
    return copy;
  }

  /** Makes the first `slots` slots of every column safe to write. */
  reserve(slots: number): void {
    if (this.ownsColumns && slots <= this.capacity) return;
    let capacity = Math.max(this.capacity, FIRST_CAPACITY);
    while (capacity < slots) capacity = Math.min(capacity * 4, CHUNK_SIZE);
    this.values = this.values.map((values, column) => resized(values, this.columns[column].layout, capacity));
    this.nulls = this.nulls.map((flags) => resizedFlags(flags, capacity));
    this.min = this.min.slice();
    this.max = this.max.slice();
    this.vacant = resizedFlags(this.vacant, capacity);
    this.capacity = capacity;
    this.ownsColumns = true;
  }

  storeNull(column: number, slot: number): void {
    if (this.nulls[column] === NO_FLAGS) this.nulls[column] = new Uint8Array(this.capacity);
    this.nulls[column][slot] = 1;
    this.values[column][slot] = fillerOf(this.columns[column].layout);
  }

  /** Stores a value in the form that its column's array holds. */
  store(column: number, slot: number, value: unknown): void {
    const nulls = this.nulls[column];
    if (nulls !== NO_FLAGS) nulls[slot] = 0;
    const values = this.values[column];
    // A branch for each kind of array keeps each store monomorphic.
    switch (this.columns[column].layout) {
      case 'text':
      case 'object':
        (values as unknown[])[slot] = value;
        return;
      case 'boolean':
        (values as Uint8Array)[slot] = value as number;
        break;
      case 'int16':
        (values as Int16Array)[slot] = value as number;
        break;
      case 'int32':
        (values as Int32Array)[slot] = value as number;
        break;
      case 'float64':
        if (typeof value !== 'number' || Number.isNaN(value)) {
          this.storeUnbounded(column, slot, value);
          return;
        }
        (values as Float64Array)[slot] = value;
    }
    if ((value as number) < this.min[column]) this.min[column] = value as number;
    if ((value as number) > this.max[column]) this.max[column] = value as number;
  }

  private storeUnbounded(column: number, slot: number, value: unknown): void {
    const values = this.values[column];
    if (typeof value !== 'number' && !Array.isArray(values)) this.values[column] = Array.from(values);
    this.values[column][slot] = value;
    this.min[column] = -Infinity;
    this.max[column] = Infinity;
  }

  /** Declares that a slot holds a row. Slots skipped on the way to it become vacant. */
  occupy(slot: number): void {
    if (slot < this.count) {
      this.setVacant(slot, 0);
      return;
    }
    for (let skipped = this.count; skipped < slot; skipped++) this.setVacant(skipped, 1);
    this.count = slot + 1;
    this.vacantForScans = null;
  }

  vacate(slot: number): void {
    this.setVacant(slot, 1);
    this.stampCreated(slot, 0);
    this.stampDeleted(slot, 0);
    if (!this.ownsColumns) return;
    for (let column = 0; column < this.columns.length; column++) {
      const values = this.values[column];
      if (Array.isArray(values)) values[slot] = fillerOf(this.columns[column].layout);
    }
  }

  private setVacant(slot: number, flag: 0 | 1): void {
    if (this.vacant === NO_FLAGS) this.vacant = new Uint8Array(this.capacity);
    this.vacant[slot] = flag;
    this.vacantCount += flag === 1 ? 1 : -1;
    this.vacantForScans = null;
  }

  holdsRow(slot: number): boolean {
    return slot < this.count && this.vacant[slot] === 0;
  }

  /** The vacant slots, in an array that will not change. */
  vacancies(): Uint8Array {
    if (this.vacantCount === 0) return NO_FLAGS;
    this.vacantForScans ??= this.vacant.slice();
    return this.vacantForScans;
  }

  stampCreated(slot: number, stamp: number): void {
    this.created = StampArray.write(this.created, slot, stamp);
  }

  stampDeleted(slot: number, stamp: number): void {
    this.deleted = StampArray.write(this.deleted, slot, stamp);
  }
}
