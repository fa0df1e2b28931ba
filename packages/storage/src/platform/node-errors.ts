import { getSystemErrorMap } from 'node:util';
import { SqlError, SqlState } from '@minisql/errors';

const STATES: Readonly<Record<string, string>> = {
  ENOSPC: SqlState.diskFull,
  EDQUOT: SqlState.diskFull,
  EFBIG: SqlState.diskFull,
  EMFILE: SqlState.insufficientResources,
  ENFILE: SqlState.insufficientResources,
  EACCES: SqlState.insufficientPrivilege,
  EPERM: SqlState.insufficientPrivilege,
  EROFS: SqlState.insufficientPrivilege,
  ENOENT: SqlState.undefinedFile,
};

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** For `catch`: a missing file gives null. */
export function nullIfMissing(error: unknown): null {
  if (codeOf(error) === 'ENOENT') return null;
  throw error;
}

/** Runs an operation, and words its failure as `could not VERB "PATH": REASON`. */
export async function attempt<Result>(
  verb: string,
  path: string,
  operation: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await operation();
  } catch (error) {
    if (error instanceof SqlError) throw error;
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
    throw new SqlError(STATES[codeOf(error)] ?? SqlState.ioError, `could not ${verb} "${path}": ${reason}`);
  }
}
