import { MAX_HELD_ROWS, refuseMoreRows } from './held-rows.js';

const FIRST_BITS = 3;

/** Odd, so that multiplying by it never maps two 32-bit integers to one hash. */
export const MULTIPLIER = 0x9e3779b1 | 0;
const INVERSE_MULTIPLIER = 0x0e8b2f51;

const NO_ENTRIES = new Int32Array(0);

/** How wide a range this many keys may span, and still be worth an array. Small arrays cost next to nothing. */
function widestRange(keyCount: number): number {
  return Math.max(Math.min(1024 * keyCount, 1 << 16), Math.min(64 * keyCount, 1 << 21), 8 * keyCount);
}

/**
 * The slots of an open-addressed hash table. Generated code probes them, and keeps the keys itself.
 *
 * Integer keys that turn out to lie close together move to `dense`, where a key is its own place.
 * Invariant: a key within that array's range is never in `slots`.
 */
export class HashSlots {
  /** Pairs of a hash and its entry's number plus 1, which is 0 in an empty slot. */
  slots = new Int32Array(2 << FIRST_BITS);
  /** A hash's first slot is its top bits. */
  shift = 32 - FIRST_BITS;
  /** For each key from `base` on, its entry's number plus 1. */
  dense = NO_ENTRIES;
  base = 0;
  size = 0;
  nullEntry = -1;
  private hashedCount = 0;

  /** `loneKeys` are the keys by entry if they may be integers, and `inHash` if each is its hash over `MULTIPLIER`. */
  constructor(private readonly loneKeys: readonly unknown[] | 'inHash' | null) {}

  /** Fills the empty slot at which a probe ended, and gives the new entry's number. */
  add(slot: number, hash: number): number {
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.size;
    if (this.size > MAX_HELD_ROWS) refuseMoreRows();
    if (++this.hashedCount * 4 > this.slots.length) this.makeRoom();
    return this.size - 1;
  }

  addNull(): number {
    this.nullEntry = this.size++;
    return this.nullEntry;
  }

  private makeRoom(): void {
    const old = this.slots;
    if (this.loneKeys !== null) this.widenDense();
    // A small table grows faster, since each allocation costs more than its bytes.
    const doublings = old.length < 1 << 16 ? 2 : 1;
    const growth = this.hashedCount * 4 <= old.length ? 0 : doublings;
    const slots = new Int32Array(old.length << growth);
    this.shift -= growth;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] >>> this.shift) << 1;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }

  /** The key in a slot, if it is a 32-bit integer. */
  private integerIn(slot: number): number | null {
    const { slots, loneKeys } = this;
    if (slots[slot + 1] === 0) return null;
    if (loneKeys === 'inHash') return Math.imul(slots[slot], INVERSE_MULTIPLIER);
    const key = loneKeys?.[slots[slot + 1] - 1];
    return typeof key === 'number' && (key | 0) === key ? key : null;
  }

  /** Empties the slots of all integers into `dense`, unless they are too far apart. */
  private widenDense(): void {
    const { slots, dense: old } = this;
    const first = old.findIndex((entry) => entry !== 0);
    const last = old.findLastIndex((entry) => entry !== 0);
    let least = first < 0 ? Infinity : this.base + first;
    let greatest = first < 0 ? -Infinity : this.base + last;
    for (let slot = 0; slot < slots.length; slot += 2) {
      const key = this.integerIn(slot);
      if (key === null) continue;
      least = Math.min(least, key);
      greatest = Math.max(greatest, key);
    }
    const range = greatest - least + 1;
    if (!(range > 0 && range <= Math.min(widestRange(this.size), MAX_HELD_ROWS / 2))) return;
    // There is room on both sides, and more for rising keys.
    const base = least - Math.min(range >> 1, least >= 0 ? least : least + 2 ** 31);
    const dense = new Int32Array(greatest + range - base + 1);
    if (first >= 0) dense.set(old.subarray(first, last + 1), this.base + first - base);
    for (let slot = 0; slot < slots.length; slot += 2) {
      const key = this.integerIn(slot);
      if (key === null) continue;
      dense[key - base] = slots[slot + 1];
      slots[slot + 1] = 0;
      this.hashedCount--;
    }
    this.dense = dense;
    this.base = base | 0;
  }
}
