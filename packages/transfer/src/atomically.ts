import type { Connection } from '@minisql/protocol';

/** A transaction, or a savepoint if one is open already. */
export interface Scope {
  keep(): Promise<unknown>;
  /** Never fails, so as not to hide the error that it follows. If it cannot undo, the session is gone anyway. */
  undo(): Promise<unknown>;
}

const ignore = (): void => {};

/** Unlike `transaction()`, this stays on the caller's connection, and so sees its uncommitted and temporary tables. */
export async function openScope(connection: Connection, begin = 'BEGIN'): Promise<Scope> {
  if (connection.transactionStatus === 'idle') {
    await connection.query(begin);
    return { keep: () => connection.query('COMMIT'), undo: () => connection.query('ROLLBACK').catch(ignore) };
  }
  await connection.query('SAVEPOINT minisql_transfer');
  const release = 'RELEASE minisql_transfer';
  return {
    keep: () => connection.query(release),
    undo: () => connection.exec(`ROLLBACK TO minisql_transfer; ${release}`).catch(ignore),
  };
}

/** Runs `work` so that it happens whole or not at all. */
export async function atomically<T>(connection: Connection, work: () => Promise<T>): Promise<T> {
  const scope = await openScope(connection);
  let result: T;
  try {
    result = await work();
  } catch (error) {
    await scope.undo();
    throw error;
  }
  await scope.keep();
  return result;
}
