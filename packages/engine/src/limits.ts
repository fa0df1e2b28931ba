import { SqlError, SqlState } from '@minisql/errors';
import { Scanner } from '@minisql/lexer';
import { checkMemory, hasRoomFor } from './memory-guard.js';

const MAX_STATEMENT_LENGTH = 64 << 20;
export const MAX_PARAMETERS = 65_535;

/** What a token comes to in the syntax tree and the plan together. */
const BYTES_PER_TOKEN = 160;
const LONGEST_HARMLESS_STATEMENT = 1 << 16;

function countTokens(sql: string): number {
  const scanner = new Scanner(sql);
  let count = 0;
  while (scanner.next().kind !== 'end') count++;
  return count;
}

/** Parsing and planning cannot pause, so the memory for them must be there beforehand. */
export function checkStatementLength(sql: string): void {
  if (sql.length <= LONGEST_HARMLESS_STATEMENT) return;
  if (sql.length > MAX_STATEMENT_LENGTH) {
    throw new SqlError(
      SqlState.programLimitExceeded,
      `a statement can have at most ${MAX_STATEMENT_LENGTH} characters`,
      {
        hint: 'Split it, or load the data with COPY.',
      },
    );
  }
  if (!hasRoomFor(sql.length * BYTES_PER_TOKEN)) checkMemory(countTokens(sql) * BYTES_PER_TOKEN);
}
