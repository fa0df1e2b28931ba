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
  code = Number.NaN;
  secondCode = Number.NaN;
  rowId = BEFORE_ALL;
  /** How many keys are equal in any entry that has the probe's codes. */
  private settled = 0;
  private usesSecondCode = false;

  constructor(private readonly order: KeyOrder) {
    this.key = order.directions.map((): Value => null);
  }

  /** Takes the first `length` values of `key`, which the caller has filled in. */
  aim(length: number, rowId: number): void {
    this.length = length;
    this.rowId = rowId;
    if (length > 0) this.code = this.order.codeOf(this.key);
    else this.code = rowId === BEFORE_ALL ? -Infinity : Infinity;
    this.settled = this.order.keysSettledBy(this.code);
    this.usesSecondCode = this.order.hasSecondCodes && this.settled < length;
    this.secondCode = this.usesSecondCode ? this.order.secondCodeOf(this.key, this.code) : 0;
    if (this.usesSecondCode) this.settled = this.order.keysSettledByBoth(this.code, this.secondCode);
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
    const comparison = this.compareKeys(page, entry);
    return comparison === 0 ? this.rowId < page.rowIds[entry] : comparison < 0;
  }

  private compareKeys(page: Page, entry: number): number {
    if (this.usesSecondCode && page.secondCodes[entry] !== this.secondCode) {
      return this.secondCode < page.secondCodes[entry] ? -1 : 1;
    }
    return this.settled < this.length ? this.compareUnsettledKeys(page, entry) : 0;
  }

  private compareUnsettledKeys({ separators, rowIds }: Page, entry: number): number {
    for (let position = this.settled; position < this.length; position++) {
      const other =
        separators === null ? this.order.keyAt(rowIds[entry], position) : separators[entry][position];
      const comparison = this.order.compare(position, this.key[position], other);
      if (comparison !== 0) return comparison;
    }
    return 0;
  }
}
