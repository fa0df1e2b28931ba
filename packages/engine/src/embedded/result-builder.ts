import { toSqlError } from '@minisql/errors';
import type { QueryOptions, Result } from '@minisql/protocol';
import type { ValueContext } from '@minisql/types';
import type { Outcome } from '../statements/outcome.js';
import { resultOf, shapeOf } from './results.js';

/** Converts a statement's rows at its pauses, so that this work too is spread out, and its memory watched. */
export class ResultBuilder {
  #rows: unknown[] | null = null;

  constructor(
    private readonly context: ValueContext,
    private readonly options?: QueryOptions,
  ) {}

  takeRowsOf(outcome: Outcome): void {
    if (outcome.columns === null || outcome.rows.length === 0) return;
    this.#rows ??= [];
    for (const row of shapeOf(outcome.columns).convert(outcome.takeRows(), this.options, this.context))
      this.#rows.push(row);
  }

  /** The builder is then ready for another statement. */
  finish(outcome: Outcome): Result<unknown> {
    try {
      const rows = this.#rows;
      if (rows !== null) this.takeRowsOf(outcome);
      this.#rows = null;
      const result = resultOf(outcome, this.options, this.context);
      return rows === null ? result : { ...result, rows };
    } catch (error) {
      throw toSqlError(error);
    }
  }
}
