import { getSystemErrorMap } from 'node:util';
import { SqlError, SqlState } from '@minisql/errors';

/** Gives a failed system call a SQLSTATE and the file's name. Any other error is returned as it is. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  if (!(error instanceof Error && 'errno' in error && typeof error.errno === 'number')) return error;
  const [name, reason] = getSystemErrorMap().get(error.errno) ?? ['', error.message];
  const code = name === 'ENOENT' ? SqlState.undefinedFile : SqlState.ioError;
  return new SqlError(code, `could not ${action} file "${path}": ${reason}`);
}
