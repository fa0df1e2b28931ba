import { join } from 'node:path';
import { drizzle, type NodePgDatabase } from 'drizzle-orm/node-postgres';
import { migrate } from 'drizzle-orm/node-postgres/migrator';
import type { Pool } from 'pg';
import * as schema from './schema.js';

export type Db = NodePgDatabase<typeof schema>;

/** Production passes a pool of PostgreSQL's, and the tests one of MiniSQL's. */
export function connect(pool: Pool): Db {
  return drizzle(pool, { schema });
}

export function applyMigrations(db: Db): Promise<void> {
  return migrate(db, { migrationsFolder: join(import.meta.dirname, '../migrations') });
}
