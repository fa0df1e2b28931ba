import { SqlError, SqlState } from '@minisql/errors';
import { announceSize } from '../values/large-values.js';

/** The most UTF-16 units in a text value, and the most bytes in a bytea. */
const MAX_VALUE_LENGTH = 256 * 1024 * 1024;

/** Call it before building a value, so that an absurd one costs no memory. */
export function checkValueLength(length: number): void {
  if (!(length <= MAX_VALUE_LENGTH)) {
    throw new SqlError(SqlState.programLimitExceeded, 'requested length too large', {
      detail: 'A value can hold at most 256 MB.',
    });
  }
  announceSize(length);
}
