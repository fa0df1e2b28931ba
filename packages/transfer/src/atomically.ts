import type { Connection } from '@minisql/protocol';

/** A transaction, or a savepoint if one is open already. */
export interface Scope {
  keep(): Promise<unknown>;
  undo(): Promise<unknown>;
}

/** Unlike `transaction()`, this stays on the caller's connection, and so sees its uncommitted and temporary tables. */
export async function openScope(connection: Connection, begin = 'BEGIN'): Promise<Scope> {
  if (connection.transactionStatus === 'idle') {
    await connection.query(begin);
    return { keep: () => connection.query('COMMIT'), undo: () => connection.query('ROLLBACK') };
  }
  await connection.query('SAVEPOINT minisql_transfer');
  const release = 'RELEASE minisql_transfer';
  return {
    keep: () => connection.query(release),
    undo: () => connection.exec(`ROLLBACK TO minisql_transfer; ${release}`),
  };
}

/** Runs `work` so that it happens whole or not at all. */
export async function atomically<T>(connection: Connection, work: () => Promise<T>): Promise<T> {
  const scope = await openScope(connection);
  let result: T;
  try {
    result = await work();
  } catch (error) {
    // If undoing fails too, the connection is gone, and the first error says why.
    await scope.undo().catch(() => {});
    throw error;
  }
  await scope.keep();
  return result;
}
