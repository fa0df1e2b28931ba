/** Long statements share the thread, and end when they are cancelled, abandoned or closed. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, open } from '@minisql/engine';
import { expect, onTestFinished, test, vi } from 'vitest';
import { temporaryPath } from '../support/temporary-path.js';

const ENDLESS = 'generate_series(1, 1e15::bigint) n';
const CANCELED = { code: '57014' };

async function openWithRows(count: number, path?: string): Promise<Database> {
  const database = await open(path);
  onTestFinished(() => database.close());
  await database.exec(
    `CREATE TABLE t (id bigint PRIMARY KEY); INSERT INTO t SELECT generate_series(1, ${count})`,
  );
  return database;
}

const countRows = async (database: Database): Promise<unknown> =>
  (await database.query('SELECT count(*) FROM t')).rows[0].count;

test.for([
  `SELECT count(*) FROM ${ENDLESS}`,
  'SELECT count(*) FROM t a, t b, t c, t d WHERE a.id + b.id + c.id + d.id < 0',
  'SELECT (SELECT count(*) FROM t b, t c WHERE b.id + c.id < a.id) FROM t a',
  "SELECT md5(repeat('x', 100000) || id) FROM t",
  'SELECT max(id::text) OVER (ROWS BETWEEN 5000 PRECEDING AND 5000 FOLLOWING EXCLUDE CURRENT ROW) FROM t, generate_series(1, 50)',
  'WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT 1 - n FROM r) SELECT count(*) FROM r',
  `INSERT INTO t SELECT -n FROM ${ENDLESS}`,
  'UPDATE t SET id = -id WHERE id < 10 OR pg_sleep(60) IS NULL',
])('a signal cancels %s', async (sql) => {
  const database = await openWithRows(2000);
  await expect(database.query(sql, [], { signal: AbortSignal.timeout(10) })).rejects.toMatchObject(CANCELED);
  expect(await countRows(database)).toBe(2000);
});

test('a loop of quick statements and a long statement both get on', async () => {
  const database = await openWithRows(10);
  const other = await database.connect();
  let isDone = false;
  let lookups = 0;
  const long = other.query('SELECT count(*) FROM generate_series(1, 2000000)').finally(() => {
    isDone = true;
  });
  for (; !isDone; lookups++) await database.query('SELECT id FROM t WHERE id = 1');
  expect((await long).rows).toEqual([{ count: 2_000_000 }]);
  expect(lookups).toBeGreaterThan(1);
});

test('a timer can stop a stream that is read at full speed', async () => {
  const database = await openWithRows(0);
  const read = async (): Promise<void> => {
    for await (const _ of database.stream(`SELECT n FROM ${ENDLESS}`, [], {
      signal: AbortSignal.timeout(10),
    }));
  };
  await expect(read()).rejects.toMatchObject(CANCELED);
});

test('a stream keeps its snapshot while others write, and lets go of its table when it is left', async () => {
  const database = await openWithRows(20_000);
  const other = await database.connect();
  let sum = 0;
  for await (const { id } of other.stream<{ id: number }>('SELECT id FROM t')) {
    if (id === 1) await database.exec('DELETE FROM t; INSERT INTO t SELECT -generate_series(1, 20000)');
    sum += id;
  }
  expect(sum).toBe(200_010_000);
  for await (const _ of other.stream('SELECT id FROM t')) break;
  await database.exec("SET lock_timeout = '1s'; DROP TABLE t");
});

test('closing ends the statements that are running or waiting, and keeps none of their work', async () => {
  const path = temporaryPath();
  const database = await openWithRows(1, path);
  const [writer, waiter] = [await database.connect(), await database.connect()];
  await writer.exec('BEGIN; DELETE FROM t');
  const statements = [writer.query(`SELECT count(*) FROM ${ENDLESS}`), waiter.query('UPDATE t SET id = 2')];
  const ends = Promise.all(statements.map((statement) => statement.catch(({ code }) => code)));
  await sleep(5);
  await database.close();
  expect(await ends).toEqual(['57P01', '57P01']);
  const reopened = await open(path);
  expect((await reopened.query('TABLE t')).rows).toEqual([{ id: 1 }]);
  await reopened.close();
});

test('a connection that idles in a transaction is ended, and its locks go', async () => {
  const database = await openWithRows(1);
  const idler = await database.connect();
  await idler.exec('BEGIN; DELETE FROM t; SET idle_in_transaction_session_timeout = 5');
  expect((await database.query('UPDATE t SET id = 2')).rowCount).toBe(1);
  await expect(idler.query('COMMIT')).rejects.toMatchObject({ code: '25P03' });
});

test('the first use of an index after opening can be cancelled, and others then finish its build', async () => {
  const path = temporaryPath();
  await (await openWithRows(100_000, path)).close();
  const database = await open(path);
  onTestFinished(() => database.close());
  const [reader, writer] = [await database.connect(), await database.connect()];
  const controller = new AbortController();
  const first = database.query('SELECT id FROM t WHERE id = 5', [], { signal: controller.signal });
  const later = [
    reader.query('SELECT id FROM t WHERE id = 7'),
    writer.query('INSERT INTO t VALUES (9) ON CONFLICT DO NOTHING'),
  ];
  controller.abort();
  await expect(first).rejects.toMatchObject(CANCELED);
  expect((await Promise.all(later)).map(({ tag }) => tag)).toEqual(['SELECT 1', 'INSERT 0 0']);
});

test('fake timers hold up neither a long statement nor a commit', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect(await countRows(await openWithRows(50_000, temporaryPath()))).toBe(50_000);
});
