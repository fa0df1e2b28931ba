import { open } from '@minisql/engine';
import { expect, test } from 'vitest';

/** Bob's statement starts while Ann's transaction is open, which then ends. Gives Bob's SQLSTATE or tag. */
async function race({ setup = '', ann, bob, end = 'COMMIT' }) {
  const db = await open();
  const other = await db.connect();
  await db.exec(`${setup}; BEGIN; ${ann}`);
  const outcome = other.exec(bob).then(
    (results) => results.at(-1)?.tag,
    ({ code }) => code,
  );
  await new Promise((resolve) => setImmediate(resolve));
  await db.query(end);
  return { db, outcome: await outcome };
}

const setup = 'CREATE TABLE t (a int)';

test.each([
  ['a name goes to the first to commit', { ann: setup, bob: setup }, '42P07'],
  ['a name is free again after a rollback', { ann: setup, bob: setup, end: 'ROLLBACK' }, 'CREATE TABLE'],
  [
    'a refusal waits to see if it holds',
    { setup, ann: 'ALTER TABLE t ADD b int', bob: 'ALTER TABLE t DROP b' },
    'ALTER TABLE',
  ],
  [
    'a new index sees a writer’s rows',
    { setup, ann: 'INSERT INTO t VALUES (1), (1)', bob: 'CREATE UNIQUE INDEX ON t (a)' },
    '23505',
  ],
  [
    'NOT NULL sees a writer’s rows',
    { setup, ann: 'INSERT INTO t VALUES (NULL)', bob: 'ALTER TABLE t ALTER a SET NOT NULL' },
    '23502',
  ],
  [
    'a writer meets the new constraint',
    { setup, ann: 'ALTER TABLE t ADD CHECK (a > 0)', bob: 'INSERT INTO t VALUES (0)' },
    '23514',
  ],
  [
    'a table is not dropped under a new view',
    { setup, ann: 'CREATE VIEW v AS TABLE t', bob: 'DROP TABLE t' },
    '2BP01',
  ],
  [
    'a type is not dropped under a new column',
    { setup: 'CREATE TYPE e AS ENUM ()', ann: 'CREATE TABLE t (a e)', bob: 'DROP TYPE e' },
    '2BP01',
  ],
  [
    'nothing is made in a dropped schema',
    { setup: 'CREATE SCHEMA s', ann: 'DROP SCHEMA s', bob: 'CREATE TABLE s.t ()' },
    '3F000',
  ],
])('%s', async (_, scenario, expected) => {
  const { db, outcome } = await race(scenario);
  expect(outcome).toBe(expected);
  await db.close();
});

test('unrelated changes both commit', async () => {
  const { db } = await race({
    ann: 'CREATE TABLE a AS SELECT 1 AS x',
    bob: 'CREATE TABLE b AS SELECT 2 AS y',
  });
  expect((await db.query('SELECT * FROM a, b')).rows).toEqual([{ x: 1, y: 2 }]);
  await db.close();
});

test('a rewrite keeps rows that its snapshot cannot see', async () => {
  const bob = 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1; ALTER TABLE t ADD b int DEFAULT 2; COMMIT';
  const { db } = await race({ setup, ann: 'INSERT INTO t VALUES (1)', bob });
  expect((await db.query('TABLE t')).rows).toEqual([{ a: 1, b: 2 }]);
  await db.close();
});

test('each connection has its own temporary tables', async () => {
  const ann = 'CREATE TEMP TABLE t AS SELECT 1 AS a';
  const { db, outcome } = await race({ ann, bob: 'CREATE TEMP TABLE t AS SELECT 2 AS b' });
  expect(outcome).toBe('SELECT 1');
  expect((await db.query('TABLE t')).rows).toEqual([{ a: 1 }]);
  await db.close();
});
