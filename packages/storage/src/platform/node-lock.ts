/**
 * Node has no call to lock a file, so these borrow things that the kernel frees when a process dies.
 *
 * | system | held |
 * |---|---|
 * | Linux | an abstract socket; and `flock` on a lock file, which also keeps out other containers |
 * | Windows | a named pipe |
 * | macOS, BSD | a lock file opened with O_EXLOCK |
 */
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { constants } from 'node:fs';
import { type FileHandle, open, rm, stat } from 'node:fs/promises';
import { createServer } from 'node:net';
import { basename, dirname } from 'node:path';
import { SqlError, SqlState } from '@minisql/errors';
import { codeOf, nullIfMissing } from './node-errors.js';

type Release = () => Promise<void>;

const O_EXLOCK = 0x20;
const FLOCK_CONFLICT_STATUS = 1;

/** Keeps the handles of a database that is dropped unclosed from being collected, which Node warns of. */
const lockFiles = new Set<FileHandle>();

function inUse(path: string): SqlError {
  return new SqlError(SqlState.objectInUse, `database file "${path}" is already in use by another process`, {
    detail: 'A file can be open only once at a time, also within one process.',
    hint: 'Close it there first, or run a server on the file and connect to that.',
  });
}

async function holdSocket(path: string, prefix: string): Promise<Release> {
  const folder = await stat(dirname(path), { bigint: true });
  const name = process.platform === 'win32' ? basename(path).toLowerCase() : basename(path);
  const digest = createHash('sha256').update(`${folder.dev}/${folder.ino}/${name}`).digest('hex');
  const server = createServer((socket) => socket.destroy()).unref();
  await new Promise<void>((resolve, reject) => {
    server.on('error', (error) => reject(codeOf(error) === 'EADDRINUSE' ? inUse(path) : error));
    server.listen({ path: `${prefix}minisql-${digest}`, exclusive: true }, resolve);
  });
  return () => new Promise((resolve) => server.close(() => resolve()));
}

/** The lock outlives the command, as it belongs to the open file. Without the command there is no conflict. */
function flockConflicts(handle: FileHandle): Promise<boolean> {
  return new Promise((resolve) => {
    spawn('flock', ['-xn', '3'], { stdio: ['ignore', 'ignore', 'ignore', handle.fd] })
      .on('error', () => resolve(false))
      .on('exit', (status) => resolve(status === FLOCK_CONFLICT_STATUS));
  });
}

async function holdLockFile(path: string, usesFlock: boolean): Promise<Release> {
  const lockPath = `${path}-lock`;
  const flags = constants.O_RDWR | constants.O_CREAT | (usesFlock ? 0 : O_EXLOCK | constants.O_NONBLOCK);
  const handle = await open(lockPath, flags).catch((error) => {
    throw codeOf(error) === 'EAGAIN' ? inUse(path) : error;
  });
  if (usesFlock && (await flockConflicts(handle))) {
    await handle.close();
    throw inUse(path);
  }
  // The last holder may have removed the file between our opening and our locking it.
  if ((await stat(lockPath).catch(nullIfMissing))?.ino !== (await handle.stat()).ino) {
    await handle.close();
    return holdLockFile(path, usesFlock);
  }
  lockFiles.add(handle);
  return async () => {
    lockFiles.delete(handle);
    await rm(lockPath, { force: true }).finally(() => handle.close());
  };
}

export async function lockFile(path: string): Promise<Release> {
  if (process.platform === 'win32') return holdSocket(path, '\\\\.\\pipe\\');
  if (process.platform !== 'linux' && process.platform !== 'android') return holdLockFile(path, false);
  const releaseSocket = await holdSocket(path, '\0');
  try {
    const releaseFile = await holdLockFile(path, true);
    return () => releaseFile().finally(releaseSocket);
  } catch (error) {
    await releaseSocket();
    throw error;
  }
}
