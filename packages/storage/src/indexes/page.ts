import type { Value } from '@minisql/types';
import type { Owner } from '../rows/chunk.js';
import type { Probe } from './probe.js';

export const PAGE_SIZE = 128;

/** `secondCodes` is empty where the index has none. */
export type Entries = Readonly<{ codes: Float64Array; secondCodes: Float64Array; rowIds: Int32Array }>;

export const NO_CODES = new Float64Array(0);

/**
 * A node of a B+tree. In a branch, entry i is a lower bound of child i (the first is never consulted),
 * and has its key in `separators`, as the row that it came from may be gone. Pages have no links to
 * their siblings or parents, so two trees can share one.
 */
export class Page {
  count = 0;
  readonly codes: Float64Array;
  readonly secondCodes: Float64Array;
  readonly rowIds: Int32Array;

  constructor(
    readonly owner: Owner,
    capacity: number,
    private readonly hasSecondCodes: boolean,
    readonly children: Page[] | null = null,
    readonly separators: (readonly Value[])[] | null = null,
  ) {
    const codeBytes = capacity * Float64Array.BYTES_PER_ELEMENT;
    const rowIdsOffset = hasSecondCodes ? 2 * codeBytes : codeBytes;
    const buffer = new ArrayBuffer(rowIdsOffset + capacity * Int32Array.BYTES_PER_ELEMENT);
    this.codes = new Float64Array(buffer, 0, capacity);
    this.secondCodes = hasSecondCodes ? new Float64Array(buffer, codeBytes, capacity) : NO_CODES;
    this.rowIds = new Int32Array(buffer, rowIdsOffset, capacity);
  }

  copyFor(owner: Owner): Page {
    const { codes, hasSecondCodes, children, separators } = this;
    const copy = new Page(owner, codes.length, hasSecondCodes, children?.slice(), separators?.slice());
    copy.append(this, 0, this.count);
    return copy;
  }

  /** The first entry from `start` on that comes after the probe. */
  firstAfter(probe: Probe, start: number): number {
    const { codes } = this;
    const { code } = probe;
    if (start >= this.count) return start;
    // By code first. Counting has no branch to mispredict, and no load waits for another, so cache misses overlap.
    const { count } = this;
    let last = start;
    for (let entry = start + 16; entry < count; entry += 16) last += 16 & -Number(codes[entry] <= code);
    for (let entry = last + 4, end = Math.min(count, last + 16); entry < end; entry += 4)
      last += 4 & -Number(codes[entry] <= code);
    for (let entry = last + 1, end = Math.min(count, last + 4); entry < end; entry++)
      last += Number(codes[entry] <= code);
    if (codes[last] !== code) return codes[last] < code ? last + 1 : last;
    if (!probe.precedes(this, last)) return last + 1;
    return last > start && codes[last - 1] === code ? this.firstAfterAmongTies(probe, start, last) : last;
  }

  private firstAfterAmongTies(probe: Probe, start: number, end: number): number {
    let low = start;
    let high = end;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (probe.precedes(this, middle)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  insert(entry: number, code: number, secondCode: number, rowId: number): void {
    this.openGap(entry);
    this.codes[entry] = code;
    if (this.hasSecondCodes) this.secondCodes[entry] = secondCode;
    this.rowIds[entry] = rowId;
  }

  /** `key` is that of the child's first entry. */
  insertChild(entry: number, child: Page, key: readonly Value[]): void {
    this.insert(entry, child.codes[0], child.secondCodes[0], child.rowIds[0]);
    this.children?.splice(entry, 0, child);
    this.separators?.splice(entry, 0, key);
  }

  remove(entry: number): void {
    this.closeGap(entry);
    this.children?.splice(entry, 1);
    this.separators?.splice(entry, 1);
  }

  /** Adds a stretch of entries at the end. */
  append(from: Entries, start: number, end: number): void {
    this.codes.set(from.codes.subarray(start, end), this.count);
    if (this.hasSecondCodes) this.secondCodes.set(from.secondCodes.subarray(start, end), this.count);
    this.rowIds.set(from.rowIds.subarray(start, end), this.count);
    this.count += end - start;
  }

  /** Moves the entries from `start` on to a new page. */
  splitOff(start: number): Page {
    const { owner, hasSecondCodes, children, separators } = this;
    const right = new Page(
      owner,
      PAGE_SIZE,
      hasSecondCodes,
      children?.splice(start),
      separators?.splice(start),
    );
    right.append(this, start, this.count);
    this.count = start;
    return right;
  }

  // Plain loops move a page's few entries sooner than `copyWithin` is called.
  private openGap(entry: number): void {
    const { codes, secondCodes, rowIds, count } = this;
    for (let place = count; place > entry; place--) {
      codes[place] = codes[place - 1];
      rowIds[place] = rowIds[place - 1];
    }
    if (this.hasSecondCodes)
      for (let place = count; place > entry; place--) secondCodes[place] = secondCodes[place - 1];
    this.count++;
  }

  private closeGap(entry: number): void {
    const { codes, secondCodes, rowIds } = this;
    const count = --this.count;
    for (let place = entry; place < count; place++) {
      codes[place] = codes[place + 1];
      rowIds[place] = rowIds[place + 1];
    }
    if (this.hasSecondCodes)
      for (let place = entry; place < count; place++) secondCodes[place] = secondCodes[place + 1];
  }
}

export const EMPTY_PAGE = new Page({}, 0, false);
