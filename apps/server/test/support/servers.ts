import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ConnectOptions, connect } from '@minisql/client';
import { type Connection, open } from '@minisql/engine';
import { type LogEntry, type ServeOptions, serve } from '@minisql/server';
import pg from 'pg';
import { expect, onTestFinished } from 'vitest';

export { connect };

/** A server for one test, with ways to connect to it. All of it is closed when the test ends. */
export async function startServer(options: ServeOptions = {}, path?: string) {
  const database = await open(path);
  const log: LogEntry[] = [];
  const server = await serve(database, { log: (entry) => log.push(entry), ...options });
  const stop = () => server.close().then(() => database.close());
  onTestFinished(stop);
  return {
    database,
    server,
    log,
    stop,
    connect: (more: ConnectOptions = {}): Promise<Connection> => connect(server.url, more),
    async connectPg(more: pg.ClientConfig = {}): Promise<pg.Client> {
      const client = new pg.Client({
        host: server.host,
        port: server.port,
        user: 'minisql',
        database: 'postgres',
        ...more,
      });
      client.on('error', () => {});
      await client.connect();
      return client;
    },
  };
}

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'minisql-server-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The SQLSTATE with which something fails. */
export function codeOf(promise: Promise<unknown>): Promise<string> {
  return promise.then(
    () => 'no error',
    (error) => error.code,
  );
}

export async function firstValue(connection: Connection, sql: string): Promise<unknown> {
  return (await connection.query<unknown[]>(sql, [], { rowMode: 'array' })).rows[0]?.[0];
}

/** Waits until a query gives `expected`. */
export function eventually(connection: Connection, sql: string, expected: unknown): Promise<void> {
  return expect.poll(() => firstValue(connection, sql), { interval: 5, timeout: 20_000 }).toEqual(expected);
}

export function untilRunning(observer: Connection, sql: string): Promise<void> {
  return eventually(
    observer,
    `SELECT count(*) FROM pg_stat_activity WHERE state = 'active' AND query = $$${sql}$$`,
    1,
  );
}
