import { randomUUID } from 'node:crypto';
import { realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import type { Connection } from '@minisql/protocol';
import { fileError } from '../file-error.js';
import { type FileFormat, formatOfPath } from '../file-format.js';
import { type FormatOptions, formatRows, type TextRow } from './format-rows.js';

export interface ExportOptions extends FormatOptions {
  /** The default is what the path's extension says, or else CSV. */
  format?: FileFormat;
  signal?: AbortSignal;
}

/** Writes beside the file and renames, so that a failure leaves what was there. */
export async function replaceFile(path: string, chunks: AsyncIterable<string>): Promise<void> {
  try {
    const existing = await stat(path).catch(() => null);
    if (existing !== null && !existing.isFile()) return await writeFile(path, chunks);
    const target = existing === null ? path : await realpath(path);
    const draft = `${target}.${randomUUID().slice(0, 8)}.tmp`;
    try {
      await writeFile(draft, chunks, { flag: 'wx', mode: existing?.mode, flush: true });
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Writes the result of a query to a file, and gives the number of rows. */
export async function exportQuery(
  connection: Connection,
  sql: string,
  path: string,
  options: ExportOptions = {},
): Promise<number> {
  let rowCount = 0;
  // The query starts only once the file is open, so a bad path leaves no statement running.
  async function* chunks(): AsyncGenerator<string> {
    const rows = connection.stream<TextRow>(sql, [], {
      rowMode: 'array',
      format: 'text',
      signal: options.signal,
    });
    yield* formatRows(options.format ?? formatOfPath(path) ?? 'csv', await rows.fields, rows, options);
    rowCount = (await rows.done).rowCount ?? 0;
  }
  await replaceFile(path, chunks());
  return rowCount;
}
