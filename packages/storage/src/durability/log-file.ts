/**
 * The log file: one frame for each sync.
 *
 * Invariant: a frame is begun only once the one before it is synced. A crash can therefore tear only the
 * last frame, which nobody was told about, and damage anywhere else is not a crash's doing.
 */
import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import {
  encodeFileHeader,
  encodeFrame,
  encodeFrameHeader,
  FILE_HEADER_SIZE,
  type FileHeader,
  frameSize,
} from '../format/frames.js';
import { type Disk, type DiskFile, ignoreFailure, installDraft, logPathOf, writeDraft } from './disk.js';

/** The file grows by zeros ahead of need: a sync is quicker when it has no new size to record. */
const MIN_GROWTH = 1 << 12;
const MAX_GROWTH = 1 << 20;
const COPY_SIZE = 1 << 20;
/** A longer commit is written as it is, in a call of its own. */
const MAX_COPIED_BODY = 1 << 22;

/** The place just after a frame. */
export type LogPosition = Readonly<{ lastFrame: number; offset: number }>;

export class LogFile {
  /** Set once nobody can know what the file holds. Nothing is written from then on. */
  failure: SqlError | null = null;
  position: LogPosition;
  /** Null until there is a frame to write. */
  private file: DiskFile | null = null;
  private allocated = FILE_HEADER_SIZE;
  private readonly path: string;
  private readonly databaseId: number;

  constructor(
    private readonly disk: Disk,
    private readonly databasePath: string,
    { databaseId, lastFrame }: FileHeader,
  ) {
    this.path = logPathOf(databasePath);
    this.databaseId = databaseId;
    this.position = { lastFrame, offset: FILE_HEADER_SIZE };
  }

  /** Goes on with the file that a crash left, whose frames may not have been synced yet. */
  async resume(position: LogPosition): Promise<void> {
    this.file = await this.disk.open(this.path, 'write');
    this.position = position;
    await this.dropTail();
  }

  /** Writes and syncs a frame. If it fails without setting `failure`, the frame is surely not in the file. */
  async append(parts: readonly Uint8Array[]): Promise<void> {
    if (this.failure !== null) throw this.failure;
    const file = this.file ?? (await this.restartFrom(this.position));
    const { lastFrame, offset } = this.position;
    const end = offset + frameSize(parts);
    const isLarge = parts.length === 1 && parts[0].length > MAX_COPIED_BODY;
    const padding = isLarge || end <= this.allocated ? 0 : Math.min(Math.max(end, MIN_GROWTH), MAX_GROWTH);
    const bytes = isLarge
      ? encodeFrameHeader(this.databaseId, lastFrame + 1, parts[0])
      : encodeFrame(this.databaseId, lastFrame + 1, parts, padding);
    try {
      await file.write(bytes, offset);
      if (isLarge) await file.write(parts[0], offset + bytes.length);
    } catch (error) {
      await this.dropTail().catch((cause) => this.fail(cause));
      throw error;
    }
    try {
      await file.sync();
    } catch (error) {
      this.fail(error);
      await this.dropTail().catch(ignoreFailure);
      throw error;
    }
    this.allocated = Math.max(this.allocated, end + padding);
    this.position = { lastFrame: lastFrame + 1, offset: end };
  }

  /** Lets go of the frames up to `cut`, which the database file now includes. */
  async discardUpTo(cut: LogPosition): Promise<void> {
    if (this.failure !== null) throw this.failure;
    if (cut.lastFrame < this.position.lastFrame) {
      await this.restartFrom(cut);
      return;
    }
    await this.close();
    this.position = { lastFrame: cut.lastFrame, offset: FILE_HEADER_SIZE };
    await this.disk.remove(this.path);
    await this.disk.syncFolderOf(this.path);
  }

  async close(): Promise<void> {
    // Whatever counts in the file has been synced.
    await this.file?.close().catch(ignoreFailure);
    this.file = null;
  }

  /** Replaces the file by one that has only the frames after `cut`. */
  private async restartFrom(cut: LogPosition): Promise<DiskFile> {
    const { disk, file: old, position } = this;
    const shift = cut.offset - FILE_HEADER_SIZE;
    const draft = await writeDraft(disk, this.path, this.databasePath, async (file) => {
      await file.write(encodeFileHeader('log', { databaseId: this.databaseId, lastFrame: cut.lastFrame }), 0);
      for (let offset = cut.offset; offset < position.offset; offset += COPY_SIZE) {
        const bytes = new Uint8Array(Math.min(COPY_SIZE, position.offset - offset));
        await old?.read(bytes, offset);
        await file.write(bytes, offset - shift);
      }
    });
    await this.close();
    this.file = draft;
    this.position = { lastFrame: position.lastFrame, offset: position.offset - shift };
    this.allocated = this.position.offset;
    try {
      await installDraft(disk, this.path);
    } catch (error) {
      this.fail(error);
      throw error;
    }
    return draft;
  }

  private async dropTail(): Promise<void> {
    this.allocated = this.position.offset;
    await this.file?.truncate(this.position.offset);
    await this.file?.sync();
  }

  private fail(cause: unknown): void {
    this.failure ??= new SqlError(
      SqlState.ioError,
      `database "${this.databasePath}" takes no writes after a disk failure`,
      {
        detail: toSqlError(cause).message,
        hint: 'Close the database and open it again. Every commit that was acknowledged as synced is in it.',
      },
    );
  }
}
