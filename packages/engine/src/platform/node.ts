/** What the engine needs of Node. Its modules are loaded on first use, to keep the start quick. */
import { createRequire } from 'node:module';
import { SqlError, SqlState } from '@minisql/errors';

type V8 = typeof import('node:v8');

/** Garbage counts as used, so past the first share of the limit it is collected, and the second decides. */
const SUSPECT_SHARE = 0.75;
const EXHAUSTED_SHARE = 0.68;

/** Typed arrays are outside the heap, and may take this many times its limit, or half of the machine. */
const EXTERNAL_FACTOR = 4;

const load = <Module>(name: string): Module => createRequire(process.execPath)(name);

let v8: V8 | undefined;
let machineBytes: number | undefined;
let collectGarbage: (() => void) | undefined;

function usedShare(): number {
  v8 ??= load<V8>('node:v8');
  machineBytes ??= Math.min(
    load<typeof import('node:os')>('node:os').totalmem(),
    process.constrainedMemory() || Infinity,
  );
  const { used_heap_size: heap, heap_size_limit: limit, external_memory: external } = v8.getHeapStatistics();
  return Math.max(heap / limit, external / Math.min(EXTERNAL_FACTOR * limit, machineBytes / 2));
}

function exposeCollector(): () => void {
  load<V8>('node:v8').setFlagsFromString('--expose-gc');
  return load<typeof import('node:vm')>('node:vm').runInNewContext('gc');
}

export function isMemoryExhausted(): boolean {
  if (usedShare() < SUSPECT_SHARE) return false;
  collectGarbage ??= exposeCollector();
  collectGarbage();
  return usedShare() >= EXHAUSTED_SHARE;
}

/** Resolves once timers and sockets have had their turn. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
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

export interface TextFile {
  append(text: string): Promise<void>;
  close(): Promise<void>;
}

export async function createTextFile(path: string): Promise<TextFile> {
  const fail = (error: unknown): never => {
    throw fileError(error, 'write', path);
  };
  const file = await load<typeof import('node:fs/promises')>('node:fs/promises').open(path, 'w').catch(fail);
  return { append: (text) => file.writeFile(text).catch(fail), close: () => file.close().catch(fail) };
}
