import type { Table } from '@minisql/catalog';
import { Execution, truncateTriggers } from '@minisql/executor';
import type { Task } from '@minisql/types';
import type { SessionTransaction } from '../transactions/session-transaction.js';

export function* fireTruncateTriggers(
  transaction: SessionTransaction,
  tables: readonly Table[],
  timing: 'before' | 'after',
): Task {
  const watched = tables.filter((table) => transaction.catalog.triggersOf(table).length > 0);
  if (watched.length === 0) return;
  const execution = new Execution(transaction, transaction.storage.snapshot(), []);
  execution.tables = tables.map((table) => ({ table, mode: 'write' }));
  try {
    for (const table of watched)
      yield* truncateTriggers(table, execution).forStatement(timing, 'truncate', null);
  } finally {
    execution.snapshot.release();
  }
}
