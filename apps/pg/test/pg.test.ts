import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { type Database, open } from '@minisql/engine';
import { Client, Pool, socketTo } from '@minisql/pg';
import pg from 'pg';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

let db: Database;

beforeEach(async () => {
  db = await open();
  await db.exec(
    "CREATE TABLE notes (id serial PRIMARY KEY, note text); INSERT INTO notes (note) VALUES ('seed')",
  );
});

afterEach(async () => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  await db.close();
});

async function connected(config?: pg.ClientConfig): Promise<Client> {
  const client = new Client(db, config);
  client.on('error', () => {});
  await client.connect();
  return client;
}

test("gives node-postgres's values", async () => {
  const { rows } = await new Pool(db).query(
    "SELECT count(*), 1.50 AS price, date '2024-02-29' AS day, $1::bytea AS bytes, $2::text[] AS words FROM notes",
    [Buffer.from([0, 255]), ['a,b', null]],
  );
  expect(rows).toEqual([
    {
      count: '1',
      price: '1.50',
      day: new Date(2024, 1, 29),
      bytes: Buffer.from([0, 255]),
      words: ['a,b', null],
    },
  ]);
});

test('takes type parsers, array rows and several statements in one text', async () => {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, BigInt);
  const pool = new Pool(db, { types });
  expect(pool).toBeInstanceOf(pg.Pool);
  const results = await pool.query({ text: 'SELECT 1::bigint, 2; DELETE FROM notes', rowMode: 'array' });
  expect(results).toMatchObject([{ rows: [[1n, 2]] }, { command: 'DELETE', rowCount: 1 }]);
});

test("fails with node-postgres's errors", async () => {
  const error = await new Pool(db).query('INSERT INTO notes VALUES ($1)', [1]).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(pg.DatabaseError);
  expect(error).toMatchObject({ code: '23505', table: 'notes', constraint: 'notes_pkey' });
});

test("a pool's clients have transactions of their own, and a fork's pool sees only the fork", async () => {
  const fork = await db.fork();
  const pool = new Pool(fork);
  const writer = await pool.connect();
  await writer.query("BEGIN; UPDATE notes SET note = 'changed'");
  expect((await pool.query('SELECT note FROM notes')).rows).toEqual([{ note: 'seed' }]);
  await writer.query('COMMIT');
  writer.release();
  expect((await pool.query('SELECT note FROM notes')).rows).toEqual([{ note: 'changed' }]);
  expect((await db.query('SELECT note FROM notes')).rows).toEqual([{ note: 'seed' }]);
  await pool.end();
  await expect.poll(async () => (await fork.query('SELECT FROM pg_stat_activity')).rowCount).toBe(1);
  await fork.close();
});

test('carries messages far larger than its buffers, both ways', async () => {
  const text = 'é'.repeat(3_000_000);
  const { rows } = await new Pool(db).query('SELECT $1::text AS text FROM generate_series(1, 3)', [text]);
  expect(rows.map((row) => row.text === text)).toEqual([true, true, true]);
});

test('hears notifications, also under fake timers', async () => {
  vi.useFakeTimers();
  const client = await connected();
  await client.query('LISTEN jobs');
  const heard = once(client, 'notification');
  await db.query("NOTIFY jobs, 'first'");
  expect(await heard).toMatchObject([{ channel: 'jobs', payload: 'first' }]);
  await client.end();
});

test('a client that ends in the middle of a statement gives up its locks', async () => {
  const client = await connected();
  await client.query('BEGIN; DELETE FROM notes');
  const sleeping = expect(client.query('SELECT pg_sleep(600)')).rejects.toThrow('Connection terminated');
  await client.end();
  await sleeping;
  expect((await db.query("UPDATE notes SET note = 'kept'")).rowCount).toBe(1);
});

test('closing the database fails what is running, empties the pool and refuses more', async () => {
  const pool = new Pool(db);
  await Promise.all([pool.query('SELECT 1'), pool.query('SELECT 2')]);
  const sleeping = expect(pool.query('SELECT pg_sleep(600)')).rejects.toMatchObject({ code: '57P01' });
  await db.close();
  await sleeping;
  await expect.poll(() => pool.totalCount).toBe(0);
  await expect(pool.query('SELECT 1')).rejects.toThrow('the database is closed');
});

test('needs no password, and pays no heed to variables that are about another server', async () => {
  await db.query("CREATE USER ada PASSWORD 'secret'");
  for (const name of ['PGUSER', 'PGDATABASE']) vi.stubEnv(name, 'production');
  vi.stubEnv('PGSSLMODE', 'require');
  const whoAndWhere = { text: 'SELECT current_user, current_database()', rowMode: 'array' } as const;
  expect((await (await connected()).query(whoAndWhere)).rows).toEqual([['minisql', 'minisql']]);
  expect((await (await connected({ user: 'ada' })).query(whoAndWhere)).rows).toEqual([['ada', 'minisql']]);
});

test('socketTo serves a pool that a library makes itself', async () => {
  const pool = new pg.Pool({ user: 'minisql', stream: () => socketTo(db) });
  expect((await pool.query('SELECT note FROM notes')).rows).toEqual([{ note: 'seed' }]);
  await pool.end();
});

test('refuses at once what is not a database', () => {
  const config = { max: 1 } as unknown as Database;
  for (const make of [() => new Pool(config), () => new Client(config), () => socketTo(config)]) {
    expect(make).toThrow(expect.objectContaining({ code: '22023' }));
  }
});

test('an idle pool does not keep the process alive', async () => {
  const program = `
    import { open } from '@minisql/engine';
    import { Pool } from '@minisql/pg';
    await new Pool(await open()).query('SELECT 1');
    setImmediate(() => console.log(process.getActiveResourcesInfo().includes('Timeout') ? 'waiting' : 'free'));`;
  const options = { cwd: import.meta.dirname };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '-e', program],
    options,
  );
  expect(stdout).toBe('free\n');
});
