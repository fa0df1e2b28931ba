import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from '@minisql/engine';
import { onTestFinished } from 'vitest';

export async function database(setup = '') {
  const db = await open();
  onTestFinished(() => db.close());
  await db.exec(setup);
  return db;
}

export async function rows(db, sql) {
  return (await db.query(sql, [], { rowMode: 'array', format: 'text' })).rows;
}

/** A source that arrives in chunks of `size` bytes. */
export function file(name, content, size = Number.POSITIVE_INFINITY) {
  const bytes = Buffer.from(content);
  const data = [];
  for (let start = 0; start < bytes.length; start += size) data.push(bytes.subarray(start, start + size));
  return { name, data };
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'minisql-transfer-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export async function joined(chunks) {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
}

export function failure(promise) {
  return promise.then(
    () => Promise.reject(new Error('expected a failure')),
    (error) => error,
  );
}
