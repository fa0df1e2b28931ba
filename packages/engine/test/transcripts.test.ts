import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from '@minisql/engine';
import { expect, test } from 'vitest';
import { replay } from './support/transcript.mjs';

const folder = join(import.meta.dirname, 'sql');
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
  file.endsWith('.sql'),
);

test.each(files.sort())('%s has the outcomes that PostgreSQL gave', async (file) => {
  const recorded = readFileSync(join(folder, file), 'utf8');
  const db = await open();
  const run = (sql) => db.query(sql, [], { rowMode: 'array', format: 'text' });
  expect(await replay(recorded, run)).toBe(recorded);
  await db.close();
});
