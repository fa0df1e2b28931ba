/**
 * SERIALIZABLE. A transaction that writes may commit only if nothing that it read has been changed by a
 * commit since its snapshot. It could then have run whole at the instant of its commit. One that only
 * reads ran, in effect, at the instant of its snapshot, and needs no check.
 */
import { IndexCursor } from '../indexes/cursor.js';
import type { IndexRange } from '../indexes/definition.js';
import type { Index } from '../indexes/table-index.js';
import { NO_ROW } from '../rows/row-id.js';
import type { Table } from '../rows/table.js';
import type { Transaction } from './transaction.js';

/** Past this many ranges, a further one counts as a read of its whole table. */
const MAX_RANGES = 100_000;

export class ReadSet {
  private readonly tables = new Set<Table>();
  private readonly ranges: Readonly<{ index: Index; range: IndexRange }>[] = [];

  constructor(private readonly lastCommitSeen: number) {}

  addTable(table: Table): void {
    this.tables.add(table);
  }

  addRange(index: Index, { equal, nullsMatch, lower, upper }: IndexRange): void {
    if (this.ranges.length >= MAX_RANGES) this.tables.add(index.table);
    if (this.tables.has(index.table)) return;
    const range = {
      equal: [...equal],
      nullsMatch,
      lower: lower && { ...lower },
      upper: upper && { ...upper },
    };
    this.ranges.push({ index, range });
  }

  /** `committing` are the transactions that are ahead of the reader in the log, but not yet visible. */
  isStale(reader: Transaction, committing: readonly Transaction[]): boolean {
    const isNew = (stamp: number): boolean =>
      stamp > this.lastCommitSeen || reader.writerOf(stamp)?.state === 'committing';
    const beingWritten = new Set(committing.flatMap((writer) => writer.writtenTables()));
    const hasChanged = (table: Table): boolean =>
      table.isDropped || table.lastCommit > this.lastCommitSeen || beingWritten.has(table);
    if ([...this.tables].some(hasChanged)) return true;
    return this.ranges.some(({ index, range }) => {
      const { table } = index;
      if (!hasChanged(table)) return false;
      if (table.isDropped) return true;
      const versions = new IndexCursor(index, null).restart(range);
      for (let rowId = versions.next(); rowId !== NO_ROW; rowId = versions.next()) {
        if (isNew(table.createdStamp(rowId)) || isNew(table.deletedStamp(rowId))) return true;
      }
      return false;
    });
  }
}
