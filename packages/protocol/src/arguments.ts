/** The checks of a call's arguments that are the same embedded and remote. */
import { SqlError, SqlState } from '@minisql/errors';
import type { QueryOptions } from './connection.js';

export type CopyChunk = Uint8Array | string;

export function checkQueryOptions({ rowMode = 'object', format = 'js' }: QueryOptions): void {
  if (rowMode !== 'object' && rowMode !== 'array') {
    throw new SqlError(SqlState.invalidParameterValue, "rowMode must be 'object' or 'array'");
  }
  if (format !== 'js' && format !== 'text') {
    throw new SqlError(SqlState.invalidParameterValue, "format must be 'js' or 'text'");
  }
}

/** The data of `copyFrom`, which may also be a single chunk. */
export async function* copyChunksOf(data: AsyncIterable<CopyChunk> | CopyChunk): AsyncIterable<CopyChunk> {
  yield* typeof data === 'string' || data instanceof Uint8Array ? [data] : data;
}

/** Gives null at the end. Whatever the source throws becomes the `cause` of a `SqlError`. */
export async function nextCopyChunk(chunks: AsyncIterator<CopyChunk>): Promise<CopyChunk | null> {
  try {
    const { done, value } = await chunks.next();
    if (done) return null;
    if (typeof value === 'string' || value instanceof Uint8Array) return value;
  } catch (error) {
    if (error instanceof SqlError) throw error;
    const message = `COPY from stdin failed: ${error instanceof Error ? error.message : error}`;
    throw Object.assign(new SqlError(SqlState.queryCanceled, message), { cause: error });
  }
  throw new SqlError(SqlState.invalidParameterValue, 'the data of COPY must be strings or Uint8Arrays');
}
