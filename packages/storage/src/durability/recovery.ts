/** Reads a database and its log. It changes no file, so whatever it refuses is left as it was. */
import { SqlError, SqlState } from '@minisql/errors';
import { Contents } from '../contents.js';
import { damaged, type FileHeader } from '../format/frames.js';
import { readDatabaseFile } from './database-file.js';
import { type Disk, type DiskFile, logPathOf } from './disk.js';
import { FrameReader } from './frame-reader.js';
import type { LogPosition } from './log-file.js';

export interface Recovered {
  readonly contents: Contents;
  readonly header: FileHeader;
  readonly databaseSize: number;
  /** Where the log's last whole frame ends. Null if no log adds to the database file. */
  readonly logEnd: LogPosition | null;
}

/** Gives null for a file that is missing or empty. */
export async function withFile<Result>(
  disk: Disk,
  path: string,
  use: (file: DiskFile, size: number) => Promise<Result>,
): Promise<Result | null> {
  const file = await disk.open(path, 'read');
  if (file === null) return null;
  try {
    const size = await file.size();
    return size === 0 ? null : await use(file, size);
  } finally {
    await file.close();
  }
}

function strayLog(path: string, problem: string): SqlError {
  return new SqlError(SqlState.dataCorrupted, `log file "${logPathOf(path)}" ${problem}`, {
    hint: `Put back the "${path}" that it belongs to, or remove the log and lose the commits in it.`,
  });
}

async function replayLog(
  reader: FrameReader,
  path: string,
  database: FileHeader,
  contents: Contents,
): Promise<LogPosition | null> {
  const log = await reader.readHeader('log');
  if (log.databaseId !== database.databaseId) throw strayLog(path, 'belongs to another database');
  if (log.lastFrame > database.lastFrame) throw strayLog(path, 'belongs to a later state of the database');
  for (let number = log.lastFrame + 1; ; number++) {
    const body = await reader.readFrame(number);
    if (body === null) {
      if (await reader.hasFrameAfter(number))
        throw damaged(logPathOf(path), reader.offset, 'a frame has a wrong checksum');
      return number - 1 > database.lastFrame ? { lastFrame: number - 1, offset: reader.offset } : null;
    }
    if (number > database.lastFrame) reader.apply(body, contents);
  }
}

/** Gives null where there is no database yet. */
export async function recover(disk: Disk, path: string): Promise<Recovered | null> {
  const contents = new Contents(null);
  const database = await withFile(disk, path, async (file, size) => ({
    header: await readDatabaseFile(file, path, size, contents),
    databaseSize: size,
  }));
  const logEnd = await withFile(disk, logPathOf(path), (file, size) => {
    if (database === null) throw strayLog(path, 'has no database file');
    return replayLog(new FrameReader(file, logPathOf(path), size), path, database.header, contents);
  });
  return database === null ? null : { contents, logEnd, ...database };
}
