import { toSqlError } from '@minisql/errors';
import { announceSize } from '@minisql/types';
import type { Contents } from '../contents.js';
import { viewOf } from '../format/bytes.js';
import { crc32 } from '../format/checksum.js';
import {
  damaged,
  decodeFileHeader,
  decodeFrameHeader,
  FILE_HEADER_SIZE,
  type FileHeader,
  type FileKind,
  FRAME_HEADER_SIZE,
} from '../format/frames.js';
import { applyRecords } from '../format/records.js';
import type { DiskFile } from './disk.js';

const WINDOW_SIZE = 1 << 20;

/** A huge frame may be all numbers, which are not in the heap, so its size alone must not refuse it. */
const GROWTH_IN_MEMORY = 8;
const LARGEST_ANNOUNCED_SIZE = 1 << 22;

/** Reads a file's frames in order, through a window so that small frames cost few reads. */
export class FrameReader {
  /** The end of the last frame read. */
  offset = FILE_HEADER_SIZE;
  private databaseId = 0;
  private window = new Uint8Array(0);
  private windowOffset = 0;

  constructor(
    private readonly file: DiskFile,
    private readonly path: string,
    private readonly size: number,
  ) {}

  async readHeader(kind: FileKind): Promise<FileHeader> {
    const header = decodeFileHeader(kind, await this.bytesAt(0, FILE_HEADER_SIZE), this.path);
    this.databaseId = header.databaseId;
    return header;
  }

  /** The body of the next frame, or null unless that is whole and has this number. */
  async readFrame(number: number): Promise<Uint8Array | null> {
    const header = decodeFrameHeader(this.databaseId, await this.bytesAt(this.offset, FRAME_HEADER_SIZE));
    if (header?.number !== number) return null;
    const body = await this.bytesAt(this.offset + FRAME_HEADER_SIZE, header.bodySize);
    if (body.length < header.bodySize || crc32(body) !== header.bodyChecksum) return null;
    this.offset += FRAME_HEADER_SIZE + body.length;
    return body;
  }

  /** Applies the frame that was just read. */
  apply(body: Uint8Array, contents: Contents): void {
    announceSize(Math.min(GROWTH_IN_MEMORY * body.length, LARGEST_ANNOUNCED_SIZE));
    try {
      applyRecords(body, contents);
    } catch (error) {
      // Running out of memory says nothing about the file.
      if (!(error instanceof Error) || /allocation failed/i.test(error.message)) throw toSqlError(error);
      throw damaged(this.path, this.offset - body.length - FRAME_HEADER_SIZE, error.message);
    }
  }

  /** Whether the rest of the file has the header of a frame after frame `number`, at any offset. */
  async hasFrameAfter(number: number): Promise<boolean> {
    for (let start = this.offset; start < this.size; start += WINDOW_SIZE) {
      const bytes = await this.bytesAt(start, WINDOW_SIZE + FRAME_HEADER_SIZE);
      const view = viewOf(bytes);
      for (let at = 0; at + FRAME_HEADER_SIZE <= bytes.length; at++) {
        const candidate = view.getUint32(at + 4, true) + view.getUint32(at + 8, true) * 2 ** 32;
        if (candidate <= number || candidate > number + this.size) continue;
        if (decodeFrameHeader(this.databaseId, bytes.subarray(at)) !== null) return true;
      }
    }
    return false;
  }

  /** Fewer than `length` where the file ends. They last until the next call. */
  private async bytesAt(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, this.size);
    if (offset < this.windowOffset || end > this.windowOffset + this.window.length) {
      const size = Math.min(Math.max(length, WINDOW_SIZE), this.size - offset);
      const { buffer } = this.window;
      this.window = size <= buffer.byteLength ? new Uint8Array(buffer, 0, size) : new Uint8Array(size);
      this.windowOffset = offset;
      await this.file.read(this.window, offset);
    }
    return this.window.subarray(offset - this.windowOffset, end - this.windowOffset);
  }
}
