/**
 * These are node-postgres's own classes, which reach the database through memory in place of TCP. So values,
 * errors, type parsers, cursors and COPY streams are those of the version that the application has installed.
 */
import type { Database } from '@minisql/engine';
import { engineOf } from '@minisql/engine/internal';
import { socketTo } from '@minisql/server/internal';
import pg from 'pg';

/** The defaults keep PGUSER, PGDATABASE and PGSSLMODE, which are about another server, from applying. */
function configFor<Config extends pg.ClientConfig>(database: Database, config: Config): Config {
  const defaults = { user: 'minisql', database: engineOf(database).name, ssl: false };
  return { ...defaults, ...config, stream: () => socketTo(database) };
}

/** A `pg.Client` of a database in this process. */
export class Client extends pg.Client {
  constructor(database: Database, config: pg.ClientConfig = {}) {
    super(configFor(database, config));
  }
}

/** A `pg.Pool` of a database in this process. Once it is idle, closing the database is enough to free it. */
export class Pool extends pg.Pool {
  constructor(database: Database, config: pg.PoolConfig = {}) {
    // Without a timer for each idle client, nothing keeps the process alive.
    super(configFor(database, { idleTimeoutMillis: 0, ...config }));
    // An idle client reports that its database has closed, which would otherwise be an uncaught exception.
    this.on('error', () => {});
  }
}
