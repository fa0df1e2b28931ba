import type { Table } from '../rows/table.js';

/** The row ids from `start` up to, but not including, `end`. */
export type RowRun = { readonly table: Table; start: number; end: number };

/** The rows that a transaction inserted, or deleted, in order. Neighbours share a run, so bulk is cheap. */
export class RowList {
  runs: RowRun[] = [];
  size = 0;

  add(table: Table, rowId: number): void {
    if (this.size++ === 0) {
      this.runs = [{ table, start: rowId, end: rowId + 1 }];
      return;
    }
    const last = this.runs[this.runs.length - 1];
    if (last.table === table && last.end === rowId) last.end++;
    else this.runs.push({ table, start: rowId, end: rowId + 1 });
  }

  /** Takes rows off the end, and hands each to `visit`, until `size` are left. */
  shrinkTo(size: number, visit: (table: Table, rowId: number) => void): void {
    while (this.size > size) {
      const last = this.runs[this.runs.length - 1];
      this.size--;
      if (--last.end === last.start) this.runs.pop();
      visit(last.table, last.end);
    }
  }
}
