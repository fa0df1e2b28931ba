import type { Value } from '@minisql/types';
import type { KeyOrder } from './key-order.js';
import type { Page } from './page.js';

/** Row ids that place a probe before, or after, all the entries that have its key. */
export const BEFORE_ALL = -1;
export const AFTER_ALL = 2 ** 30;

/** A place in an index's order: some leading keys, and a row id to break ties. It is made to be reused. */
export class Probe {
  readonly key: Value[];
  length = 0;
  code = 0.5;
  rowId = BEFORE_ALL;
  private settled = 0;

  constructor(private readonly order: KeyOrder) {
    this.key = new Array<Value>(order.width).fill(null);
  }

  /** Takes the first `length` values of `key`, which the caller has filled in. */
  aim(length: number, rowId: number): void {
    this.length = length;
    this.rowId = rowId;
    if (length > 0) this.code = this.order.codeOf(this.key);
    else this.code = rowId === BEFORE_ALL ? -Infinity : Infinity;
    this.settled = this.order.keysSettledBy(this.code);
  }

  aimAtRow(row: readonly Value[], rowId: number): void {
    const { order, key } = this;
    for (let position = 0; position < order.width; position++) key[position] = order.keyIn(row, position);
    this.aim(order.width, rowId);
  }

  aimAtStored(rowId: number): void {
    const { order, key } = this;
    for (let position = 0; position < order.width; position++) key[position] = order.keyAt(rowId, position);
    this.aim(order.width, rowId);
  }

  hasNull(): boolean {
    for (let position = 0; position < this.length; position++) if (this.key[position] === null) return true;
    return false;
  }

  /** Whether the entry has this probe's key. */
  matches(page: Page, entry: number): boolean {
    return page.codes[entry] === this.code && this.compareKeys(page, entry) === 0;
  }

  /** Whether the probe comes before the entry. */
  precedes(page: Page, entry: number): boolean {
    const code = page.codes[entry];
    if (code !== this.code) return this.code < code;
    const comparison = this.settled === this.length ? 0 : this.compareKeys(page, entry);
    return comparison === 0 ? this.rowId < page.rowIds[entry] : comparison < 0;
  }

  private compareKeys({ separators, rowIds }: Page, entry: number): number {
    for (let position = this.settled; position < this.length; position++) {
      const other =
        separators === null ? this.order.keyAt(rowIds[entry], position) : separators[entry][position];
      const comparison = this.order.compare(position, this.key[position], other);
      if (comparison !== 0) return comparison;
    }
    return 0;
  }
}
