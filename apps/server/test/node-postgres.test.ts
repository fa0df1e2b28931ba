import { once } from 'node:events';
import pg from 'pg';
import { expect, test } from 'vitest';
import { cancelRequest, copyData, PostgresSocket, query } from './support/postgres-socket.js';
import { codeOf, eventually, firstValue, startServer, untilRunning } from './support/servers.js';

/** What node-postgres makes of a value's text, where that is not the value given. */
const VALUES: [type: string, given: unknown, result?: unknown][] = [
  ['bool', true],
  ['int2', -7],
  ['int4', 2147483647],
  ['int8', '-9223372036854775808'],
  ['float4', 1.5],
  ['float8', -1e-300],
  ['numeric', '-12345678901234567890.0100'],
  ['text', 'naïve 😀'],
  ['varchar(3)', 'abc'],
  ['char(3)', 'a', 'a  '],
  ['bytea', Buffer.from([0, 92, 255])],
  ['uuid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
  ['date', new Date(2024, 1, 29)],
  ['time', '23:59:59.5'],
  ['timetz', '12:00:00+02'],
  ['timestamp', new Date(2024, 1, 29, 1, 2, 3, 4)],
  ['timestamptz', new Date('1969-07-20T20:17:40.123Z')],
  ['interval', '1 year 2 days', { years: 1, days: 2 }],
  ['json', { a: [1, null] }],
  ['jsonb', { b: 'é' }],
  ['oid', 4294967295],
  [
    'int4[]',
    [
      [1, null],
      [3, 4],
    ],
  ],
  ['text[]', ['a,b', '"', '\\', 'NULL', null]],
  ['mood', 'glad'],
  ['pair', '(1,"a b")'],
  ['positive', 3],
  ['text', null],
];

test('a parameter of every type comes back', async () => {
  const client = await (await startServer()).connectPg();
  await client.query(`CREATE TYPE mood AS ENUM ('sad', 'glad'); CREATE TYPE pair AS (n int, s text);
    CREATE DOMAIN positive AS int CHECK (VALUE > 0)`);
  for (const [type, given, result = given] of VALUES) {
    expect((await client.query(`SELECT $1::${type} AS v`, [given])).rows[0].v, type).toEqual(result);
  }
  expect(await codeOf(client.query('SELECT $1::positive', [0]))).toBe('23514');
});

test('results can be binary', async () => {
  const client = await (await startServer()).connectPg();
  const text =
    "SELECT 7::int2 AS a, 65536 AS b, 5::int8 AS c, 2::float8 AS d, true AS e, 'é' AS f, $1::int AS g";
  const { rows, fields } = await client.query({ text, values: [null], binary: true });
  expect(rows).toEqual([{ a: 7, b: 65536, c: '5', d: 2, e: true, f: 'é', g: null }]);
  expect(fields[0].format).toBe('binary');
});

test('a pool runs transactions that lose no update', async () => {
  const { server } = await startServer();
  const pool = new pg.Pool({ connectionString: server.postgresUrl, max: 8 });
  await pool.query('CREATE TABLE counter AS SELECT 0 AS n');
  const increment = async () => {
    const client = await pool.connect();
    await client.query('BEGIN');
    const { rows } = await client.query('SELECT n FROM counter FOR UPDATE');
    await client.query({ name: 'set', text: 'UPDATE counter SET n = $1', values: [rows[0].n + 1] });
    await client.query('COMMIT');
    client.release();
  };
  await Promise.all(Array.from({ length: 100 }, increment));
  expect((await pool.query('TABLE counter')).rows).toEqual([{ n: 100 }]);
  await pool.end();
});

test('fields, errors and notices say what they are about', async () => {
  const client = await (await startServer()).connectPg();
  await client.query(
    "CREATE TABLE t (id int PRIMARY KEY, name varchar(5) NOT NULL); INSERT INTO t VALUES (1, 'a')",
  );
  const { fields, rows } = await client.query("SELECT name, 't'::regclass::oid FROM t");
  expect(fields[0]).toMatchObject({
    name: 'name',
    tableID: rows[0].oid,
    columnID: 2,
    dataTypeID: 1043,
    dataTypeModifier: 9,
  });
  await expect(client.query('INSERT INTO t VALUES ($1, $2)', [1, 'b'])).rejects.toMatchObject({
    severity: 'ERROR',
    code: '23505',
    schema: 'public',
    table: 't',
    constraint: 't_pkey',
    detail: 'Key (id)=(1) already exists.',
  });
  await expect(client.query('INSERT INTO t VALUES (2)')).rejects.toMatchObject({
    code: '23502',
    column: 'name',
  });
  await expect(client.query("SELECT '😀'; SELECT nme FROM t")).rejects.toMatchObject({
    code: '42703',
    position: '20',
  });
  const [[notice]] = await Promise.all([once(client, 'notice'), client.query('DROP TABLE IF EXISTS u')]);
  expect(notice).toMatchObject({ severity: 'NOTICE', message: 'table "u" does not exist, skipping' });
});

test('a result can be read some rows at a time', async () => {
  const client = await (await startServer()).connectPg();
  const { rows } = await client.query({
    text: 'SELECT generate_series(1, $1::int) AS n',
    values: [2500],
    rows: 100,
  });
  expect(rows.map(({ n }) => n)).toEqual(Array.from({ length: 2500 }, (_, index) => index + 1));
});

test('a statement can have 65,535 parameters', async () => {
  const client = await (await startServer()).connectPg();
  const values = Array.from({ length: 65_535 }, (_, index) => index);
  const sql = `SELECT 65534 IN (${values.map((index) => `$${index + 1}`)}) AS found`;
  expect((await client.query(sql, values)).rows).toEqual([{ found: true }]);
});

test('notifications cross between the protocols and the embedded database', async () => {
  const { database, connect, connectPg } = await startServer();
  const [client, remote] = [await connectPg(), await connect()];
  const heard = { pg: [] as string[], remote: [] as string[], embedded: [] as string[] };
  client.on('notification', ({ payload }) => heard.pg.push(payload));
  await client.query('LISTEN news');
  await remote.listen('news', (payload) => heard.remote.push(payload));
  await database.listen('news', (payload) => heard.embedded.push(payload));
  await client.query("BEGIN; NOTIFY news, 'from pg'");
  await remote.query("NOTIFY news, 'from remote'");
  await client.query('COMMIT');
  await database.query("NOTIFY news, 'from embedded'");
  const all = ['from remote', 'from pg', 'from embedded'];
  await expect.poll(() => heard, { interval: 5 }).toEqual({ pg: all, remote: all, embedded: all });
});

test('settings come from the startup message, and RESET goes back to them', async () => {
  const { connectPg } = await startServer();
  const client = await connectPg({
    application_name: 'shop',
    options: '-c search_path=a,\\ b --statement-timeout=5s',
  });
  await client.query('SET search_path = c; RESET ALL');
  const names = ['application_name', 'search_path', 'statement_timeout'];
  const { rows } = await client.query('SELECT current_setting(unnest($1::text[])) AS value', [names]);
  expect(rows.map(({ value }) => value)).toEqual(['shop', 'a, b', '5s']);
  expect(await codeOf(connectPg({ options: '-c nothing=1' }))).toBe('42704');
  expect(await codeOf(connectPg({ options: 'nothing' }))).toBe('42601');
});

test('a query of many quick statements can be cancelled between two of them', async () => {
  const { database, connectPg } = await startServer();
  const client = await connectPg();
  await database.query('CREATE SEQUENCE done');
  const running = codeOf(client.query("SELECT nextval('done');".repeat(5000)));
  await eventually(database, 'SELECT is_called FROM done', true);
  await database.query('SELECT pg_cancel_backend($1)', [client.processID]);
  expect(await running).toBe('57014');
});

test('a cancel request needs the secret, and stops a query or a COPY', async () => {
  const { database, server, connectPg } = await startServer();
  const cancel = (id: number, secret: number) =>
    new PostgresSocket(server.port).send(cancelRequest(id, secret)).until('hung up');
  const client = await connectPg();
  const sleeping = codeOf(client.query('SELECT pg_sleep(60)'));
  await untilRunning(database, 'SELECT pg_sleep(60)');
  await cancel(client.processID, client.secretKey ^ 1);
  await untilRunning(database, 'SELECT pg_sleep(60)');
  await cancel(client.processID, client.secretKey);
  expect(await sleeping).toBe('57014');

  await database.query('CREATE TABLE t (id int)');
  const raw = await PostgresSocket.logIn(server.port);
  await raw.send(query('COPY t FROM STDIN'), copyData('1\n')).until('copy in');
  await cancel(...raw.key);
  expect(await raw.until('ready')).toEqual(['ERROR 57014', 'ready I']);
  expect(await raw.send(copyData('2\n'), query('INSERT INTO t VALUES (3)')).until('ready')).toEqual([
    'INSERT 0 1',
    'ready I',
  ]);
  expect(await firstValue(database, 'SELECT sum(id) FROM t')).toBe(3);
});
