import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportQuery, importFile } from '@minisql/transfer';
import { expect, test } from 'vitest';
import { database, failure, rows, scratchFolder } from './support.js';

async function exported(sql, name, options = {}) {
  const path = join(scratchFolder(), name);
  await exportQuery(await database(), sql, path, options);
  return readFileSync(path, 'utf8');
}

test('text that a spreadsheet would run is defused, and numbers are not', async () => {
  const sql = `SELECT '=1+1' AS "@a", ' -x' AS b, -5 AS c, '' AS d, NULL AS e`;
  expect(await exported(sql, 'a.csv')).toBe(`'@a,b,c,d,e\n'=1+1,' -x,-5,"",\n`);
  expect(await exported(sql, 'a.tsv', { raw: true })).toBe('@a\tb\tc\td\te\n=1+1\t" -x"\t-5\t""\t\n');
});

test('JSON keeps every digit and every column', async () => {
  const sql = `SELECT 9007199254740993 AS n, 'NaN'::float AS n, true AS b, E'[1,\\n2]'::json AS j, '{{1,NULL}}'::int[] AS a`;
  const object = '{"n":9007199254740993,"n_2":"NaN","b":true,"j":[1, 2],"a":[[1,null]]}';
  expect(await exported(sql, 'a.jsonl')).toBe(`${object}\n`);
  expect(await exported(sql, 'a.json')).toBe(`[\n${object}\n]\n`);
  expect(await exported('SELECT 1 WHERE false', 'a.json')).toBe('[]\n');
});

test.each(['csv', 'tsv', 'json', 'jsonl'])('rows come back from %s unchanged', async (format) => {
  const db = await database(String.raw`
    CREATE TABLE t (id int, body text, amount numeric, at timestamptz, tags text[], ok boolean);
    INSERT INTO t SELECT n, body, n * -0.125, '2024-03-04 05:06:07.5', ARRAY[body], n > 2
    FROM generate_series(1, 100) n, (VALUES (''), (NULL), (' a '), (E'"\r\n,;\t'), ('\.'), ('=😀'), ('NA')) b (body);
    CREATE TABLE again (LIKE t)`);
  const path = join(scratchFolder(), `again.${format}`);
  expect(await exportQuery(db, 'TABLE t', path, { raw: true })).toBe(700);
  await importFile(db, path);
  expect(await rows(db, 'TABLE again')).toEqual(await rows(db, 'TABLE t'));
});

test('a query that fails leaves the file as it was', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'a.csv');
  writeFileSync(path, 'old');
  const sql = 'SELECT 1 / (20000 - n) FROM generate_series(1, 20000) n';
  expect(await failure(exportQuery(await database(), sql, path))).toMatchObject({ code: '22012' });
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['a.csv'], 'old']);
});
