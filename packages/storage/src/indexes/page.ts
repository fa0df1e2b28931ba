import type { Value } from '@minisql/types';
import type { Owner } from '../rows/chunk.js';
import type { Probe } from './probe.js';

export const PAGE_SIZE = 128;

/**
 * A node of a B+tree. In a branch, entry i is a lower bound of child i (the first is never consulted),
 * and has its key in `separators`, as the row that it came from may be gone. Pages have no links to
 * their siblings or parents, so two trees can share one.
 */
export class Page {
  count = 0;
  readonly codes: Float64Array;
  readonly rowIds: Int32Array;

  constructor(
    readonly owner: Owner,
    capacity: number,
    readonly children: Page[] | null,
    readonly separators: (readonly Value[])[] | null,
  ) {
    const buffer = new ArrayBuffer(
      capacity * (Float64Array.BYTES_PER_ELEMENT + Int32Array.BYTES_PER_ELEMENT),
    );
    this.codes = new Float64Array(buffer, 0, capacity);
    this.rowIds = new Int32Array(buffer, this.codes.byteLength, capacity);
  }

  static leaf(owner: Owner, capacity = PAGE_SIZE): Page {
    return new Page(owner, capacity, null, null);
  }

  static branch(owner: Owner): Page {
    return new Page(owner, PAGE_SIZE, [], []);
  }

  copyFor(owner: Owner, capacity = this.codes.length): Page {
    const copy = new Page(owner, capacity, this.children?.slice() ?? null, this.separators?.slice() ?? null);
    copy.codes.set(this.codes);
    copy.rowIds.set(this.rowIds);
    copy.count = this.count;
    return copy;
  }

  /** The first entry from `low` on that comes after the probe. */
  firstAfter(probe: Probe, low: number): number {
    const { codes } = this;
    const { code } = probe;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = codes[middle];
      if (code < other || (code === other && probe.precedes(this, middle))) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  insert(entry: number, code: number, rowId: number): void {
    if (entry < this.count) {
      this.codes.copyWithin(entry + 1, entry, this.count);
      this.rowIds.copyWithin(entry + 1, entry, this.count);
    }
    this.codes[entry] = code;
    this.rowIds[entry] = rowId;
    this.count++;
  }

  /** `key` is that of the child's first entry. */
  insertChild(entry: number, child: Page, key: readonly Value[]): void {
    this.insert(entry, child.codes[0], child.rowIds[0]);
    this.children?.splice(entry, 0, child);
    this.separators?.splice(entry, 0, key);
  }

  remove(entry: number): void {
    this.codes.copyWithin(entry, entry + 1, this.count);
    this.rowIds.copyWithin(entry, entry + 1, this.count);
    this.children?.splice(entry, 1);
    this.separators?.splice(entry, 1);
    this.count--;
  }

  /** Adds a stretch of entries at the end. */
  append(from: Pick<Page, 'codes' | 'rowIds'>, start: number, end: number): void {
    this.codes.set(from.codes.subarray(start, end), this.count);
    this.rowIds.set(from.rowIds.subarray(start, end), this.count);
    this.count += end - start;
  }

  /** Moves the entries from `start` on to a new page. */
  splitOff(start: number): Page {
    const children = this.children?.splice(start) ?? null;
    const right = new Page(this.owner, PAGE_SIZE, children, this.separators?.splice(start) ?? null);
    right.append(this, start, this.count);
    this.count = start;
    return right;
  }
}

export const EMPTY_PAGE = Page.leaf({}, 0);
