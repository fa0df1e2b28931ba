import type { Value } from '@minisql/types';
import type { Table } from '../rows/table.js';
import type { Snapshot } from './snapshot.js';

/**
 * An update that was made in the row's own slot, and so touched no index, because nobody could see the old
 * version. If someone is about to look before it commits, or it is to be undone, it is made again as an
 * ordinary update.
 */
export class Overwrite {
  constructor(
    readonly table: Table,
    private readonly snapshot: Snapshot,
    private readonly rowId: number,
    private readonly old: readonly Value[],
  ) {}

  redoWithVersion(): void {
    const row = this.table.readRow(this.rowId);
    this.table.rewrite(this.rowId, row, this.old);
    this.table.update(this.snapshot, this.rowId, row);
  }
}
