/**
 * Group commit and checkpoints.
 *
 * Invariant: a commit is synced before anyone can see it, unless it asked not to wait. Otherwise a client
 * could act on a row that a power cut then takes away. Commits that arrive during a sync share the next.
 */
import type { Task } from '@minisql/types';
import type { Image } from '../contents.js';
import { ByteWriter, MAX_BODY_BYTES } from '../format/bytes.js';
import { writeRowChanges, writeSchemaChanges, writeSequence } from '../format/records.js';
import type { SequenceState } from '../sequences.js';
import type { CommitLog, Effects } from '../transactions/commit-log.js';
import { writeDatabaseFile } from './database-file.js';
import { type Disk, type FileLock, ignoreFailure } from './disk.js';
import type { LogFile, LogPosition } from './log-file.js';
import type { Recovered } from './recovery.js';

/** Commits that do not wait are synced within this time, and wait after all once this much is queued. */
const UNSYNCED_MILLISECONDS = 50;
const MAX_UNSYNCED_BYTES = 1 << 20;

type Waiter = Readonly<{ publish(): void; resolve(): void; reject(error: unknown): void }>;

/** Without a waiter, the commit is already visible. */
type QueuedCommit = Readonly<{ bytes: Uint8Array; waiter: Waiter | null }>;

export class DurableLog implements CommitLog {
  private readonly writer = new ByteWriter();
  private queue: QueuedCommit[] = [];
  private queuedBytes = 0;
  /** Each stays here until it is synced. */
  private readonly sequenceMarks = new Map<number, SequenceState>();
  /** Work on the log file is done one job at a time. */
  private lastJob: Promise<unknown> = Promise.resolve();
  private isFlushScheduled = false;
  private flushTimer: ReturnType<typeof setTimeout> | null = null;
  /** While set, every commit waits, so that what is visible is exactly what is in the log. */
  private isCutting = false;
  private checkpointing: Promise<void> | null = null;
  private lastFrameInDatabase: number;
  private checkpointAt: number;

  constructor(
    private readonly disk: Disk,
    private readonly lock: FileLock,
    private readonly file: LogFile,
    private readonly recovered: Recovered,
    private readonly minCheckpointBytes: number,
  ) {
    this.lastFrameInDatabase = recovered.header.lastFrame;
    this.checkpointAt = Math.max(minCheckpointBytes, recovered.databaseSize);
  }

  get hasFailed(): boolean {
    return this.file.failure !== null;
  }

  *encodeRows(effects: Effects): Task<Uint8Array> {
    const writer = new ByteWriter();
    for (const _ of writeRowChanges(writer, effects)) yield;
    return writer.take();
  }

  append(effects: Effects, waitsForSync: boolean, publish: () => void): Promise<void> | undefined {
    const bytes = this.encode(effects);
    if (bytes.length === 0 && !(effects.usedSequences && this.sequenceMarks.size > 0)) {
      publish();
      return undefined;
    }
    if (this.file.failure !== null) throw this.file.failure;
    this.queuedBytes += bytes.length;
    if (waitsForSync || this.isCutting || this.queuedBytes > MAX_UNSYNCED_BYTES) {
      this.scheduleFlush();
      return new Promise((resolve, reject) =>
        this.queue.push({ bytes, waiter: { publish, resolve, reject } }),
      );
    }
    this.queue.push({ bytes, waiter: null });
    this.flushTimer ??= setTimeout(() => this.scheduleFlush(), UNSYNCED_MILLISECONDS);
    publish();
    return undefined;
  }

  markSequence(id: number, state: SequenceState): void {
    this.sequenceMarks.set(id, state);
  }

  async checkpoint(): Promise<void> {
    // One that is under way may lack the latest commits.
    await this.checkpointing?.catch(ignoreFailure);
    await this.startCheckpoint();
  }

  /** Fails only if commits that did not wait are lost. Short of that, the log simply stays for the next opening. */
  async close(): Promise<void> {
    try {
      await this.checkpoint().catch(ignoreFailure);
      if (this.queue.length > 0) await this.runJob(() => this.flush());
    } finally {
      this.cancelTimer();
      await this.runJob(() => this.file.close());
      await this.lock.release();
    }
  }

