import * as fs from 'node:fs';
import { mkdir, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import timers from 'node:timers';
import { promisify } from 'node:util';
import type { Disk, DiskFile } from '../durability/disk.js';
import { attempt, nullIfMissing } from './node-errors.js';
import { lockFile } from './node-lock.js';

/**
 * A trip through the thread pool costs about as much as a quick disk's sync. So small writes, and their
 * syncs for as long as the disk proves quick, are made in place.
 */
const MAX_INLINE_BYTES = 1 << 16;
const MAX_INLINE_SYNC_MILLISECONDS = 1;

/** Taken now, so that a test's fake timers cannot hold up a commit for good. */
const { setImmediate } = timers;

const openDescriptor = promisify(fs.open);
const read = promisify(fs.read);
const write = promisify(fs.write);
const truncate = promisify(fs.ftruncate);
const syncData = promisify(fs.fdatasync);
const close = promisify(fs.close);

class NodeFile implements DiskFile {
  private unsyncedBytes = 0;
  /** A moving average. */
  private syncMilliseconds = 0;

  constructor(
    private readonly descriptor: number,
    private readonly path: string,
  ) {}

  size(): Promise<number> {
    return attempt('read', this.path, () => fs.fstatSync(this.descriptor).size);
  }

  read(into: Uint8Array, offset: number): Promise<void> {
    return attempt('read', this.path, async () => {
      for (let done = 0; done < into.length; ) {
        const { bytesRead } = await read(this.descriptor, into, done, into.length - done, offset + done);
        if (bytesRead === 0) throw new Error('the file has become shorter');
        done += bytesRead;
      }
    });
  }

  write(bytes: Uint8Array, offset: number): Promise<void> {
    this.unsyncedBytes += bytes.length;
    return attempt('write to', this.path, async () => {
      for (let done = 0; done < bytes.length; ) {
        const left = bytes.length - done;
        if (left <= MAX_INLINE_BYTES) done += fs.writeSync(this.descriptor, bytes, done, left, offset + done);
        else done += (await write(this.descriptor, bytes, done, left, offset + done)).bytesWritten;
      }
    });
  }

  truncate(size: number): Promise<void> {
    return attempt('truncate', this.path, () => truncate(this.descriptor, size));
  }

  sync(): Promise<void> {
    const isSmall = this.unsyncedBytes <= MAX_INLINE_BYTES;
    this.unsyncedBytes = 0;
    return attempt('sync', this.path, async () => {
      const start = performance.now();
      if (isSmall && this.syncMilliseconds <= MAX_INLINE_SYNC_MILLISECONDS) fs.fdatasyncSync(this.descriptor);
      else await syncData(this.descriptor);
      if (isSmall) this.syncMilliseconds += (performance.now() - start - this.syncMilliseconds) / 8;
    });
  }

  close(): Promise<void> {
    return attempt('close', this.path, () => close(this.descriptor));
  }
}

async function syncFolderOf(path: string): Promise<void> {
  // Windows cannot open a folder. NTFS journals the changes to one in order.
  if (process.platform === 'win32') return;
  const folder = await open(dirname(path), 'r');
  await folder.sync().finally(() => folder.close());
}

/** Node's recursive `mkdir` never ends where a folder exists but takes no new ones, as in /proc. */
async function makeFoldersAbove(path: string): Promise<void> {
  const folder = dirname(path);
  if (folder === path || (await stat(folder).catch(nullIfMissing)) !== null) return;
  await makeFoldersAbove(folder);
  await mkdir(folder).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
  });
  await syncFolderOf(folder);
}

/** Follows links, even one to a file not yet made: a checkpoint must replace the file and not the link. */
async function ownPathOf(path: string): Promise<string> {
  const existing = await realpath(path).catch(nullIfMissing);
  if (existing !== null) {
    if (!(await stat(existing)).isFile()) throw new Error('it is not a regular file');
    return existing;
  }
  await makeFoldersAbove(path);
  const folder = await realpath(dirname(path));
  const target = await readlink(path).catch(() => null);
  return target === null ? join(folder, basename(path)) : ownPathOf(resolve(folder, target));
}

export const disk: Disk = {
  lock: (path) =>
    attempt('open', path, async () => {
      const ownPath = await ownPathOf(resolve(path));
      const release = await lockFile(ownPath);
      return { path: ownPath, release: () => attempt('unlock', path, release) };
    }),
  open: (path, access) =>
    attempt('open', path, async () => {
      const descriptor = await openDescriptor(path, access === 'read' ? 'r' : 'r+').catch(nullIfMissing);
      return descriptor === null ? null : new NodeFile(descriptor, path);
    }),
  create: (path, model) =>
    attempt('create', path, async () => {
      const mode = (await stat(model).catch(nullIfMissing))?.mode;
      // Messages name the model, as a draft's own name does not last.
      return new NodeFile(await openDescriptor(path, 'w+', mode), model);
    }),
  rename: (from, to) => attempt('replace', to, () => rename(from, to)),
  remove: (path) => attempt('remove', path, () => rm(path, { force: true })),
  syncFolderOf: (path) => attempt('sync the folder of', path, () => syncFolderOf(path)),
  nextTurn: () => new Promise((resume) => setImmediate(resume)),
};
