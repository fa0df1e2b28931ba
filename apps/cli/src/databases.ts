/** Opens the database that a command names: embedded, or on a server. */
import { statSync } from 'node:fs';
import { SqlError, SqlState } from '@minisql/errors';
import type { Connection } from '@minisql/protocol';

export type Opener = () => Promise<Connection>;

export function expectFile(path: string): void {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found === undefined) throw new SqlError(SqlState.undefinedFile, `file "${path}" does not exist`);
  if (found.isDirectory()) throw new SqlError(SqlState.wrongObjectType, `"${path}" is a directory`);
}

/** A URL or HOST:PORT, as opposed to the name of a file. */
export function isServerAddress(text: string): boolean {
  return /^[a-z]+:\/\/|^[\w.-]+:\d+$/i.test(text);
}

export function embedded(path: string | undefined): Opener {
  return async () => (await import('@minisql/engine')).open(path);
}

export function remote(_address: string, _caPath: string | undefined): Opener {
  throw new SqlError(SqlState.featureNotSupported, 'connecting to a server is not supported');
}

/** Runs `work` on a connection, and closes it whatever happens. */
export async function withConnection(
  open: Opener,
  work: (connection: Connection) => Promise<void>,
): Promise<void> {
  const connection = await open();
  try {
    await work(connection);
  } finally {
    await connection.close();
  }
}
