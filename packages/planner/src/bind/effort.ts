import { SqlError, SqlState } from '@minisql/errors';

const FREE_STEPS = 250_000;
const STEPS_PER_CHARACTER = 8;

/** A query counts for this many expressions. */
export const STEPS_PER_QUERY = 20;

/**
 * BETWEEN binds its operand twice, and a view is bound at each use, so a short statement can grow exponentially.
 * Planning cannot be cancelled, so it may take only as many steps as the statement's length accounts for.
 */
export class Effort {
  #steps = 0;
  #length = 0;

  spend(steps: number, position: number): void {
    this.#steps += steps;
    if (position > this.#length) this.#length = position;
    if (this.#steps <= FREE_STEPS + STEPS_PER_CHARACTER * this.#length) return;
    throw new SqlError(SqlState.statementTooComplex, 'statement is too complex', {
      detail: 'It grows too large when its views and repeated operands are written out.',
    });
  }
}
