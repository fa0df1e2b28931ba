import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from '@minisql/engine';
import { afterEach, beforeEach, expect, test } from 'vitest';

let folder = '';
let file = '';

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'minisql-schema-'));
  file = join(folder, 'test.db');
});
afterEach(() => rmSync(folder, { recursive: true }));

const rowsOf = async (db, sql) => (await db.query(sql, [], { rowMode: 'array', format: 'text' })).rows;
const refusal = (db, sql) =>
  db.query(sql).then(
    () => 'accepted',
    ({ code }) => code,
  );

async function reopenedAfter(script) {
  const db = await open(file);
  await db.exec(script);
  await db.close();
  return open(file);
}

async function expectEveryObject(db) {
  expect(await rowsOf(db, 'SELECT * FROM shop.sales')).toEqual([['Hat', 'm', '2.00']]);
  expect(await rowsOf(db, "SELECT (shelf).y, tags FROM shop.goods WHERE name = 'HAT'")).toEqual([
    ['2', '{wool}'],
  ]);
  expect(
    await rowsOf(db, "INSERT INTO shop.goods (name) VALUES ('Cap') RETURNING id, size, doubled"),
  ).toEqual([['2', 'm', '2.00']]);
  expect(await rowsOf(db, "SELECT goods, nextval('shop.tickets') FROM shop.counted")).toEqual([
    ['1', '9007199254740993'],
  ]);
  const refusals = {
    "INSERT INTO shop.goods (name) VALUES ('hat')": '23505',
    "INSERT INTO shop.goods (name, price) VALUES ('Bag', 0)": '23514',
    "INSERT INTO shop.orders (code, quantity) VALUES ('a', 3)": '23505',
    'INSERT INTO shop.orders (quantity) VALUES (0)': '23514',
    'INSERT INTO shop.orders (good) VALUES (99)': '23503',
    'CREATE INDEX by_tags ON shop.goods (id)': '42P07',
    'SELECT 1 / (shop.twice() - 4)': '22012',
    'CALL shop.rest()': 'accepted',
    'DROP FUNCTION shop.keep': '2BP01',
    'DROP FUNCTION shop.rest()': '42809',
    'DROP FUNCTION shop.twice(int)': 'accepted',
  };
  for (const [sql, code] of Object.entries(refusals)) expect(await refusal(db, sql), sql).toBe(code);
  await db.exec('CREATE TABLE later AS SELECT 1 AS n; DELETE FROM shop.goods');
  expect(await rowsOf(db, 'SELECT n, (SELECT count(*) FROM shop.orders) FROM later')).toEqual([['1', '0']]);
  await db.close();
}

test('every kind of object survives a restart', async () => {
  await expectEveryObject(
    await reopenedAfter(readFileSync(join(import.meta.dirname, 'every-object.sql'), 'utf8')),
  );
});

test('a file of format version 1 still opens', async () => {
  copyFileSync(join(import.meta.dirname, 'every-object-v1.db'), file);
  await expectEveryObject(await open(file));
});

test('every kind of object is in a fork', async () => {
  const db = await reopenedAfter(readFileSync(join(import.meta.dirname, 'every-object.sql'), 'utf8'));
  await expectEveryObject(await db.fork());
  await expectEveryObject(db);
});

test('nothing that is stored may depend on what is temporary', async () => {
  const db = await open();
  await db.exec("CREATE TEMP SEQUENCE numbers; CREATE TYPE pg_temp.mood AS ENUM ('ok')");
  expect(await refusal(db, "CREATE TABLE kept (id int DEFAULT nextval('numbers'))")).toBe('0A000');
  expect(await refusal(db, 'CREATE TABLE kept (mood mood)')).toBe('0A000');
  expect(await refusal(db, 'CREATE TEMP TABLE fleeting (mood mood)')).toBe('accepted');
  await db.close();
});

test('what was temporary, rolled back or dropped does not come back', async () => {
  const db = await reopenedAfter(`
    CREATE TEMP TABLE fleeting (id serial PRIMARY KEY);
    BEGIN; CREATE TABLE undone (); ROLLBACK;
    DROP SCHEMA public`);
  expect(await refusal(db, 'TABLE fleeting')).toBe('42P01');
  expect(await refusal(db, 'TABLE undone')).toBe('42P01');
  expect(await refusal(db, 'CREATE TABLE homeless ()')).toBe('3F000');
  await db.close();
});
