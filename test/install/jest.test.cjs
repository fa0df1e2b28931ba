const { connect, open, SqlError, serve } = require('minisql');
const { parse } = require('minisql/parser');
const { Pool } = require('minisql/pg');

// Jest gives tests their own Date, Uint8Array and Error, which are not those that Node's modules make.
test('values keep their types', async () => {
  const db = await open();
  const values = [new Date(0), Buffer.from('a'), { a: [1] }, [1, 2]];
  const sql = 'SELECT $1::timestamptz, $2::bytea, $3::jsonb, $4::int[]';
  const expected = [[new Date(0), Uint8Array.of(97), { a: [1] }, [1, 2]]];
  expect((await db.query(sql, values, { rowMode: 'array' })).rows).toEqual(expected);
  const server = await serve(db);
  const remote = await connect(server.url);
  expect((await remote.query(sql, values, { rowMode: 'array' })).rows).toEqual(expected);
  await expect(remote.query('SELECT 1 / 0')).rejects.toBeInstanceOf(SqlError);
  await expect(db.query("SELECT convert_from('\\xff', 'utf8')")).rejects.toMatchObject({ code: '22021' });
  await remote.close();
  await server.close();
  await db.close();
});

test('a file keeps its rows', async () => {
  const first = await open('jest.db');
  await first.query("CREATE TABLE t AS SELECT 'é' AS letter");
  await expect(open('jest.db')).rejects.toMatchObject({ code: '55006' });
  await first.close();
  const second = await open('jest.db');
  expect((await second.query('TABLE t')).rows).toEqual([{ letter: 'é' }]);
  await second.close();
});

test('the parser and the pool load', async () => {
  expect(parse('SELECT 1').statements).toHaveLength(1);
  const db = await open();
  const pool = new Pool(db);
  expect((await pool.query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }]);
  await pool.end();
  await db.close();
});
