import { open } from '@minisql/engine';
import { afterAll, expect, test } from 'vitest';

const db = await open();
await db.exec(
  'CREATE TABLE t (id integer PRIMARY KEY, kind integer); INSERT INTO t SELECT n, n % 10 FROM generate_series(1, 1000) n',
);
afterAll(() => db.close());

const explain = async (rest: string) =>
  (await db.query(`EXPLAIN ${rest}`, [], { rowMode: 'array' })).rows.flat();

test('shows each step under the one that reads it', async () => {
  expect(await explain('SELECT count(*) FROM t WHERE kind = 3')).toEqual([
    'Aggregate',
    '  ->  Seq Scan on t',
    '        Filter: (kind = 3)',
  ]);
});

test('gives JSON, with what ANALYZE counted', async () => {
  const [[{ Plan: plan }]] = await explain(
    '(FORMAT json, ANALYZE, TIMING off) SELECT kind FROM t WHERE id = 5',
  );
  expect(plan).toEqual({
    'Node Type': 'Index Scan',
    'Index Name': 't_pkey',
    'Relation Name': 't',
    Alias: 't',
    'Index Cond': '(id = 5)',
    'Actual Rows': 1,
    'Actual Loops': 1,
  });
});

test('runs a write only with ANALYZE', async () => {
  const count = async () => (await db.query('SELECT FROM t')).rowCount;
  await explain('DELETE FROM t WHERE id > 990');
  expect(await count()).toBe(1000);
  await explain('ANALYZE DELETE FROM t WHERE id > 990');
  expect(await count()).toBe(990);
});

test.each([
  ['(FORMAT xml) SELECT 1', '0A000'],
  ['(TIMING) SELECT 1', '22023'],
  ['(FAST) SELECT 1', '42601'],
])('refuses %s', async (rest, code) => {
  await expect(explain(rest)).rejects.toMatchObject({ code });
});
