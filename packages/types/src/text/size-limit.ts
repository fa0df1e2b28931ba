import { SqlError, SqlState } from '@minisql/errors';

/** The most UTF-16 units in a text value, and the most bytes in a bytea. */
export const MAX_VALUE_LENGTH = 256 * 1024 * 1024;

const LARGE_LENGTH = 1024 * 1024;

let makeRoom: (length: number) => void = () => {};
let lastLength = 0;
let lastGuardedLength = 0;

/** `guard` is told of each large value before it is built, and throws if there is no memory for it. */
export function guardLargeValues(guard: (length: number) => void): void {
  makeRoom = guard;
}

function checkLargeLength(length: number): void {
  if (length > MAX_VALUE_LENGTH) {
    throw new SqlError(SqlState.programLimitExceeded, 'requested length too large', {
      detail: 'A value can hold at most 256 MB.',
    });
  }
  // A value that is built piece by piece comes here for each piece.
  const isGrowing = length > lastLength && length < lastGuardedLength + LARGE_LENGTH;
  lastLength = length;
  if (isGrowing) return;
  lastGuardedLength = length;
  makeRoom(length);
}

/** Call it before building a value, so that an absurd one costs no memory. */
export function checkValueLength(length: number): void {
  if (!(length < LARGE_LENGTH)) checkLargeLength(length);
}
