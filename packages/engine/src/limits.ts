import { SqlError, SqlState } from '@minisql/errors';
import { isMemoryExhausted } from '#platform';

export const MAX_STATEMENT_LENGTH = 64 << 20;
export const MAX_PARAMETERS = 65_535;

export function checkStatementLength(sql: string): void {
  if (sql.length <= MAX_STATEMENT_LENGTH) return;
  throw new SqlError(
    SqlState.programLimitExceeded,
    `a statement can have at most ${MAX_STATEMENT_LENGTH} characters`,
    {
      hint: 'Split it, or load the data with COPY.',
    },
  );
}

/** Fails the statement while there is still room to roll it back. */
export function checkMemory(): void {
  if (!isMemoryExhausted()) return;
  throw new SqlError(SqlState.outOfMemory, 'out of memory', {
    hint: 'Stream large results, or give Node more memory with --max-old-space-size.',
  });
}
