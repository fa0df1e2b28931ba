/** psql's `\copy`: a COPY whose file is the client's, not the server's. */
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import type { Connection } from '@minisql/protocol';
import { replaceFile } from '../export/export-query.js';
import { readText } from '../input/decode.js';
import { checkCancelled, type ReadOptions } from '../input/source.js';
import { findCopyTarget, isStandardStream } from './copy-target.js';

export type FileCopy = Readonly<{ direction: 'in' | 'out'; path: string; sql: string }>;

/** `text` is what follows the command's name. The path may be quoted as a string, or else ends at a space. */
export function parseFileCopy(text: string): FileCopy {
  const target = findCopyTarget(text);
  if (target === null) throw new SqlError(SqlState.syntaxError, '\\copy needs FROM or TO, and a file');
  const { direction, token } = target;
  const path = token.kind === 'string' ? token.value : text.slice(token.start).split(/\s/, 1)[0];
  if (isStandardStream(target) && path.length === token.value.length) {
    throw new SqlError(SqlState.featureNotSupported, `\\copy with ${path} is not supported`, {
      hint: 'The statement COPY does that.',
    });
  }
  if (/^(?:program|pstdin|pstdout)$/i.test(path) && token.kind === 'word')
    throw notSupported(`\\copy with ${path}`);
  const options = text.slice(token.kind === 'string' ? token.end : token.start + path.length);
  const stream = direction === 'in' ? 'STDIN' : 'STDOUT';
  return { direction, path, sql: `COPY ${text.slice(0, token.start)}${stream}${options}` };
}

/** What a COPY TO STDOUT gives, as text. */
export async function* copiedText(
  connection: Connection,
  sql: string,
  signal?: AbortSignal,
): AsyncGenerator<string> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  for await (const chunk of connection.copyTo(sql)) {
    checkCancelled(signal);
    yield decoder.decode(chunk, { stream: true });
  }
}

/** Gives the number of rows read, or null if the file was written. */
export async function copyFile(
  connection: Connection,
  { direction, path, sql }: FileCopy,
  options: ReadOptions = {},
): Promise<number | null> {
  if (direction === 'in') return (await connection.copyFrom(sql, readText(path, options))).rowCount;
  await replaceFile(path, copiedText(connection, sql, options.signal));
  return null;
}
