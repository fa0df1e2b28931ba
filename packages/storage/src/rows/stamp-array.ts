import { CHUNK_SIZE } from './row-id.js';

const MAX_SPARE_ARRAYS = 32;

/** All zero, ready for use: a single-row commit takes an array and gives it back within microseconds. */
const spares: StampArray[] = [];

/** A stamp for each slot of a chunk, 0 for none. A chunk keeps the array only while some stamp is set. */
export class StampArray {
  readonly stamps = new Float64Array(CHUNK_SIZE);
  private setCount = 0;
  private successorIds: Int32Array | null = null;

  /** Sets a stamp, and gives the array that the chunk is to keep. */
  static write(current: StampArray | null, slot: number, stamp: number): StampArray | null {
    if (current === null && stamp === 0) return null;
    const array = current ?? spares.pop() ?? new StampArray();
    if (array.stamps[slot] !== 0) array.setCount--;
    if (stamp !== 0) array.setCount++;
    array.stamps[slot] = stamp;
    if (array.setCount > 0) return array;
    if (spares.length < MAX_SPARE_ARRAYS) spares.push(array);
    return null;
  }

  /** Beside deletion stamps, what became of each row. Meaningful only where a stamp is set. */
  get successors(): Int32Array {
    this.successorIds ??= new Int32Array(CHUNK_SIZE);
    return this.successorIds;
  }

  copy(): StampArray {
    const copy = spares.pop() ?? new StampArray();
    copy.stamps.set(this.stamps);
    copy.setCount = this.setCount;
    if (this.successorIds !== null) copy.successors.set(this.successorIds);
    return copy;
  }
}
