import { SqlError, SqlState } from '@minisql/errors';

/** V8 ends the process when an array grows much longer than this. */
export const MAX_HELD_ROWS = 100_000_000;

export function refuseMoreRows(): never {
  throw new SqlError(
    SqlState.programLimitExceeded,
    `a step of a query can hold at most ${MAX_HELD_ROWS} rows`,
  );
}
