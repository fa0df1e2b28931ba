/** What the `minisql` package exports in Node. */
import type { Database } from '@minisql/engine';
import type { ServeOptions, Server } from '@minisql/server';

export { type VerifyResult, verify } from '@minisql/engine';
export type { LogEntry } from '@minisql/server';
export * from './browser.js';
export type { ServeOptions, Server };

/** Serves a database to WebSocket and PostgreSQL clients. The server's code is loaded on the first call. */
export async function serve(database: Database, options?: ServeOptions): Promise<Server> {
  return (await import('@minisql/server')).serve(database, options);
}
