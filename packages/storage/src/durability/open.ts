import { SqlError, SqlState } from '@minisql/errors';
import { Contents } from '../contents.js';
import { Store } from '../store.js';
import { newFileHeader, writeDatabaseFile } from './database-file.js';
import { diskOf } from './default-disk.js';
import { type Disk, draftPathOf, type FileLock, ignoreFailure, logPathOf } from './disk.js';
import { DurableLog } from './durable-log.js';
import { LogFile } from './log-file.js';
import { type Recovered, recover, withFile } from './recovery.js';

export interface FileOptions {
  /** The platform's own unless given. */
  readonly disk?: Disk;
}

export interface OpenOptions extends FileOptions {
  /** A checkpoint starts once the log is larger than both this and the database file. */
  readonly checkpointBytes?: number;
  /** Refuses a missing file rather than create it. */
  readonly mustExist?: boolean;
}

const DEFAULT_CHECKPOINT_BYTES = 4 << 20;

async function withLock<Result>(
  path: string,
  options: FileOptions,
  use: (disk: Disk, ownPath: string) => Promise<Result>,
): Promise<Result> {
  const disk = await diskOf(options);
  const lock = await disk.lock(path);
  try {
    return await use(disk, lock.path);
  } finally {
    await lock.release();
  }
}

function missingDatabase(path: string): SqlError {
  return new SqlError(SqlState.undefinedFile, `there is no database in "${path}"`);
}

async function createDatabase(disk: Disk, path: string): Promise<Recovered> {
  const contents = new Contents(null);
  const header = newFileHeader();
  const databaseSize = await writeDatabaseFile(disk, path, contents.durableImage(), header);
  return { contents, header, databaseSize, logEnd: null };
}

async function openLocked(disk: Disk, lock: FileLock, options: OpenOptions): Promise<Store> {
  const { path } = lock;
  const { checkpointBytes = DEFAULT_CHECKPOINT_BYTES, mustExist = false } = options;
  const found = await recover(disk, path);
  if (found === null && mustExist) throw missingDatabase(path);
  const recovered = found ?? (await createDatabase(disk, path));
  const file = new LogFile(disk, path, recovered.header);
  try {
    // A process that was killed may have renamed files without syncing that.
    await disk.syncFolderOf(path);
    await disk.remove(draftPathOf(path));
    await disk.remove(draftPathOf(logPathOf(path)));
    if (recovered.logEnd === null) await disk.remove(logPathOf(path));
    else await file.resume(recovered.logEnd);
  } catch (error) {
    await file.close();
    throw error;
  }
  recovered.contents.attachLog(new DurableLog(disk, lock, file, recovered, checkpointBytes));
  return new Store(recovered.contents, path);
}

/** Opens a database file, or creates it. Files hold no indexes: declare each with `Table.attachIndex`. */
export async function openStore(path: string, options: OpenOptions = {}): Promise<Store> {
  const disk = await diskOf(options);
  const lock = await disk.lock(path);
  try {
    return await openLocked(disk, lock, options);
  } catch (error) {
    await lock.release().catch(ignoreFailure);
    throw error;
  }
}

/** Checks every checksum and record of a database and its log, and gives them as a store in memory. Changes neither. */
export async function verifyFiles(path: string, options: FileOptions = {}): Promise<Store> {
  // Taking the lock would make the folders above a missing file.
  const files = await diskOf(options);
  const file = (await files.open(path, 'read')) ?? (await files.open(logPathOf(path), 'read'));
  if (file === null) throw missingDatabase(path);
  await file.close();
  return withLock(path, options, async (disk, ownPath) => {
    const recovered = await recover(disk, ownPath);
    if (recovered === null) throw missingDatabase(path);
    return new Store(recovered.contents);
  });
}

/** Writes the state committed as of this call to a new database file, while the store goes on working. */
export async function backUpStore(store: Store, path: string, options: FileOptions = {}): Promise<void> {
  const image = store.durableImage();
  await withLock(path, options, async (disk, ownPath) => {
    for (const taken of [ownPath, logPathOf(ownPath)]) {
      await withFile(disk, taken, () => {
        throw new SqlError(SqlState.duplicateFile, `file "${taken}" already exists`, {
          hint: 'A backup never replaces a file. Remove it, or choose another name.',
        });
      });
    }
    await writeDatabaseFile(disk, ownPath, image, newFileHeader());
  });
}

/** Deletes the files of a database, unless someone has it open. */
export function removeStore(path: string, options: FileOptions = {}): Promise<void> {
  return withLock(path, options, async (disk, ownPath) => {
    await disk.remove(logPathOf(ownPath));
    await disk.remove(ownPath);
    await disk.syncFolderOf(ownPath);
  });
}
