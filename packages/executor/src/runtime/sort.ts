/** Sorts row numbers, so that the rows' columns stay where they are. */
import { textCode } from '@minisql/storage';
import type { Task } from '@minisql/types';

export type RowComparator = (left: number, right: number) => number;

const RUN_LENGTH = 8;
const STEPS_BETWEEN_PAUSES = 1 << 12;

/** Row numbers, each with a code that orders as its first key does, but may tie where the keys differ. */
type Entries = Readonly<{ rows: Int32Array; codes: Float64Array }>;

const newEntries = (count: number): Entries => ({
  rows: new Int32Array(count),
  codes: new Float64Array(count),
});

function codeOf(key: unknown): number {
  if (typeof key === 'number') return Number.isNaN(key) ? Infinity : key;
  if (typeof key === 'string') return textCode(key, 0);
  return typeof key === 'object' ? 0 : Number(key);
}

export type FirstKey = Readonly<{ values: readonly unknown[]; descending: boolean; nullsFirst: boolean }>;

function sortRuns(
  { rows, codes }: Entries,
  start: number,
  end: number,
  first: FirstKey | null,
  compare: RowComparator,
): void {
  const direction = first?.descending ? -1 : 1;
  const nullCode = first?.nullsFirst ? -Infinity : Infinity;
  for (let next = start; next < end; next++) {
    const key = first === null ? 0 : first.values[next];
    const code = key === null ? nullCode : direction * codeOf(key);
    const runStart = next - (next % RUN_LENGTH);
    let place = next;
    for (; place > runStart; place--) {
      if (codes[place - 1] < code || (codes[place - 1] === code && compare(rows[place - 1], next) <= 0))
        break;
      rows[place] = rows[place - 1];
      codes[place] = codes[place - 1];
    }
    rows[place] = next;
    codes[place] = code;
  }
}

/** A merge sort that can stop anywhere, even within one long merge. The codes spare it most cache misses. */
class MergePass {
  #left = 0;
  #middle = 0;
  #right = 0;
  #end = 0;

  constructor(
    private readonly from: Entries,
    private readonly into: Entries,
    private readonly width: number,
    private readonly compare: RowComparator,
  ) {}

  /** Fills the places from `start` to `stop`, which must follow those filled before. */
  fill(start: number, stop: number): void {
    const { width, compare } = this;
    const { rows, codes } = this.from;
    const { rows: intoRows, codes: intoCodes } = this.into;
    let [left, middle, right, end] = [this.#left, this.#middle, this.#right, this.#end];
    for (let place = start; place < stop; place++) {
      if (place === end) {
        left = place;
        middle = Math.min(place + width, rows.length);
        right = middle;
        end = Math.min(middle + width, rows.length);
      }
      // 1 or 0, and used in arithmetic, since a branch on it would be mispredicted half the time.
      let takesLeft: number;
      if (right === end || left === middle) takesLeft = Number(right === end);
      else if (codes[left] === codes[right]) takesLeft = Number(compare(rows[left], rows[right]) <= 0);
      else takesLeft = Number(codes[left] < codes[right]);
      const taken = right + ((left - right) & -takesLeft);
      intoRows[place] = rows[taken];
      intoCodes[place] = codes[taken];
      left += takesLeft;
      right += 1 - takesLeft;
    }
    [this.#left, this.#middle, this.#right, this.#end] = [left, middle, right, end];
  }
}

function* inSlices(count: number, work: (start: number, end: number) => void): Task {
  for (let start = 0; start < count; start += STEPS_BETWEEN_PAUSES) {
    if (count > STEPS_BETWEEN_PAUSES) yield;
    work(start, Math.min(count, start + STEPS_BETWEEN_PAUSES));
  }
}

/** The numbers below `count`, in order. Equal rows keep theirs. */
export function* sortedRows(count: number, first: FirstKey | null, compare: RowComparator): Task<Int32Array> {
  let entries = newEntries(count);
  yield* inSlices(count, (start, end) => sortRuns(entries, start, end, first, compare));
  let spare = count > RUN_LENGTH ? newEntries(count) : entries;
  for (let width = RUN_LENGTH; width < count; width *= 2) {
    const pass = new MergePass(entries, spare, width, compare);
    yield* inSlices(count, (start, end) => pass.fill(start, end));
    [entries, spare] = [spare, entries];
  }
  return entries.rows;
}

/** Cuts the columns down to their first `keep` rows, in order. */
export function keepFirst(columns: unknown[][], count: number, keep: number, compare: RowComparator): void {
  const best = Array.from({ length: count }, (_, row) => row)
    .sort(compare)
    .slice(0, keep);
  for (const column of columns) {
    const values = best.map((row) => column[row]);
    column.length = keep;
    for (let row = 0; row < keep; row++) column[row] = values[row];
  }
}

const LARGEST_TRIMMED_SORT = 20_000;

/** How many rows a sort that keeps `keep` lets gather before it cuts them down. */
export function trimThreshold(keep: number): number {
  return keep > 0 && keep <= LARGEST_TRIMMED_SORT ? Math.max(2 * keep, 128) : Infinity;
}
