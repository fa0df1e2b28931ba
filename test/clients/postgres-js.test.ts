import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import postgres from 'postgres';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabase, SHOP, sameAsPostgres } from './support/databases.js';

function connect(url: string, max = 3): postgres.Sql {
  const sql = postgres(url, { max });
  onTestFinished(() => sql.end());
  return sql;
}

test('arrays, JSON and other values come back as they do from PostgreSQL', async () => {
  await sameAsPostgres(SHOP, async (url) => {
    const sql = connect(url);
    const customer = {
      email: 'bo@example.com',
      name: 'Bo',
      tags: ['a"b', 'c,d'],
      settings: sql.json({ sizes: [1, 2], note: null }),
      is_active: false,
      born: '1990-05-06',
      created_at: new Date(0),
    };
    const results = [
      await sql`INSERT INTO customers ${sql(customer)} RETURNING *`,
      await sql`SELECT * FROM orders WHERE status = ANY (${['new', 'paid']}) AND receipt = ${Buffer.from([0, 255])}`,
      await sql`SELECT name FROM customers WHERE id IN ${sql([1, 3])} AND settings ? ${'sizes'}`,
      await sql`SELECT array_agg(status) AS statuses, ${[[1, 2], [3, 4]]}::integer[] AS grid FROM orders`,
    ];
    return results.map((result) => ({ rows: [...result], count: result.count, command: result.command }));
  });
});

test('in a pipeline of prepared queries, one that fails leaves the others alone', async () => {
  const sql = connect(await newDatabase('CREATE TABLE numbers (n integer PRIMARY KEY)'), 1);
  const insertions = [1, 2, 2, 3, 1, 4].map((n) => sql`INSERT INTO numbers VALUES (${n}) RETURNING n`);
  const outcomes = insertions.map((insertion) =>
    insertion.then(
      ([{ n }]) => n,
      ({ code }) => code,
    ),
  );
  expect(await Promise.all(outcomes)).toEqual([1, 2, '23505', 3, '23505', 4]);
});

test('a prepared query goes on working after its table has changed', async () => {
  const sql = connect(await newDatabase('CREATE TABLE things AS SELECT 1 AS a'), 1);
  const read = async (): Promise<unknown[]> => [...(await sql`SELECT * FROM things WHERE a = ${1}`)];
  expect(await read()).toEqual([{ a: 1 }]);
  await sql`ALTER TABLE things ADD b text DEFAULT 'new'`;
  expect(await read()).toEqual([{ a: 1, b: 'new' }]);
});

test('transactions have savepoints', async () => {
  const sql = connect(await newDatabase('CREATE TABLE numbers (n integer PRIMARY KEY)'));
  await sql.begin('ISOLATION LEVEL SERIALIZABLE', async (tx) => {
    await tx`INSERT INTO numbers VALUES (1)`;
    await expect(tx.savepoint((inner) => inner`INSERT INTO numbers VALUES (2), (1)`)).rejects.toThrow(
      'duplicate',
    );
    await tx`INSERT INTO numbers VALUES (3)`;
  });
  expect((await sql`SELECT n FROM numbers ORDER BY n`.values()).flat()).toEqual([1, 3]);
});

test('COPY runs through streams, and a cursor reads in batches', async () => {
  const sql = connect(await newDatabase('CREATE TABLE pairs (id integer, name text)'));
  await pipeline(Readable.from(['1,a\n2,', 'b\n3,c\n']), await sql`COPY pairs FROM STDIN CSV`.writable());
  expect(await text(await sql`COPY pairs TO STDOUT`.readable())).toBe('1\ta\n2\tb\n3\tc\n');
  const batches: string[][] = [];
  for await (const rows of sql`SELECT name FROM pairs ORDER BY id`.cursor(2))
    batches.push(rows.map((row) => row.name));
  expect(batches).toEqual([['a', 'b'], ['c']]);
});

test('listens, and cancels', async () => {
  const sql = connect(await newDatabase());
  const heard: string[] = [];
  await sql.listen('jobs', (payload) => void heard.push(payload));
  await sql.notify('jobs', 'first');
  await expect.poll(() => heard, { timeout: 30_000 }).toEqual(['first']);

  const sleep = sql`SELECT pg_sleep(61)`.execute();
  const sleepers = () =>
    sql`SELECT FROM pg_stat_activity WHERE state = 'active' AND query = 'SELECT pg_sleep(61)'`;
  await expect.poll(async () => (await sleepers()).count, { timeout: 30_000 }).toBe(1);
  void sleep.cancel();
  await expect(sleep).rejects.toMatchObject({ code: '57014' });
});
