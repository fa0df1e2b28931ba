import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

test('a full heap fails the statement and not the process', { timeout: 300_000 }, async () => {
  const script = join(import.meta.dirname, 'fill-memory.mjs');
  const { stdout } = await promisify(execFile)(process.execPath, ['--max-old-space-size=128', script]);
  const { readWhenFull, emptyWhenFull, writeAgain, ...refused } = JSON.parse(stdout);
  expect(Object.values(refused), stdout).toEqual(new Array(8).fill('53200'));
  expect([readWhenFull, emptyWhenFull, writeAgain]).toEqual(['ok', 'ok', 'ok']);
});
