import { MAX_HELD_ROWS, refuseMoreRows } from './held-rows.js';

const FIRST_BITS = 3;

/** The slots of an open-addressed hash table. Generated code probes them, and keeps the keys itself. */
export class HashSlots {
  /** Pairs of a hash and its entry's number plus 1, which is 0 in an empty slot. */
  slots = new Int32Array(2 << FIRST_BITS);
  /** A hash's first slot is its top bits. */
  shift = 32 - FIRST_BITS;
  size = 0;
  nullEntry = -1;

  /** Fills the empty slot at which a probe ended, and gives the new entry's number. */
  add(slot: number, hash: number): number {
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.size;
    if (this.size > MAX_HELD_ROWS) refuseMoreRows();
    if (this.size * 4 > this.slots.length) this.grow();
    return this.size - 1;
  }

  addNull(): number {
    this.nullEntry = this.size++;
    return this.nullEntry;
  }

  private grow(): void {
    const old = this.slots;
    // A small table grows faster, since each allocation costs more than its bytes.
    const bits = old.length < 1 << 16 ? 2 : 1;
    const slots = new Int32Array(old.length << bits);
    this.shift -= bits;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >>> this.shift) << 1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
