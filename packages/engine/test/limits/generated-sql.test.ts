/** Long SQL as programs write it works, and absurd SQL is refused. */
import { type Database, open } from '@minisql/engine';
import { afterAll, beforeAll, expect, test } from 'vitest';

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
const list = (count: number, item: (n: number) => unknown, separator = ', '): string =>
  upTo(count).map(item).join(separator);
const nested = (depth: number, before: string, inner: string, after: string): string =>
  before.repeat(depth) + inner + after.repeat(depth);

let database: Database;

beforeAll(async () => {
  database = await open();
  await database.exec(`
    CREATE TABLE items (id int PRIMARY KEY, name text, price numeric(6, 2));
    INSERT INTO items SELECT n, 'item ' || n, nullif(n % 10, 0) FROM generate_series(1, 100) n`);
});

afterAll(() => database.close());

const firstValue = async (sql: string, params?: unknown[]): Promise<unknown> =>
  (await database.query<unknown[]>(sql, params, { rowMode: 'array' })).rows[0][0];

const countWhere = (condition: string): string => `SELECT count(*) FROM items WHERE ${condition}`;

test.for<[string, () => string, unknown]>([
  ['5,000 ORs', () => countWhere(list(5000, (n) => `(id = ${2 * n} AND price > 2.5)`, ' OR ')), 30],
  [
    'ORs of which one is null',
    () => countWhere(`(${list(200, (n) => `price < -${n}`, ' OR ')}) IS NULL`),
    10,
  ],
  ['1,000 ANDs', () => countWhere(list(1000, (n) => `name NOT LIKE '% ${4 * n}'`, ' AND ')), 75],
  ['an IN list of 50,000', () => countWhere(`id IN (${list(50_000, (n) => 5 * n)})`), 20],
  [
    'an IN list of 2,000 rows',
    () => countWhere(`(id, name) IN (${list(2000, (n) => `(${2 * n}, 'item ${2 * n}')`)})`),
    50,
  ],
  [
    '300 UNION ALLs',
    () => `SELECT count(*) FROM (${list(300, (n) => `SELECT FROM items WHERE id = ${n}`, ' UNION ALL ')}) u`,
    100,
  ],
  [
    '2,000 arms of CASE',
    () =>
      `SELECT sum(CASE id ${list(2000, (n) => `WHEN ${2 * n} THEN 100 / (id - ${2 * n - 1})`, ' ')} ELSE 1 END) FROM items`,
    5050,
  ],
  [
    '200 joins',
    () =>
      `SELECT count(*) FROM items i0 ${list(200, (n) => `JOIN items i${n} ON i${n}.id = i${n - 1}.id`, ' ')}`,
    100,
  ],
  [
    '300 WITH queries',
    () =>
      `WITH q0 AS (SELECT 0 AS n), ${list(300, (n) => `q${n} AS (SELECT n + 1 AS n FROM q${n - 1})`)} TABLE q300`,
    300,
  ],
  ['a chain of 900 operators', () => `SELECT ${list(900, () => 'id', ' + ')} FROM items WHERE id = 2`, 1800],
  ['calls nested 400 deep', () => `SELECT ${nested(400, 'abs(', '-id', ')')} FROM items WHERE id = 2`, 2],
  [
    'queries nested 150 deep',
    () => `SELECT count(*) FROM ${nested(150, '(SELECT * FROM ', 'items', ') q')}`,
    100,
  ],
  [
    'a pattern that invites backtracking',
    () => `SELECT repeat('a', 5000) LIKE '${'%a'.repeat(50)}%b' OR repeat('a', 5000) ~ '^(a+)+b$'`,
    false,
  ],
])('%s', async ([, sql, expected]) => {
  expect(await firstValue(sql())).toBe(expected);
});

test('65,535 parameters, which may differ from run to run', async () => {
  const sql = (count: number): string => countWhere(`id IN (${list(count, (n) => `$${n}`)})`);
  expect(
    await firstValue(
      sql(65_535),
      upTo(65_535).map((n) => 4 * n),
    ),
  ).toBe(25);
  for (const [factor, count] of [
    [2, 50],
    [10, 10],
  ])
    expect(
      await firstValue(
        sql(200),
        upTo(200).map((n) => factor * n),
      ),
    ).toBe(count);
  await expect(firstValue(sql(65_536), upTo(65_536))).rejects.toMatchObject({ code: '54000' });
});

test('an INSERT of 100,000 rows', async () => {
  const copy = await database.fork();
  await copy.query(`INSERT INTO items VALUES ${list(100_000, (n) => `(${100 + n}, 'new', 0.5)`)}`);
  expect((await copy.query("SELECT sum(price) FROM items WHERE name = 'new'")).rows).toEqual([
    { sum: '50000.00' },
  ]);
});

test.for<[string, () => string, string]>([
  ['a million parentheses', () => `SELECT ${nested(1e6, '(', '1', ')')}`, '54001'],
  ['a million operators', () => `SELECT 1${'+1'.repeat(1e6)}`, '54001'],
  ['JSON nested 100,000 deep', () => `SELECT '${nested(1e5, '[', '1', ']')}'::jsonb`, '54001'],
  [
    'an operand that doubles at each level',
    () => `SELECT ${nested(60, '(', 'true', ' BETWEEN false AND true)')}`,
    '54001',
  ],
  ['a statement of 65 MB', () => `SELECT 1${' '.repeat(65 << 20)}`, '54000'],
  ['a value of 1 GB', () => "SELECT repeat('x', 1000000000)", '54000'],
  ['an array of a billion elements', () => 'SELECT array_fill(0, ARRAY[1000000000])', '54000'],
])('%s is refused', async ([, sql, code]) => {
  await expect(firstValue(sql())).rejects.toMatchObject({ code });
  expect(await firstValue('SELECT count(*) FROM items')).toBe(100);
});

test('a group that is sorted with pauses comes out in order', async () => {
  const sql = `SELECT array_agg(n ORDER BY -n) = ARRAY(SELECT generate_series(20000, 1, -1))
    AND percentile_disc(0.25) WITHIN GROUP (ORDER BY n DESC) = 15001 FROM generate_series(1, 20000) n`;
  expect(await firstValue(sql)).toBe(true);
});
