import type { Task } from '@minisql/types';
import { type Entries, NO_CODES } from './page.js';

/** Orders two rows whose entries have the same code. */
export type TieBreaker = (left: number, right: number) => number;

const ENTRIES_BETWEEN_PAUSES = 1 << 16;
/** A comparison that reads keys from the table costs about this many comparisons of codes. */
const TIE_COST = 16;

export const allocateEntries = (count: number): Entries => ({
  codes: new Float64Array(count),
  secondCodes: NO_CODES,
  rowIds: new Int32Array(count),
});

function inOrder(
  { codes, rowIds }: Entries,
  left: number,
  right: number,
  breakTie: TieBreaker | null,
): boolean {
  return breakTie === null ? codes[left] <= codes[right] : breakTie(rowIds[left], rowIds[right]) <= 0;
}

/** A merge sort that pauses. It is stable, which leaves equal keys in the order of their row ids. It moves no second codes. */
export class EntrySort {
  private scratch: Entries | null = null;
  private work = 0;

  constructor(private readonly entries: Entries) {}

  /** Sorts a stretch by code or, if it is all of one code, by `breakTie`. */
  *sort(start: number, end: number, breakTie: TieBreaker | null): Task {
    const cost = breakTie === null ? 1 : TIE_COST;
    if (this.spend((end - start) * cost)) yield;
    if (this.isSorted(start, end, breakTie)) return;
    this.scratch ??= allocateEntries(this.entries.rowIds.length);
    let source = this.entries;
    let target = this.scratch;
    for (let width = 1; width < end - start; width *= 2) {
      const stretch = Math.max(2 * width, ENTRIES_BETWEEN_PAUSES / cost);
      for (let from = start; from < end; from += stretch) {
        const to = Math.min(from + stretch, end);
        mergeRuns(source, target, from, to, width, breakTie);
        if (this.spend((to - from) * cost)) yield;
      }
      [source, target] = [target, source];
    }
    if (source !== this.entries) mergeRuns(source, target, start, end, end - start, null);
  }

  /** Says whether it is time for a pause. */
  private spend(work: number): boolean {
    this.work += work;
    if (this.work < ENTRIES_BETWEEN_PAUSES) return false;
    this.work = 0;
    return true;
  }

  private isSorted(start: number, end: number, breakTie: TieBreaker | null): boolean {
    for (let entry = start + 1; entry < end; entry++)
      if (!inOrder(this.entries, entry - 1, entry, breakTie)) return false;
    return true;
  }
}

function mergeRuns(
  source: Entries,
  target: Entries,
  from: number,
  to: number,
  width: number,
  breakTie: TieBreaker | null,
): void {
  for (let start = from; start < to; start += 2 * width) {
    const middle = Math.min(start + width, to);
    const end = Math.min(middle + width, to);
    for (let entry = start, left = start, right = middle; entry < end; entry++) {
      const takesLeft = right === end || (left < middle && inOrder(source, left, right, breakTie));
      const taken = takesLeft ? left++ : right++;
      target.codes[entry] = source.codes[taken];
      target.rowIds[entry] = source.rowIds[taken];
    }
  }
}
