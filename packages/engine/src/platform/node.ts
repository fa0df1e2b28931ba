/** What the engine needs of Node. Its modules are loaded on first use, to keep the start quick. */
import { createRequire } from 'node:module';
import { SqlError, SqlState } from '@minisql/errors';

type V8 = typeof import('node:v8');

/** The part of the heap's limit that is set aside for young objects, and holds nothing for long. */
const YOUNG_BYTES = 48 << 20;

/** Typed arrays are outside the heap, and may take this many times its limit, or half of the machine. */
const EXTERNAL_FACTOR = 2;

/** Below this share, no array is large enough for its growth to matter. */
const HARMLESS_SHARE = 0.3;

/** A process this small is spared the loading of `node:v8`. */
const HARMLESS_BYTES = 100 << 20;

const load = <Module>(name: string): Module => createRequire(process.execPath)(name);

let v8: V8 | undefined;
let machineBytes: number | undefined;
let collector: (() => void) | undefined;

/** How much of the memory that the process may use would be taken with `extraBytes` more. Garbage counts. */
export function usedMemoryShare(extraBytes: number): number {
  if (v8 === undefined && process.memoryUsage.rss() + extraBytes < HARMLESS_BYTES) return 0;
  v8 ??= load<V8>('node:v8');
  machineBytes ??= Math.min(
    load<typeof import('node:os')>('node:os').totalmem(),
    process.constrainedMemory() || Infinity,
  );
  const { used_heap_size: used, heap_size_limit: total, external_memory: external } = v8.getHeapStatistics();
  const limit = Math.max(total - YOUNG_BYTES, total / 4);
  // A full array grows by half in one step, which must not reach the limit.
  const growth = used < HARMLESS_SHARE * limit ? 0 : largeObjectBytes(v8) / 2;
  return Math.max(
    (used + growth + extraBytes) / limit,
    external / Math.min(EXTERNAL_FACTOR * limit, machineBytes / 2),
  );
}

function largeObjectBytes({ getHeapSpaceStatistics }: V8): number {
  const spaces = getHeapSpaceStatistics().filter(({ space_name: name }) =>
    name.endsWith('large_object_space'),
  );
  return spaces.reduce((sum, { space_used_size: size }) => sum + size, 0);
}

function exposeCollector(): () => void {
  load<V8>('node:v8').setFlagsFromString('--expose-gc');
  return load<typeof import('node:vm')>('node:vm').runInNewContext('gc');
}

export function collectGarbage(): void {
  collector ??= exposeCollector();
  collector();
}

/** Taken now, so that a test's fake timers cannot stop a query for good. */
const { setImmediate } = load<typeof import('node:timers')>('node:timers');

/** Calls back once timers and sockets have had their turn. */
export function afterTurn(callback: () => void): void {
  setImmediate(callback);
}

const FILE_ERRORS: Readonly<Record<string, readonly [string, string]>> = {
  ENOENT: [SqlState.undefinedFile, 'No such file or directory'],
  EACCES: [SqlState.insufficientPrivilege, 'Permission denied'],
  EISDIR: [SqlState.wrongObjectType, 'Is a directory'],
  ENOSPC: [SqlState.diskFull, 'No space left on device'],
};

function fileError(error: unknown, action: string, path: string): SqlError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const [state, reason] = FILE_ERRORS[code] ?? [SqlState.ioError, message];
  return new SqlError(state, `could not ${action} file "${path}": ${reason}`);
}

export async function* readFileChunks(path: string): AsyncIterable<Uint8Array> {
  try {
    yield* load<typeof import('node:fs')>('node:fs').createReadStream(path);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

export interface OutputFile {
  append(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

export async function createFile(path: string): Promise<OutputFile> {
  const fail = (error: unknown): never => {
    throw fileError(error, 'write', path);
  };
  const file = await load<typeof import('node:fs/promises')>('node:fs/promises').open(path, 'w').catch(fail);
  return { append: (bytes) => file.writeFile(bytes).catch(fail), close: () => file.close().catch(fail) };
}
