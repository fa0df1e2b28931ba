import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { tabSeparated } from './engines.mjs';

const SETTINGS = `SET max_parallel_workers_per_gather = 0; SET work_mem = '256MB'; SET jit = off;
  SET random_page_cost = 1.1`;

/** A new database on the server that POSTGRES_URL names, tuned for data in memory. Null without that variable. */
export async function openPostgres() {
  if (!process.env.POSTGRES_URL) {
    console.log('\nPostgreSQL is left out. Run this under scripts/with-postgres.sh to have it.');
    return null;
  }
  const name = `bench_${process.pid}`;
  const admin = new pg.Client(process.env.POSTGRES_URL);
  await admin.connect();
  await admin.query(`CREATE DATABASE ${name}`);
  const url = Object.assign(new URL(process.env.POSTGRES_URL), { pathname: name });
  const client = new pg.Client({ connectionString: String(url), types: { getTypeParser: () => String } });
  await client.connect();
  await client.query(SETTINGS);
  let statementCount = 0;
  return {
    name: 'PostgreSQL',
    url: String(url),
    exec: (sql) => client.query(sql),
    async load(table, rows) {
      await pipeline(
        Readable.from(tabSeparated(rows)),
        client.query(copyStreams.from(`COPY ${table} FROM STDIN`)),
      );
      await client.query(`VACUUM ANALYZE ${table}`);
    },
    prepare(text) {
      const statement = { name: `statement ${++statementCount}`, text, rowMode: 'array' };
      return async () => (await client.query(statement)).rows;
    },
    async close() {
      await client.end();
      await admin.query(`DROP DATABASE ${name}`);
      await admin.end();
    },
  };
}
