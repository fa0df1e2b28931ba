/** Sorts row numbers, so that the rows' columns stay where they are. */
import type { Task } from '@minisql/types';

export type RowComparator = (left: number, right: number) => number;

const RUN_LENGTH = 8;
const STEPS_BETWEEN_PAUSES = 1 << 15;

function sortRuns(rows: Int32Array, start: number, end: number, compare: RowComparator): void {
  for (let next = start; next < end; next++) {
    const runStart = next - (next % RUN_LENGTH);
    let place = next;
    for (; place > runStart && compare(rows[place - 1], next) > 0; place--) rows[place] = rows[place - 1];
    rows[place] = next;
  }
}

/** A merge sort that can stop anywhere, even within one long merge. */
class MergePass {
  #left = 0;
  #middle = 0;
  #right = 0;
  #end = 0;

  constructor(
    private readonly from: Int32Array,
    private readonly into: Int32Array,
    private readonly width: number,
    private readonly compare: RowComparator,
  ) {}

  /** Fills the places from `start` to `stop`, which must follow those filled before. */
  fill(start: number, stop: number): void {
    const { from, into, width, compare } = this;
    let [left, middle, right, end] = [this.#left, this.#middle, this.#right, this.#end];
    for (let place = start; place < stop; place++) {
      if (place === end) {
        left = place;
        middle = Math.min(place + width, from.length);
        right = middle;
        end = Math.min(middle + width, from.length);
      }
      const takesLeft = right === end || (left < middle && compare(from[left], from[right]) <= 0);
      into[place] = takesLeft ? from[left++] : from[right++];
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
export function* sortedRows(count: number, compare: RowComparator): Task<Int32Array> {
  let rows = new Int32Array(count);
  yield* inSlices(count, (start, end) => sortRuns(rows, start, end, compare));
  let spare = count > RUN_LENGTH ? new Int32Array(count) : rows;
  for (let width = RUN_LENGTH; width < count; width *= 2) {
    const pass = new MergePass(rows, spare, width, compare);
    yield* inSlices(count, (start, end) => pass.fill(start, end));
    [rows, spare] = [spare, rows];
  }
  return rows;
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
