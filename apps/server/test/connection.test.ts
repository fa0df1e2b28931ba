/** `Connection` behaves the same embedded and remote. */
import { type Connection, type Notice, open, SqlError } from '@minisql/engine';
import { describe, expect, onTestFinished, test } from 'vitest';
import { codeOf, eventually, firstValue, startServer, untilRunning } from './support/servers.js';

type Pair = Readonly<{ db: Connection; other: Connection }>;

const SCHEMA = 'CREATE TABLE t (id int PRIMARY KEY, name text)';
const ENDLESS = 'SELECT generate_series(1, 1000000000000) AS n';

async function embedded(): Promise<Pair> {
  const database = await open();
  onTestFinished(() => database.close());
  await database.exec(SCHEMA);
  return { db: await database.connect(), other: await database.connect() };
}

async function remote(): Promise<Pair> {
  const { database, connect } = await startServer();
  await database.exec(SCHEMA);
  return { db: await connect(), other: await connect() };
}

async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

async function* chunksOf(...chunks: (string | Uint8Array)[]) {
  yield* chunks;
}

const countOf = (db: Connection) => firstValue(db, 'SELECT count(*) FROM t');

const VALUES: [type: string, given: unknown, result?: unknown][] = [
  ['boolean', false],
  ['smallint', -32768],
  ['int', '42', 42],
  ['bigint', 2 ** 53 - 1],
  ['bigint', -(2n ** 63n)],
  ['bigint', 5n, 5],
  ['numeric', 10n ** 30n, '1000000000000000000000000000000'],
  ['numeric(5,2)', 1.5, '1.50'],
  ['float8', -0],
  ['float8', Number.NaN],
  ['float8', -Infinity],
  ['real', 0.1],
  ['text', 'naïve 😀 "\\'],
  ['text', ''],
  ['text', null],
  ['uuid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
  ['bytea', new Uint8Array([0, 255])],
  ['date', '2024-02-29'],
  ['interval', '1 day 02:00:00'],
  ['timestamptz', new Date('1969-07-20T20:17:40.123Z')],
  ['timestamp', new Date('2500-01-01T00:00:00Z')],
  ['timestamptz', 'infinity', Infinity],
  ['jsonb', JSON.parse('{"__proto__": [1, null, {"object": "x"}]}')],
  ['json', { when: new Date(0), gone: undefined }, { when: '1970-01-01T00:00:00.000Z' }],
  ['jsonb', '"text"', 'text'],
  [
    'int[]',
    [
      [1, null],
      [3, 4],
    ],
  ],
  ['jsonb[]', [{ a: 1 }, { constant: '-0' }]],
  ['bytea[]', [new Uint8Array([1])]],
];

describe.each([embedded, remote].map((start) => [start.name, start] as const))('%s', (_, start) => {
  test('a result has rows, fields and a tag', async () => {
    const { db } = await start();
    expect(await db.query('INSERT INTO t VALUES ($1, $2), (2, NULL)', [1, 'ann'])).toEqual({
      rows: [],
      fields: [],
      command: 'INSERT',
      tag: 'INSERT 0 2',
      rowCount: 2,
    });
    expect(await db.sql`SELECT * FROM t WHERE id > ${0} ORDER BY id`).toEqual({
      rows: [
        { id: 1, name: 'ann' },
        { id: 2, name: null },
      ],
      fields: [
        { name: 'id', dataTypeID: 23 },
        { name: 'name', dataTypeID: 25 },
      ],
      command: 'SELECT',
      tag: 'SELECT 2',
      rowCount: 2,
    });
    expect(await db.query('DROP TABLE t')).toMatchObject({
      command: 'DROP',
      tag: 'DROP TABLE',
      rowCount: null,
    });
    expect(await db.query('-- nothing')).toEqual({
      rows: [],
      fields: [],
      command: '',
      tag: '',
      rowCount: null,
    });
  });

  test('rows come as objects or arrays, of values or of text', async () => {
    const { db } = await start();
    const sql = `SELECT 1 AS a, true AS a, '{"n": 1.50}'::jsonb AS "__proto__", row(1, 'x') AS r, NULL AS z`;
    const [row] = (await db.query(sql)).rows;
    expect(Object.entries(row)).toEqual([
      ['a', true],
      ['__proto__', { n: 1.5 }],
      ['r', { f1: 1, f2: 'x' }],
      ['z', null],
    ]);
    const { rows } = await db.query(sql, [], { rowMode: 'array', format: 'text' });
    expect(rows).toEqual([['1', 't', '{"n": 1.50}', '(1,x)', null]]);
    expect(await codeOf(db.query(sql, [], { rowMode: 'list' as never }))).toBe('22023');
    expect(await codeOf(db.query(sql, [], { format: 'csv' as never }))).toBe('22023');
  });

  test('values of every kind go there and back', async () => {
    const { db } = await start();
    for (const [type, given, result = given] of VALUES) {
      expect((await db.query(`SELECT $1::${type} AS v`, [given])).rows[0].v, type).toEqual(result);
    }
  });

  test('an error has its code, its place and its subject', async () => {
    const { db } = await start();
    const unknown = await db.query('SELECT 1,\n  nme FROM t').catch((error) => error);
    expect(unknown).toBeInstanceOf(SqlError);
    expect(unknown).toMatchObject({
      code: '42703',
      position: 13,
      line: 2,
      lineColumn: 3,
      hint: expect.stringContaining('name'),
    });
    await expect(db.query('INSERT INTO t VALUES (1), (1)')).rejects.toMatchObject({
      code: '23505',
      table: 't',
      constraint: 't_pkey',
      detail: 'Key (id)=(1) already exists.',
    });
    expect(await countOf(db)).toBe(0);
  });

  test('a call that is wrong is refused, and the connection goes on', async () => {
    const { db } = await start();
    const cycle: unknown[] = [];
    cycle.push(cycle);
    expect(await codeOf(db.query('SELECT $1::text', [undefined]))).toBe('22023');
    expect(await codeOf(db.query('SELECT $1::text', [() => {}]))).toBe('22023');
    expect(await codeOf(db.query('SELECT $1::date', [new Date(Number.NaN)]))).toBe('22007');
    expect(await codeOf(db.query('SELECT $1::jsonb', [cycle]))).toMatch(/^(22|54)/);
    expect(await codeOf(db.query('SELECT $1::int', [1, 2]))).toBe('08P01');
    expect(await codeOf(db.query('SELECT 1', 'x' as never))).toBe('22023');
    expect(await codeOf(db.query(1 as never))).toBe('22023');
    expect(await codeOf(db.query('SELECT 1; SELECT 2'))).toBe('42601');
    expect(await codeOf(db.copyFrom('SELECT 1', chunksOf()))).toBe('22023');
    expect(await codeOf(db.query('COPY t FROM STDIN'))).toBe('0A000');
    expect(await firstValue(db, 'SELECT 1')).toBe(1);
  });

  test('any failed call fails its transaction', async () => {
    const { db } = await start();
    const calls = [
      () => db.query('SELECT 1 / 0'),
      () => db.query('SELECT $1::text', [Symbol()]),
      () => db.query('SELECT 1', [], { signal: AbortSignal.abort() }),
      () => db.query('SELECT 1', [], { format: 'csv' as never }),
    ];
    for (const call of calls) {
      await db.query('BEGIN');
      expect(db.transactionStatus).toBe('open');
      await expect(call()).rejects.toBeInstanceOf(SqlError);
      expect(db.transactionStatus).toBe('failed');
      expect((await db.query('COMMIT')).tag).toBe('ROLLBACK');
      expect(db.transactionStatus).toBe('idle');
    }
  });

  test('statements run in the order given', async () => {
    const { db } = await start();
    const slow = db.query('SELECT pg_sleep(0.01)');
    const inserts = Array.from({ length: 500 }, (_, id) =>
      db.query('INSERT INTO t SELECT $1, count(*) FROM t', [id]),
    );
    await Promise.all([slow, ...inserts]);
    expect(await firstValue(db, 'SELECT count(*) FROM t WHERE name = id::text')).toBe(500);
  });

  test('a large result arrives whole', async () => {
    const { db } = await start();
    const { rows, rowCount } = await db.query(
      "SELECT n, repeat('x', n % 100) AS s FROM generate_series(1, 30000) n",
    );
    expect([rowCount, rows.length]).toEqual([30000, 30000]);
    expect(rows.every(({ n, s }, index) => n === index + 1 && s === 'x'.repeat((index + 1) % 100))).toBe(
      true,
    );
  });

  test('a script stops at its first error, and keeps what came before', async () => {
    const { db } = await start();
    const results = await db.exec(
      'COPY t FROM stdin;\n1\tann\n\\.\nSELECT name FROM t; SELECT generate_series(1, 20000)',
    );
    expect(results.map(({ tag, rows }) => [tag, rows.length])).toEqual([
      ['COPY 1', 0],
      ['SELECT 1', 1],
      ['SELECT 20000', 20000],
    ]);
    const failing = db.exec('INSERT INTO t VALUES (2);\nSELECT nothing;\nINSERT INTO t VALUES (3)');
    await expect(failing).rejects.toMatchObject({ code: '42703', line: 2, lineColumn: 8 });
    expect(await countOf(db)).toBe(2);
  });

  test('a stream gives its fields, its rows and its end', async () => {
    const { db } = await start();
    const stream = db.stream('SELECT generate_series(1, $1::int) AS n', [2500]);
    expect(await stream.fields).toEqual([{ name: 'n', dataTypeID: 23 }]);
    expect(await collect(stream)).toEqual(Array.from({ length: 2500 }, (_, index) => ({ n: index + 1 })));
    expect(await stream.done).toMatchObject({ tag: 'SELECT 2500', rowCount: 2500 });
    expect((await db.stream('INSERT INTO t VALUES (1)').done).tag).toBe('INSERT 0 1');
  });

  test('leaving a stream ends it, and not its transaction', async () => {
    const { db } = await start();
    await db.exec('BEGIN; INSERT INTO t VALUES (1)');
    for await (const { n } of db.stream(ENDLESS)) if (n === 5000) break;
    expect((await db.query('COMMIT')).tag).toBe('COMMIT');
    for await (const _ of db.stream('INSERT INTO t SELECT generate_series(2, 9000) RETURNING id')) break;
    expect(await countOf(db)).toBe(9000);
  });

  test('a loop over a stream can use the same connection', async () => {
    const { db } = await start();
    let seen = 0;
    for await (const { n } of db.stream<{ n: number }>('SELECT generate_series(1, 20000) AS n')) {
      if (n % 5000 === 1) await db.query('INSERT INTO t VALUES ($1)', [n]);
      seen++;
    }
    expect([seen, await countOf(db)]).toEqual([20000, 4]);
  });

  test('a stream fails at its start or part of the way', async () => {
    const { db } = await start();
    expect(await codeOf(db.stream('SELECT nothing').fields)).toBe('42703');
    const stream = db.stream('SELECT 1 / (50000 - n) FROM generate_series(1, 60000) n');
    expect([await codeOf(collect(stream)), await codeOf(stream.done)]).toEqual(['22012', '22012']);
  });

  test('a signal cancels its own statement, running, waiting or streaming', async () => {
    const { db, other } = await start();
    const [running, waiting, streaming] = [
      new AbortController(),
      new AbortController(),
      new AbortController(),
    ];
    const sql = 'SELECT count(*) FROM generate_series(1, 1000000000000)';
    const codes = Promise.all([
      codeOf(db.query(sql, [], running)),
      codeOf(db.query('INSERT INTO t VALUES (1)', [], waiting)),
      codeOf(db.query('INSERT INTO t VALUES (2)')),
    ]);
    await untilRunning(other, sql);
    waiting.abort();
    running.abort();
    expect(await codes).toEqual(['57014', '57014', 'no error']);
    const read = async () => {
      for await (const _ of db.stream(ENDLESS, [], streaming)) streaming.abort();
    };
    expect(await codeOf(read())).toBe('57014');
    expect(await countOf(db)).toBe(1);
  });

  test('statement_timeout stops a statement that keeps giving rows', async () => {
    const { db } = await start();
    await db.query('SET statement_timeout = 50');
    expect(await codeOf(db.query(ENDLESS))).toBe('57014');
  });

  test('COPY takes data cut anywhere, and gives it back', async () => {
    const { db } = await start();
    const text = Array.from({ length: 30000 }, (_, id) => `${id}\t${'é'.repeat(30)}\n`).join('');
    const bytes = new TextEncoder().encode(text);
    const { tag } = await db.copyFrom('COPY t FROM STDIN', chunksOf(bytes.subarray(0, 3), bytes.subarray(3)));
    expect(tag).toBe('COPY 30000');
    expect(Buffer.concat(await collect(db.copyTo('COPY t TO STDOUT'))).toString()).toBe(text);
    for await (const _ of db.copyTo(`COPY (${ENDLESS}) TO STDOUT`)) break;
    await db.copyFrom('COPY t FROM STDIN', chunksOf('-2\t\ud83d', '', '\ude00\n'));
    expect(await firstValue(db, 'SELECT name FROM t WHERE id = -2')).toBe('😀');
    expect((await db.copyFrom('COPY t FROM STDIN', '-1\tx\n' as never)).tag).toBe('COPY 1');
  });

  test('wide rows come a few at a time', async () => {
    const { db } = await start();
    const chunks = await collect(
      db.copyTo("COPY (SELECT repeat('x', 99999) FROM generate_series(1, 50)) TO STDOUT"),
    );
    expect(Buffer.concat(chunks)).toHaveLength(5_000_000);
    expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(1_500_000);
  });

  test('a COPY whose data is bad, or whose source fails, adds nothing', async () => {
    const { db } = await start();
    async function* endless() {
      for (;;) yield '1\tann\nbad\tbob\n';
    }
    await expect(db.copyFrom('COPY t FROM STDIN', endless())).rejects.toMatchObject({
      code: '22P02',
      where: expect.stringContaining('line 2'),
    });
    const cause = new Error('the disk is gone');
    async function* broken() {
      yield '1\tann\n';
      throw cause;
    }
    await expect(db.copyFrom('COPY t FROM STDIN', broken())).rejects.toMatchObject({
      code: '57014',
      message: 'COPY from stdin failed: the disk is gone',
      cause,
    });
    expect(await countOf(db)).toBe(0);
  });

  test('notices reach their listeners until those are removed', async () => {
    const { db } = await start();
    const notices: Notice[] = [];
    const remove = db.onNotice((notice) => notices.push(notice));
    await db.query('COMMIT');
    remove();
    await db.query('COMMIT');
    expect(notices).toEqual([
      { severity: 'WARNING', code: '25P01', message: 'there is no transaction in progress' },
    ]);
  });

  test('a listener hears what is committed', async () => {
    const { db, other } = await start();
    const heard: string[] = [];
    const stop = await db.listen('News', (payload) => heard.push(payload));
    await other.exec(
      `BEGIN; NOTIFY "News", 'lost'; ROLLBACK; NOTIFY news, 'other'; SELECT pg_notify('News', 'one')`,
    );
    await expect.poll(() => heard, { interval: 5 }).toEqual(['one']);
    await stop();
    await other.query(`NOTIFY "News", 'late'`);
    expect(await firstValue(db, 'SELECT count(*) FROM pg_listening_channels()')).toBe(0);
    expect(heard).toEqual(['one']);
  });

  test('transaction() commits, rolls back and nests', async () => {
    const { db } = await start();
    await db.query("SET TimeZone = 'Asia/Tokyo'");
    const zone = await db.transaction(async (tx) => {
      await tx.query('INSERT INTO t VALUES (1)');
      expect(await codeOf(tx.transaction((inner) => inner.query('INSERT INTO t VALUES (2), (1)')))).toBe(
        '23505',
      );
      expect([await countOf(tx), await countOf(db)]).toEqual([1, 0]);
      return firstValue(tx, 'SHOW TimeZone');
    });
    expect(zone).toBe('Asia/Tokyo');
    const failing = db.transaction((tx) =>
      tx.query('INSERT INTO t VALUES (3)').then(() => Promise.reject(new Error('no'))),
    );
    await expect(failing).rejects.toThrow('no');
    expect(await codeOf(db.transaction((tx) => codeOf(tx.query('SELECT 1 / 0'))))).toBe('25P02');
    expect(await countOf(db)).toBe(1);
    await db.query('BEGIN');
    expect(await codeOf(db.transaction(countOf))).toBe('25001');
  });

  test('transactions of one connection run side by side, and lose no update', async () => {
    const { db } = await start();
    await db.query("INSERT INTO t VALUES (1, '')");
    await Promise.all(
      Array.from({ length: 20 }, () => db.transaction((tx) => tx.query("UPDATE t SET name = name || 'x'"))),
    );
    expect(await firstValue(db, 'SELECT length(name) FROM t')).toBe(20);
  });

  test('close() lets statements finish, ends streams and rolls back', async () => {
    const { db, other } = await start();
    const work = db.exec('INSERT INTO t VALUES (1); BEGIN; INSERT INTO t VALUES (2)');
    const unread = db.stream(ENDLESS);
    await Promise.all([db.close(), db.close(), work]);
    expect(await codeOf(collect(unread))).toBe('08003');
    expect(await codeOf(db.query('SELECT 1'))).toBe('08003');
    expect(db.transactionStatus).toBe('idle');
    await other.query('INSERT INTO t VALUES (2)');
    expect(await countOf(other)).toBe(2);
  });

  test('another connection can cancel a statement, or end its connection', async () => {
    const { db, other } = await start();
    const id = await firstValue(db, 'SELECT pg_backend_pid()');
    for (const [action, code] of [
      ['cancel', '57014'],
      ['terminate', '57P01'],
    ]) {
      const sleeping = codeOf(db.query('SELECT pg_sleep(60)'));
      await untilRunning(other, 'SELECT pg_sleep(60)');
      expect(await firstValue(other, `SELECT pg_${action}_backend(${id})`)).toBe(true);
      expect(await sleeping).toBe(code);
    }
    expect(await codeOf(db.query('SELECT 1'))).toBe('57P01');
    await eventually(other, `SELECT count(*) FROM pg_stat_activity WHERE pid = ${id}`, 0);
  });
});
