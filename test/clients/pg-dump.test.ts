import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newDatabase, SHOP, sameAsPostgres } from './support/databases.js';
import { run, temporaryFolder } from './support/programs.js';

/** MiniSQL lays out a view's query in its own way, and describes extensions in its own words. */
const WITHOUT_OWN_WORDING =
  "DROP VIEW spending; DROP MATERIALIZED VIEW countries; COMMENT ON EXTENSION citext IS 'For emails'";

/** Without comments and blank lines, and without the random key that guards psql's commands. */
async function dump(url: string): Promise<string> {
  const script = await run('pg_dump', ['--no-owner', url]);
  return script.replace(/^(--.*|\\(un)?restrict .*)?\n/gm, '');
}

test('writes the script that it writes for PostgreSQL', async () => {
  const script = await sameAsPostgres(`${SHOP}; ${WITHOUT_OWN_WORDING}`, dump);
  expect(script).toContain('CREATE TABLE public.customers');
});

test('psql restores a dump', async () => {
  const [source, target] = [await newDatabase(SHOP), await newDatabase()];
  await run('psql', ['--no-psqlrc', '--set=ON_ERROR_STOP=1', target], {
    input: await run('pg_dump', [source]),
  });
  expect(await dump(target)).toBe(await dump(source));
});

test('pg_restore restores an archive', async () => {
  const [source, target] = [await newDatabase(SHOP), await newDatabase()];
  const archive = join(temporaryFolder(), 'shop.dump');
  await run('pg_dump', ['--format=custom', `--file=${archive}`, source]);
  await run('pg_restore', ['--exit-on-error', `--dbname=${target}`, archive]);
  expect(await dump(target)).toBe(await dump(source));
});