  private encode(effects: Effects): Uint8Array {
    try {
      writeSchemaChanges(this.writer, effects);
      if (effects.encodedRows !== null) this.writer.raw(effects.encodedRows);
      else Array.from(writeRowChanges(this.writer, effects));
    } catch (error) {
      this.writer.take();
      throw error;
    }
    return this.writer.take();
  }

  private runJob<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = this.lastJob.then(job);
    this.lastJob = result.catch(ignoreFailure);
    return result;
  }

  private cancelTimer(): void {
    if (this.flushTimer !== null) clearTimeout(this.flushTimer);
    this.flushTimer = null;
  }

  /** A failure reaches those who wait for it, or else the next commit. */
  private scheduleFlush(): void {
    this.cancelTimer();
    if (this.isFlushScheduled) return;
    this.isFlushScheduled = true;
    this.runJob(async () => {
      await this.disk.nextTurn();
      this.isFlushScheduled = false;
      await this.flush();
      if (this.file.position.offset >= this.checkpointAt) this.startCheckpoint().catch(ignoreFailure);
    });
  }

  /** Writes all that is queued, which takes one frame unless it is enormous. */
  private async flush(): Promise<void> {
    let unwritten = this.queue;
    this.queue = [];
    this.queuedBytes = 0;
    try {
      do {
        const batch = firstFrameOf(unwritten);
        await this.writeFrame(batch);
        unwritten = unwritten.slice(batch.length);
        for (const { waiter } of batch) if (waiter !== null) acknowledge(waiter);
      } while (unwritten.length > 0);
    } catch (error) {
      // What is visible cannot be taken back, so it goes first in the next frame.
      this.queue = [...unwritten.filter(({ waiter }) => waiter === null), ...this.queue];
      this.queuedBytes = this.queue.reduce((sum, { bytes }) => sum + bytes.length, 0);
      for (const { waiter } of unwritten) waiter?.reject(error);
      throw error;
    }
  }

  private async writeFrame(batch: readonly QueuedCommit[]): Promise<void> {
    const marks = [...this.sequenceMarks];
    for (const [id, state] of marks) writeSequence(this.writer, id, state);
    const parts = batch.map(({ bytes }) => bytes);
    if (marks.length > 0) parts.unshift(this.writer.take());
    if (parts.some((part) => part.length > 0)) await this.file.append(parts);
    for (const [id, state] of marks) if (this.sequenceMarks.get(id) === state) this.sequenceMarks.delete(id);
  }

  private startCheckpoint(): Promise<void> {
    this.checkpointing ??= this.runCheckpoint().finally(() => {
      this.checkpointing = null;
    });
    return this.checkpointing;
  }

  /** Commits wait only for the cut at the start, and for the log to be shortened at the end. */
  private async runCheckpoint(): Promise<void> {
    // Should this one fail, the next comes once the log has grown further.
    this.checkpointAt = this.file.position.offset + this.minCheckpointBytes;
    const { image, cut } = await this.runJob(() => this.cut());
    if (cut.lastFrame === this.lastFrameInDatabase) return;
    const header = { databaseId: this.recovered.header.databaseId, lastFrame: cut.lastFrame };
    const size = await writeDatabaseFile(this.disk, this.lock.path, image, header);
    await this.runJob(() => this.file.discardUpTo(cut));
    this.lastFrameInDatabase = cut.lastFrame;
    this.checkpointAt = Math.max(this.minCheckpointBytes, size);
  }

  private async cut(): Promise<Readonly<{ image: Image; cut: LogPosition }>> {
    this.isCutting = true;
    try {
      await this.flush();
      if (this.file.failure !== null) throw this.file.failure;
      return { image: this.recovered.contents.durableImage(), cut: this.file.position };
    } finally {
      this.isCutting = false;
    }
  }
}

function firstFrameOf(commits: readonly QueuedCommit[]): readonly QueuedCommit[] {
  let size = 0;
  const overflow = commits.findIndex(({ bytes }) => {
    size += bytes.length;
    return size > MAX_BODY_BYTES;
  });
  return overflow < 0 ? commits : commits.slice(0, overflow);
}

/** One committer's faulty hook must not keep the others of its frame waiting. */
function acknowledge(waiter: Waiter): void {
  try {
    waiter.publish();
    waiter.resolve();
  } catch (error) {
    waiter.reject(error);
  }
}
