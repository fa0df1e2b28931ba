const FIRST_CAPACITY = 16;

function grown(numbers: Int32Array, needed: number): Int32Array {
  const larger = new Int32Array(needed * (needed < 1 << 16 ? 4 : 2));
  larger.set(numbers);
  return larger;
}

/** For each key of a lookup table, its rows in the order in which they came. Keys are numbered as they come too. */
export class RowChains {
  first: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** By row. The last of a key has -1. */
  next: Int32Array = new Int32Array(FIRST_CAPACITY);
  private last: Int32Array = new Int32Array(FIRST_CAPACITY);
  private keyCount = 0;

  add(key: number, row: number): void {
    if (row >= this.next.length) this.next = grown(this.next, row);
    this.next[row] = -1;
    if (key < this.keyCount) this.next[this.last[key]] = row;
    else {
      if (key === this.first.length) {
        this.first = grown(this.first, key);
        this.last = grown(this.last, key);
      }
      this.first[this.keyCount++] = row;
    }
    this.last[key] = row;
  }
}
