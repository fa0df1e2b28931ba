import { type Session, withoutPasswords } from '@minisql/engine/internal';
import type { Log } from './log.js';

const MAX_LOGGED_CHARACTERS = 2000;

export class SlowQueryLog {
  constructor(
    private readonly log: Log,
    private readonly thresholdMs: number | undefined,
  ) {}

  /** Gives the `startTime` for `finish`. The clock is read only if there is a threshold. */
  start(): number {
    return this.thresholdMs === undefined ? 0 : performance.now();
  }

  finish(startTime: number, session: Session, sql: string): void {
    if (this.thresholdMs === undefined) return;
    const elapsed = performance.now() - startTime;
    if (elapsed < this.thresholdMs) return;
    this.log.write('warning', 'slow query', {
      ms: Math.round(elapsed),
      session: session.id,
      user: session.user,
      database: session.engine.name,
      sql: withoutPasswords(sql).slice(0, MAX_LOGGED_CHARACTERS),
    });
  }
}
