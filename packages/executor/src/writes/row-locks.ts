/** What a statement does about a row that another transaction holds or has changed. */
import { SqlError, SqlState } from '@minisql/errors';
import type { RowLock } from '@minisql/planner/internal';
import type { RowObstacle, Table as StoredTable } from '@minisql/storage';
import type { Task } from '@minisql/types';
import type { Execution } from '../execution.js';

export const readsCommitted = ({ host }: Execution): boolean =>
  host.transaction.isolation === 'readCommitted';

export function serializationFailure(change: 'update' | 'delete'): SqlError {
  return new SqlError(
    SqlState.serializationFailure,
    `could not serialize access due to concurrent ${change}`,
  );
}

/** The version to go on with, or -1 if there is none. Only READ COMMITTED may look past its snapshot. */
export function newerVersion(
  obstacle: Extract<RowObstacle, { kind: 'updated' | 'deleted' }>,
  execution: Execution,
): number {
  if (!readsCommitted(execution))
    throw serializationFailure(obstacle.kind === 'updated' ? 'update' : 'delete');
  return obstacle.kind === 'updated' ? obstacle.rowId : -1;
}

/** Locks a row, following it through committed updates. Gives the locked version, or -1 to skip the row. */
export function* lockNewestVersion(
  execution: Execution,
  table: StoredTable,
  seen: number,
  { source, mode, wait }: RowLock,
): Task<number> {
  for (let rowId = seen; rowId >= 0; ) {
    const obstacle = table.lockRow(execution.snapshot, rowId, mode);
    if (obstacle === null) return rowId;
    if (obstacle.kind === 'selfChanged' || (obstacle.kind === 'busy' && wait === 'skip')) break;
    if (obstacle.kind !== 'busy') {
      if (!readsCommitted(execution)) throw serializationFailure('update');
      rowId = newerVersion(obstacle, execution);
    } else if (wait === 'nowait') {
      throw new SqlError(
        SqlState.lockNotAvailable,
        `could not obtain lock on row in relation "${source.table.name}"`,
      );
    } else {
      yield* execution.host.transaction.waitFor(obstacle.holder);
    }
  }
  return -1;
}
