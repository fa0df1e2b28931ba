/** Both files are a header and a series of numbered, checksummed frames. See docs/file-format.md. */
import { SqlError, SqlState } from '@minisql/errors';
import { viewOf } from './bytes.js';
import { crc32 } from './checksum.js';

export const FORMAT_VERSION = 1;
export const FILE_HEADER_SIZE = 36;
export const FRAME_HEADER_SIZE = 20;

const MAGIC_SIZE = 16;
const MAGIC = { database: 'MiniSQL database', log: 'MiniSQL log file' } as const;

export type FileKind = keyof typeof MAGIC;

export type FileHeader = Readonly<{
  /** Random. It ties a log to its database, and seeds the checksums of frame headers. */
  databaseId: number;
  /** Of a database: the last log frame that it includes. Of a log: the frame before its first. */
  lastFrame: number;
}>;

export type FrameHeader = Readonly<{ bodySize: number; number: number; bodyChecksum: number }>;

export function damaged(path: string, offset: number, problem: string): SqlError {
  return new SqlError(SqlState.dataCorrupted, `file "${path}" is damaged at offset ${offset}: ${problem}`, {
    hint: 'The file was left as it is. Restore it from a backup.',
  });
}

export function encodeFileHeader(kind: FileKind, { databaseId, lastFrame }: FileHeader): Uint8Array {
  const bytes = new Uint8Array(FILE_HEADER_SIZE);
  const view = viewOf(bytes);
  new TextEncoder().encodeInto(MAGIC[kind], bytes);
  view.setUint32(16, FORMAT_VERSION, true);
  view.setUint32(20, databaseId, true);
  view.setBigUint64(24, BigInt(lastFrame), true);
  view.setUint32(32, crc32(bytes.subarray(0, 32)), true);
  return bytes;
}

export function decodeFileHeader(kind: FileKind, bytes: Uint8Array, path: string): FileHeader {
  if (String.fromCharCode(...bytes.subarray(0, MAGIC_SIZE)) !== MAGIC[kind]) {
    throw new SqlError(SqlState.dataCorrupted, `file "${path}" is not a MiniSQL ${kind}`);
  }
  if (bytes.length < FILE_HEADER_SIZE) throw damaged(path, bytes.length, 'the header is cut short');
  const view = viewOf(bytes);
  const version = view.getUint32(16, true);
  if (version > FORMAT_VERSION) {
    throw new SqlError(
      SqlState.featureNotSupported,
      `file "${path}" has the newer format version ${version}`,
      {
        hint: `This MiniSQL reads format version ${FORMAT_VERSION}. Upgrade it to open the file.`,
      },
    );
  }
  if (view.getUint32(32, true) !== crc32(bytes.subarray(0, 32)))
    throw damaged(path, 0, 'wrong header checksum');
  return { databaseId: view.getUint32(20, true), lastFrame: Number(view.getBigUint64(24, true)) };
}

export const frameSize = (parts: readonly Uint8Array[]): number =>
  parts.reduce((size, part) => size + part.length, FRAME_HEADER_SIZE);

function writeFrameHeader(bytes: Uint8Array, databaseId: number, number: number, body: Uint8Array): void {
  const view = viewOf(bytes);
  view.setUint32(0, body.length, true);
  view.setBigUint64(4, BigInt(number), true);
  view.setUint32(12, crc32(body), true);
  view.setUint32(16, crc32(bytes.subarray(0, 16), databaseId), true);
}

/** For a body that is too large to be worth copying into a frame. */
export function encodeFrameHeader(databaseId: number, number: number, body: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(FRAME_HEADER_SIZE);
  writeFrameHeader(bytes, databaseId, number, body);
  return bytes;
}

/** A frame whose body is `parts`, followed by `padding` zeros. */
export function encodeFrame(
  databaseId: number,
  number: number,
  parts: readonly Uint8Array[],
  padding = 0,
): Uint8Array {
  const bytes = new Uint8Array(frameSize(parts) + padding);
  let end = FRAME_HEADER_SIZE;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  writeFrameHeader(bytes, databaseId, number, bytes.subarray(FRAME_HEADER_SIZE, end));
  return bytes;
}

/** Null unless `bytes` begin with a whole header that has the right checksum. */
export function decodeFrameHeader(databaseId: number, bytes: Uint8Array): FrameHeader | null {
  if (bytes.length < FRAME_HEADER_SIZE) return null;
  const view = viewOf(bytes);
  if (view.getUint32(16, true) !== crc32(bytes.subarray(0, 16), databaseId)) return null;
  return {
    bodySize: view.getUint32(0, true),
    number: Number(view.getBigUint64(4, true)),
    bodyChecksum: view.getUint32(12, true),
  };
}
