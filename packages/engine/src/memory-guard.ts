/**
 * V8 ends the process when its heap is full, so statements are failed well before that, while there is still
 * room to roll them back. Rows may fill less of it than queries may, so that a full database can still be read
 * and emptied.
 */
import { SqlError, SqlState } from '@minisql/errors';
import { collectGarbage, usedMemoryShare } from '#platform';

const SHARE_FOR_ROWS = 0.62;
const SHARE_FOR_WORK = 0.74;

/** Garbage counts as used. This much beyond a share it is collected, and what is left decides. */
const GARBAGE_SHARE = 0.08;

/** A large value is often copied while it is built, and again when it is stored or sent. */
const COPIES_OF_A_VALUE = 3;

const MILLIS_BETWEEN_LOOKS = 2;
const ROWS_BETWEEN_CLOCKS = 4;

let isFullOfRows = false;
let lastLook = 0;
let rowsSinceClock = 0;

function exceeds(share: number, extraBytes: number, margin: number): boolean {
  if (usedMemoryShare(extraBytes) < share + margin) return false;
  collectGarbage();
  return usedMemoryShare(extraBytes) >= share;
}

const outOfMemory = (hint: string): SqlError => new SqlError(SqlState.outOfMemory, 'out of memory', { hint });

export const hasRoomFor = (bytes: number): boolean => usedMemoryShare(bytes) < SHARE_FOR_WORK;

export function checkMemory(extraBytes = 0): void {
  if (exceeds(SHARE_FOR_WORK, extraBytes, GARBAGE_SHARE))
    throw outOfMemory('Stream large results, or give Node more memory with --max-old-space-size.');
}

export function checkMemoryForValue(bytes: number): void {
  checkMemory(COPIES_OF_A_VALUE * bytes);
}

/** For each statement that adds rows. It is cheap, since little can be allocated in a moment. */
export function checkMemoryForRows(rowCount = ROWS_BETWEEN_CLOCKS): void {
  rowsSinceClock += rowCount;
  if (!isFullOfRows && rowsSinceClock < ROWS_BETWEEN_CLOCKS) return;
  rowsSinceClock = 0;
  const now = Date.now();
  if (!isFullOfRows && Math.abs(now - lastLook) < MILLIS_BETWEEN_LOOKS) return;
  lastLook = now;
  isFullOfRows = exceeds(SHARE_FOR_ROWS, 0, isFullOfRows ? 0 : GARBAGE_SHARE);
  if (isFullOfRows) throw outOfMemory('Delete rows, or give Node more memory with --max-old-space-size.');
}
