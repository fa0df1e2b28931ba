/**
 * Rules out rows by the ranges that a scan's conditions set on numeric columns: whole chunks by their bounds,
 * and then single slots, in loops that have no branch to mispredict. It may let rows through that fail, so the
 * conditions are still tested.
 */
import type { Comparison } from '@minisql/functions';
import { CHUNK_SIZE, type Chunk } from '@minisql/storage';
import { Numeric, type Value } from '@minisql/types';

type Range = { readonly position: number; low: number; high: number; share: number };

const EVERY_SLOT = Uint16Array.from({ length: CHUNK_SIZE }, (_, slot) => slot);

/** A pass over the slots is not worth making for fewer, or where it would keep more than this share. */
const FEWEST_SLOTS = 64;
const GREATEST_SHARE = 0.85;

// One function for each kind of array, so that each stays monomorphic.
function keepIntegers(
  values: Int32Array,
  low: number,
  high: number,
  from: Uint16Array,
  count: number,
  into: Uint16Array,
): number {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const slot = from[index];
    const value = values[slot];
    into[kept] = slot;
    kept += Number(value >= low) & Number(value <= high);
  }
  return kept;
}

function keepDoubles(
  values: Float64Array,
  low: number,
  high: number,
  from: Uint16Array,
  count: number,
  into: Uint16Array,
): number {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const slot = from[index];
    const value = values[slot];
    into[kept] = slot;
    kept += Number(value >= low) & Number(value <= high);
  }
  return kept;
}

/** A value as its column stores it, or NaN if it is no number there. */
function storedNumber(value: Value, scale: number): number {
  if (typeof value === 'number') return value;
  if (!(value instanceof Numeric) || value.scale > scale) return Number.NaN;
  const digits = Number(value.digits) * 10 ** (scale - value.scale);
  return Number.isSafeInteger(digits) ? digits : Number.NaN;
}

export class RangeFilter {
  /** The slots that `select` kept. */
  slots: Uint16Array = EVERY_SLOT;
  readonly #ranges: Range[] = [];
  #buffer: Uint16Array | null = null;

  /** `scale` is that of a column of scaled digits. `step` is 1 for one that holds only small integers, else 0. */
  constrain(position: number, operator: Comparison, value: Value, scale: number, step: 0 | 1): void {
    const bound = storedNumber(value, scale);
    if (Number.isNaN(bound)) return;
    let range = this.#ranges.find((each) => each.position === position);
    if (range === undefined) {
      range = { position, low: -Infinity, high: Infinity, share: 1 };
      this.#ranges.push(range);
    }
    if (!operator.startsWith('<')) range.low = Math.max(range.low, operator === '>' ? bound + step : bound);
    if (!operator.startsWith('>')) range.high = Math.min(range.high, operator === '<' ? bound - step : bound);
  }

  /** Gives the number of slots that may pass. */
  select(chunk: Chunk): number {
    const ranges = this.#ranges;
    for (const range of ranges) {
      const min = chunk.min[range.position];
      const max = chunk.max[range.position];
      if (max < range.low || min > range.high || range.low > range.high) return 0;
      // A chunk that holds a NaN or a bigint has infinite bounds, and is left alone.
      const span = max - min;
      range.share =
        span > 0 && span < Infinity ? (Math.min(max, range.high) - Math.max(min, range.low)) / span : 1;
    }
    this.slots = EVERY_SLOT;
    if (chunk.count < FEWEST_SLOTS) return chunk.count;
    if (ranges.length > 1) ranges.sort((left, right) => left.share - right.share);
    let { count } = chunk;
    for (const range of ranges) if (range.share <= GREATEST_SHARE) count = this.#narrow(chunk, range, count);
    return count;
  }

  #narrow(chunk: Chunk, { position, low, high }: Range, count: number): number {
    const values = chunk.values[position];
    if (!(values instanceof Int32Array || values instanceof Float64Array)) return count;
    const from = this.slots;
    this.#buffer ??= new Uint16Array(CHUNK_SIZE);
    this.slots = this.#buffer;
    if (values instanceof Float64Array) return keepDoubles(values, low, high, from, count, this.slots);
    const least = Math.max(low, chunk.min[position]) | 0;
    const greatest = Math.min(high, chunk.max[position]) | 0;
    return keepIntegers(values, least, greatest, from, count, this.slots);
  }
}
