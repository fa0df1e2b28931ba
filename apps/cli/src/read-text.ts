import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { SqlError, SqlState } from '@minisql/errors';
import { expectFile } from './databases.js';

/** A whole file, or standard input for `-`. */
export async function readText(path: string): Promise<string> {
  if (path !== '-') expectFile(path);
  const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path));
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  throw new SqlError(SqlState.characterNotInRepertoire, `file "${path}" is not in UTF-8`);
}

/** How reports name a path. */
export const displayName = (path: string): string => (path === '-' ? 'stdin' : path);
