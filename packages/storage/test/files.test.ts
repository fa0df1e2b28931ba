import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { openStore } from '@minisql/storage';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { commit, committedRows, createAccounts } from './support/fixtures.js';

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'minisql-storage-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

async function fill(path, rowCount) {
  const store = await openStore(path);
  await commit(store, (_, transaction) => createAccounts(transaction, rowCount));
  await store.close();
}

test('missing folders are made, and a clean close leaves one file', async () => {
  const path = join(folder, 'a', 'b', 'app.db');
  await fill(path, 50_000);
  expect(readdirSync(join(folder, 'a', 'b'))).toEqual(['app.db']);
  const store = await openStore(path);
  expect(committedRows(store).at(-1)).toEqual([49_999, 'owner 9', 100]);
  await store.close();
});

test('a link leads to the same lock, and a checkpoint keeps the link and the permissions', async () => {
  const [path, link] = [join(folder, 'app.db'), join(folder, 'link.db')];
  writeFileSync(path, '');
  chmodSync(path, 0o600);
  symlinkSync(path, link);
  await fill(link, 1);
  expect([lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777]).toEqual([true, 0o600]);
  const store = await openStore(path);
  await expect(openStore(link)).rejects.toMatchObject({ code: '55006' });
  await store.close();
});

test('a folder is not a database', async () => {
  await expect(openStore(folder)).rejects.toThrow(`could not open "${folder}": it is not a regular file`);
});

test('a second process is refused, and a kill loses nothing and leaves no lock', async () => {
  const path = join(folder, 'app.db');
  for (const goal of [40, 90]) {
    const script = join(import.meta.dirname, 'support', 'endless-writer.mjs');
    const writer = spawn(process.execPath, [script, path], { stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(writer, 'close');
    let acknowledged = 0;
    createInterface(writer.stdout).on('line', (line) => {
      acknowledged = Number(line);
    });
    try {
      await expect.poll(() => acknowledged, { timeout: 30_000 }).toBeGreaterThan(goal);
      await expect(openStore(path)).rejects.toThrow('already in use by another process');
    } finally {
      writer.kill('SIGKILL');
      await closed;
    }
    const store = await openStore(path);
    const numbers = committedRows(store, 1).flat();
    expect(numbers.slice(0, acknowledged)).toEqual(
      Array.from({ length: acknowledged }, (_, number) => number),
    );
    await store.close();
  }
});
