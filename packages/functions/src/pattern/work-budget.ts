import { SqlError, SqlState } from '@minisql/errors';

const BASE_STEPS = 30_000_000;
const STEPS_PER_CHARACTER = 16;

/** Matching cannot pause, so each text gets enough steps for a few passes over it and no more. */
export class WorkBudget {
  private remaining: number;

  constructor(textLength: number) {
    this.remaining = BASE_STEPS + STEPS_PER_CHARACTER * textLength;
  }

  spend(steps: number): void {
    this.remaining -= steps;
    if (this.remaining >= 0) return;
    throw new SqlError(SqlState.programLimitExceeded, 'pattern takes too many steps to match', {
      hint: 'Simplify the pattern, or match it against shorter text.',
    });
  }
}
