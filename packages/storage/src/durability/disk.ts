/** All that storage asks of a file system. Every failure is a `SqlError`: 53100 for a full disk. */
export interface Disk {
  /**
   * Makes the folders above `path`, and keeps every other opener away until the lock is released or the
   * process dies. Throws 55006 if someone has it.
   */
  lock(path: string): Promise<FileLock>;
  /** Null if there is no such file. */
  open(path: string, access: 'read' | 'write'): Promise<DiskFile | null>;
  /** An empty file, with the permissions of `model` if that exists. */
  create(path: string, model: string): Promise<DiskFile>;
  /** Replaces `to` in one step. */
  rename(from: string, to: string): Promise<void>;
  /** Does nothing if there is no such file. */
  remove(path: string): Promise<void>;
  /** Until this resolves, a crash may undo any creation, renaming or removal in the folder of `path`. */
  syncFolderOf(path: string): Promise<void>;
  /** Resolves once whatever else is ready to run has run. */
  nextTurn(): Promise<void>;
}

export interface FileLock {
  /** The file's own path, free of links. */
  readonly path: string;
  release(): Promise<void>;
}

export interface DiskFile {
  size(): Promise<number>;
  /** Fills all of `into`. */
  read(into: Uint8Array, offset: number): Promise<void>;
  /** Until `sync` resolves, a crash may keep all, part or none of these bytes. So may a failed write. */
  write(bytes: Uint8Array, offset: number): Promise<void>;
  truncate(size: number): Promise<void>;
  sync(): Promise<void>;
  close(): Promise<void>;
}

export const logPathOf = (path: string): string => `${path}-wal`;

/** Where a file is written before it takes the place of `path`. */
export const draftPathOf = (path: string): string => `${path}-draft`;

/** For tidying up after a failure, where a second one must not hide the first. */
export const ignoreFailure = (): void => {};

/** Writes and syncs the draft of `path`, and leaves none behind if that fails. */
export async function writeDraft(
  disk: Disk,
  path: string,
  model: string,
  fill: (file: DiskFile) => Promise<void>,
): Promise<DiskFile> {
  const file = await disk.create(draftPathOf(path), model);
  try {
    await fill(file);
    await file.sync();
    return file;
  } catch (error) {
    await file.close().catch(ignoreFailure);
    await disk.remove(draftPathOf(path)).catch(ignoreFailure);
    throw error;
  }
}

export async function installDraft(disk: Disk, path: string): Promise<void> {
  await disk.rename(draftPathOf(path), path);
  await disk.syncFolderOf(path);
}
