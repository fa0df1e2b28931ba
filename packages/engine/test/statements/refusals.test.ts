import { open } from '@minisql/engine';
import { afterAll, expect, test } from 'vitest';

const db = await open();
await db.query('CREATE TABLE t (a integer)');
afterAll(() => db.close());

test.each([
  ["SELECT '1.1.1.1'::inet", 'type inet'],
  ["SELECT to_tsquery('a')", 'full-text search'],
  ['SELECT int4range(1, 2)', 'range types'],
  ['SELECT pg_column_size(1)', 'pg_column_size'],
  ['SELECT int4pl(1, 2)', 'int4pl'],
  ['SELECT t *= t FROM t', 'operator *='],
  ['SELECT xmin FROM t', 'xmin'],
  ['INSERT INTO t VALUES (1) RETURNING ctid', 'ctid'],
  [`SELECT 'a' COLLATE "en-x-icu"`, 'en-x-icu'],
  ['SET standard_conforming_strings = off', 'standard_conforming_strings'],
  ['GRANT ALL ON t TO PUBLIC', 'GRANT'],
])('%s is refused by name', async (sql, name) => {
  await expect(db.query(sql)).rejects.toMatchObject({
    code: '0A000',
    message: expect.stringContaining(name),
  });
});
