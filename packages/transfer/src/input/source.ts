import { open } from 'node:fs/promises';
import { SqlError, SqlState } from '@minisql/errors';
import { fileError } from '../file-error.js';

type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

/** A file's path, or data with a name for messages. */
export type Source = string | Readonly<{ name: string; data: Chunks }>;

export interface Progress {
  bytes: number;
  /** Null for a pipe or a stream. */
  totalBytes: number | null;
}

export interface ReadOptions {
  /** The default is what a byte-order mark says, or else UTF-8. */
  encoding?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Few large reads are cheap, and so are strings small enough for V8's young generation. */
const READ_BYTES = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

export function sourceName(source: Source): string {
  return typeof source === 'string' ? source : source.name;
}

export function checkCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new SqlError(SqlState.queryCanceled, 'canceling statement due to user request');
}

async function* fileChunks(path: string, onSize: (size: number) => void): AsyncGenerator<Uint8Array> {
  try {
    const file = await open(path);
    try {
      const status = await file.stat();
      if (status.isFile()) onSize(status.size);
      const buffer = Buffer.allocUnsafe(READ_BYTES);
      for (;;) {
        const { bytesRead } = await file.read(buffer, 0, READ_BYTES, null);
        if (bytesRead === 0) return;
        for (let start = 0; start < bytesRead; start += CHUNK_BYTES) {
          yield buffer.subarray(start, Math.min(start + CHUNK_BYTES, bytesRead));
        }
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** A chunk is valid only until the next is asked for. */
export async function* readBytes(source: Source, options: ReadOptions = {}): AsyncGenerator<Buffer> {
  let totalBytes: number | null = null;
  let bytes = 0;
  const setSize = (size: number): void => {
    totalBytes = size;
  };
  for await (const chunk of typeof source === 'string' ? fileChunks(source, setSize) : source.data) {
    checkCancelled(options.signal);
    const buffer =
      typeof chunk === 'string'
        ? Buffer.from(chunk)
        : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    yield buffer;
    bytes += buffer.length;
    options.onProgress?.({ bytes, totalBytes });
  }
}
