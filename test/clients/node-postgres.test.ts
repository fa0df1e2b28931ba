import { once } from 'node:events';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import Cursor from 'pg-cursor';
import QueryStream from 'pg-query-stream';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabase, SHOP, sameAsPostgres } from './support/databases.js';

async function clientOf(url: string): Promise<pg.Client> {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

const MOMENT = new Date('2024-02-29T12:34:56.789Z');

const PARAMETERS: readonly [type: string, value: unknown][] = [
  ['boolean', true],
  ['smallint', -32768],
  ['integer', 2147483647],
  ['bigint', 9223372036854775807n],
  ['real', 0.1],
  ['double precision', Number.NEGATIVE_INFINITY],
  ['numeric', '12345678901234567890.123456789'],
  ['numeric(5, 2)', 1.005],
  ['text', 'naïve \u{1f418} \\ \' "'],
  ['varchar(10)', ''],
  ['char(4)', 'ab'],
  ['citext', 'MiXed'],
  ['bytea', Buffer.from([0, 92, 255])],
  ['uuid', '6F1C2D3E-0000-4000-8000-000000000001'],
  ['date', MOMENT],
  ['time', '23:59:59.5'],
  ['timetz', '12:00+05:30'],
  ['timestamp', MOMENT],
  ['timestamptz', MOMENT],
  ['timestamptz', 'infinity'],
  ['interval', '1 year 2 days 03:04:05.6'],
  ['json', { b: 1, a: [null] }],
  ['jsonb', { b: 1, a: { deep: 'é' } }],
  ['oid', 26],
  ['regclass', 'customers'],
  ['order_status', 'paid'],
  ['amount', 4.5],
  ['integer', null],
  [
    'integer[]',
    [
      [1, null],
      [3, 4],
    ],
  ],
  ['bigint[]', [1n, 2n]],
  ['text[]', ['a,b', 'NULL', null, '"\\', '']],
  ['bytea[]', [Buffer.from('a')]],
  ['timestamptz[]', [MOMENT]],
  ['jsonb[]', [{ a: 1 }]],
  ['order_status[]', ['new', 'paid']],
];

test('parameters of every type come back as they do from PostgreSQL', async () => {
  await sameAsPostgres(SHOP, async (url) => {
    const client = await clientOf(url);
    const seen: unknown[] = [];
    for (const [type, value] of PARAMETERS) {
      const { rows } = await client.query(`SELECT $1::${type} AS value, $1::${type}::text AS text`, [value]);
      seen.push([type, rows]);
    }
    return seen;
  });
});

test('results are described as PostgreSQL describes them', async () => {
  await sameAsPostgres(SHOP, async (url) => {
    const client = await clientOf(url);
    const script = `
      SELECT id, name, country, created_at, tags, 1.5 AS literal FROM customers ORDER BY id;
      UPDATE "Order Lines" SET quantity = 3 RETURNING price, total;
      CREATE TABLE empty ()`;
    const results = (await client.query(script)) as unknown as pg.QueryResult[];
    return results.map(({ command, rowCount, rows, fields }) => ({
      command,
      rowCount,
      rows,
      fields: fields.map((field) => ({ ...field, tableID: field.tableID !== 0 })),
    }));
  });
});

test('errors have the fields that PostgreSQL gives them', async () => {
  const mistakes = [
    "INSERT INTO customers (email, name) VALUES ('ada@example.com', 'Ada')",
    "INSERT INTO customers (id, email, name, created_at) VALUES (7, 'x', NULL, '2024-01-01Z')",
    'INSERT INTO "Order Lines" VALUES (1, 3, 1)',
    'INSERT INTO "Order Lines" VALUES (9, 1, 0)',
    'UPDATE orders SET shipping = -1',
    "SELECT 'é', nothing FROM customers",
    "SELECT 'x'::integer",
    'SELECT 1 / 0',
  ];
  await sameAsPostgres(SHOP, async (url) => {
    const client = await clientOf(url);
    const seen: unknown[] = [];
    for (const sql of mistakes) {
      const error: pg.DatabaseError = await client.query(sql).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(pg.DatabaseError);
      const { severity, code, message, detail, position, schema, table, column, dataType, constraint } =
        error;
      seen.push({ severity, code, message, detail, position, schema, table, column, dataType, constraint });
    }
    return seen;
  });
});

test("a pool's transactions lose no update", async () => {
  const connectionString = await newDatabase('CREATE TABLE counter AS SELECT 0 AS count');
  const pool = new pg.Pool({ connectionString, max: 5 });
  onTestFinished(() => pool.end());
  async function increment(ending: string): Promise<void> {
    const client = await pool.connect();
    await client.query('BEGIN');
    const { rows } = await client.query('SELECT count FROM counter FOR UPDATE');
    await client.query({ name: 'set', text: 'UPDATE counter SET count = $1', values: [rows[0].count + 1] });
    await client.query(ending);
    client.release();
  }
  await Promise.all(Array.from({ length: 60 }, (_, index) => increment(index % 3 ? 'COMMIT' : 'ROLLBACK')));
  expect((await pool.query('TABLE counter')).rows).toEqual([{ count: 40 }]);
});

test('cursors and streams read a result in parts', async () => {
  const client = await clientOf(await newDatabase());
  const series = 'SELECT n FROM generate_series(1, $1::integer) n';
  const cursor = client.query(new Cursor(series, [1000]));
  expect(await cursor.read(2)).toEqual([{ n: 1 }, { n: 2 }]);
  expect(await cursor.read(1)).toEqual([{ n: 3 }]);
  await cursor.close();
  let sum = 0;
  for await (const { n } of client.query(new QueryStream(series, [1000]))) sum += n;
  expect(sum).toBe(500_500);
});

test('COPY runs through streams', async () => {
  const client = await clientOf(await newDatabase('CREATE TABLE pairs (id integer, name text)'));
  await pipeline(
    Readable.from(['1\tone\n2\t', '\\N\n']),
    client.query(copyStreams.from('COPY pairs FROM STDIN')),
  );
  expect(await text(client.query(copyStreams.to('COPY pairs TO STDOUT CSV')))).toBe('1,one\n2,\n');
});

test('COPY in the binary format has the bytes that it has on PostgreSQL', async () => {
  await sameAsPostgres(SHOP, async (url) => {
    const client = await clientOf(url);
    const dump = (table: string) =>
      buffer(client.query(copyStreams.to(`COPY ${table} TO STDOUT (FORMAT binary)`)));
    await client.query('CREATE TABLE copies (LIKE orders)');
    const orders = await dump('orders');
    const load = client.query(copyStreams.from('COPY copies FROM STDIN (FORMAT binary)'));
    await pipeline(Readable.from([orders]), load);
    return [await dump('customers'), await dump('"Order Lines"'), await dump('copies')];
  });
});

test('notifications and notices are events', async () => {
  const url = await newDatabase();
  const [listener, sender] = [await clientOf(url), await clientOf(url)];
  await listener.query('LISTEN jobs');
  const [heard, noticed] = [once(listener, 'notification'), once(sender, 'notice')];
  await sender.query("BEGIN; NOTIFY jobs, 'dropped'; ROLLBACK; DROP TABLE IF EXISTS missing");
  const { rows } = await sender.query("SELECT pg_backend_pid() AS id, pg_notify('jobs', $1)", ['sent']);
  expect(await heard).toMatchObject([{ channel: 'jobs', payload: 'sent', processId: rows[0].id }]);
  expect(await noticed).toMatchObject([
    { severity: 'NOTICE', message: 'table "missing" does not exist, skipping' },
  ]);
});

test('settings in the configuration take effect', async () => {
  const connectionString = await newDatabase();
  const pool = new pg.Pool({ connectionString, statement_timeout: 200, options: '-c search_path=audit' });
  onTestFinished(() => pool.end());
  expect((await pool.query('SHOW search_path')).rows).toEqual([{ search_path: 'audit' }]);
  await expect(pool.query('SELECT pg_sleep(60)')).rejects.toMatchObject({ code: '57014' });
});
