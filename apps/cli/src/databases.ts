/** Opens the database that a command names: embedded, or on a server. */
import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { SqlError, SqlState } from '@minisql/errors';
import type { Connection } from '@minisql/protocol';
import { askPassword } from './password.js';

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

/** The password is asked for at most once, so that a reconnection needs no prompt. */
export function remote(address: string, caPath: string | undefined): Opener {
  let password: Promise<string> | undefined;
  let hasConnected = false;
  function findPassword(): Promise<string> {
    const given = process.env.MINISQL_PASSWORD;
    if (given) return Promise.resolve(given);
    password ??= hasConnected ? Promise.resolve('') : askPassword();
    return password;
  }
  return async () => {
    const { connect } = await import('@minisql/client');
    if (caPath !== undefined) expectFile(caPath);
    const ca = caPath === undefined ? undefined : await readFile(caPath, 'utf8');
    const connection = await connect(address, { ca, password: findPassword });
    hasConnected = true;
    return connection;
  };
}

export type DatabaseFlags = Readonly<{ db: string; ca?: string }>;

export function openerOf({ db, ca }: DatabaseFlags): Opener {
  return isServerAddress(db) ? remote(db, ca) : embedded(db);
}

/** Runs `work` on a connection, and closes it whatever happens. */
export async function withConnection<Result>(
  open: Opener,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  const connection = await open();
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}
