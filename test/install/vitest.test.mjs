import { open } from 'minisql';
import { expect, test } from 'vitest';

test('a fork is independent', async () => {
  const db = await open();
  await db.query('CREATE TABLE t AS SELECT 1 AS n');
  const fork = await db.fork();
  await fork.query('DELETE FROM t');
  expect((await db.query('TABLE t')).rows).toEqual([{ n: 1 }]);
});
