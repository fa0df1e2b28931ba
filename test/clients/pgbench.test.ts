import { expect, test } from 'vitest';
import { newDatabase, runSql } from './support/databases.js';
import { run } from './support/programs.js';

const BOOKS = `
  SELECT (SELECT count(*) FROM pgbench_history) AS transactions,
         (SELECT sum(delta) FROM pgbench_history) = ALL (VALUES
           ((SELECT sum(abalance) FROM pgbench_accounts)),
           ((SELECT sum(tbalance) FROM pgbench_tellers)),
           ((SELECT sum(bbalance) FROM pgbench_branches))) AS balanced`;

test('initializes, and keeps the books balanced in all three query modes', async () => {
  const url = await newDatabase();
  await run('pgbench', ['--initialize', '--foreign-keys', url]);
  for (const mode of ['simple', 'extended', 'prepared']) {
    const args = ['--no-vacuum', `--protocol=${mode}`, '--client=4', '--transactions=100', url];
    expect(await run('pgbench', args)).toContain('actually processed: 400/400');
    expect(await run('pgbench', ['--select-only', ...args])).toContain('actually processed: 400/400');
  }
  expect((await runSql(url, BOOKS)).rows).toEqual([{ transactions: '1200', balanced: true }]);
});

test('generates its rows on the server, and vacuums before a run', async () => {
  const url = await newDatabase();
  await run('pgbench', ['--initialize', '--init-steps=dtGvp', url]);
  await run('pgbench', ['--transactions=20', url]);
  expect((await runSql(url, BOOKS)).rows).toEqual([{ transactions: '20', balanced: true }]);
});
