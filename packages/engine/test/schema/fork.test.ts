import { execFileSync } from 'node:child_process';
import { type Connection, type Database, open } from '@minisql/engine';
import { expect, test, vi } from 'vitest';

const rowsOf = async (db: Connection, sql: string) => (await db.query(sql, [], { rowMode: 'array' })).rows;

/** It has enough rows for several chunks and index pages. */
async function template(): Promise<Database> {
  const db = await open();
  await db.exec(`
    CREATE TABLE t (id serial PRIMARY KEY, name text UNIQUE, score int);
    CREATE INDEX ON t USING hash (score);
    INSERT INTO t (name, score) SELECT 'n' || n, n % 1000 FROM generate_series(1, 10000) AS n`);
  return db;
}

test.each(['fork', 'template'])('what the %s does is not seen by the other', async (side) => {
  const db = await template();
  const fork = await db.fork();
  const [writer, other] = side === 'fork' ? [fork, db] : [db, fork];
  await writer.exec(`
    INSERT INTO t (name, score) VALUES ('new', 7);
    UPDATE t SET name = 'changed', score = 8 WHERE id = 7;
    DELETE FROM t WHERE id > 5000 AND name <> 'new';
    CREATE TABLE extra ();
    ALTER TABLE t ADD note text`);
  expect(await rowsOf(other, "SELECT * FROM t WHERE name IN ('n7', 'new', 'changed')")).toEqual([
    [7, 'n7', 7],
  ]);
  expect(await rowsOf(other, 'SELECT count(*) FROM t WHERE score = 7')).toEqual([[10]]);
  expect(await rowsOf(other, "SELECT to_regclass('extra')")).toEqual([[null]]);
  expect(await rowsOf(other, "INSERT INTO t (name) VALUES ('new') RETURNING id")).toEqual([[10001]]);
  await other.exec('DROP TABLE t');
  await other.close();
  expect(await rowsOf(writer, "SELECT count(*), nextval('t_id_seq') FROM t")).toEqual([[5001, 10002]]);
  await writer.close();
});

test('a fork starts from what is committed, less what is temporary', async () => {
  const db = await template();
  await db.exec(`
    CREATE TEMP TABLE scratch (id serial);
    BEGIN; DELETE FROM t WHERE id = 1; INSERT INTO t (name) VALUES ('open'); CREATE TABLE pending ()`);
  const fork = await db.fork();
  await db.exec('COMMIT');
  expect(await rowsOf(fork, "SELECT id FROM t WHERE name IN ('n1', 'open')")).toEqual([[1]]);
  expect(await rowsOf(fork, "SELECT FROM pg_class WHERE relname ~ '^(scratch|pending)'")).toEqual([]);
  await fork.exec("INSERT INTO t (name) VALUES ('open')");
  await Promise.all([db.close(), fork.close()]);
});

test('a fork can be forked after it has replaced a table', async () => {
  const db = await template();
  const child = await db.fork();
  await child.exec("TRUNCATE t RESTART IDENTITY; INSERT INTO t (name) VALUES ('only')");
  const grandchild = await child.fork();
  await Promise.all([db.close(), child.close()]);
  expect(await rowsOf(grandchild, "SELECT id, name, nextval('t_id_seq') FROM t")).toEqual([[1, 'only', 2]]);
  await grandchild.close();
});

test('forks compile a statement once between them', async () => {
  const db = await template();
  const compile = vi.spyOn(globalThis, 'Function');
  const counts: number[] = [];
  for (const name of ['first', 'second', 'third']) {
    compile.mockClear();
    const fork = await db.fork();
    await fork.query('INSERT INTO t (name) VALUES ($1)', [name]);
    const { rows } = await fork.query('SELECT name FROM t WHERE score IS NULL');
    expect(rows).toEqual([{ name }]);
    await fork.close();
    counts.push(compile.mock.calls.length);
  }
  compile.mockRestore();
  expect(counts.map((count) => count > 0)).toEqual([true, false, false]);
  await db.close();
});

test('a closed fork is freed, though its plans are kept', () => {
  const program = `
    const { open } = await import('@minisql/engine');
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    const db = await open();
    await db.exec('CREATE TABLE t (id serial PRIMARY KEY, name text CHECK (name <> $$$$))');
    // Functions, hashes and system catalogs are loaded on first use, and stay.
    await db.query('SELECT md5(relname) FROM pg_class');
    const sizes = [used()];
    let fork = await db.fork();
    await fork.query('INSERT INTO t (name) SELECT md5(n::text) FROM generate_series(1, 100000) AS n');
    await fork.query('SELECT max(name), (SELECT count(*) FROM pg_class) FROM t');
    sizes.push(used());
    await fork.close();
    fork = null;
    sizes.push(used());
    console.log(JSON.stringify(sizes));`;
  const output = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '--eval', program], {
    cwd: import.meta.dirname,
    encoding: 'utf8',
  });
  const [before, filled, after] = JSON.parse(output);
  expect(after - before).toBeLessThan((filled - before) / 3);
});

test('a fork keeps the clock that was given', async () => {
  let now = new Date('2030-01-02T03:04:05Z');
  const db = await open(undefined, { clock: () => now });
  await db.exec('CREATE TABLE events (at timestamptz DEFAULT now())');
  const fork = await db.fork();
  const first = now;
  await fork.exec('BEGIN; INSERT INTO events DEFAULT VALUES');
  now = new Date('2031-01-01T00:00:00Z');
  expect(await rowsOf(fork, 'SELECT at, now(), clock_timestamp() FROM events')).toEqual([
    [first, first, now],
  ]);
  await fork.exec('COMMIT');
  expect(await rowsOf(fork, "SELECT current_date, 'now'::timestamptz")).toEqual([['2031-01-01', now]]);
  await Promise.all([db.close(), fork.close()]);
});
