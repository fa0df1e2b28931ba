import { SqlError, SqlState } from '@minisql/errors';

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
