import { SqlError, SqlState } from '@minisql/errors';
import type { Task } from '@minisql/types';

export interface Wait {
  /** Whom the wait is for, as of now. */
  blockers(): readonly Locker[];
  /** Ends the wait if only its place in a queue keeps it, and says whether it did. */
  jumpQueue(): boolean;
}

/**
 * A session, as locks see it: it never conflicts with itself, and waits for one thing at a time. Waits
 * for rows and for named locks form one graph over lockers.
 */
export class Locker {
  /** @internal */
  wait: Wait | null = null;

  /** False as soon as the wait is over, though the task may not have gone on yet. */
  get isWaiting(): boolean {
    return this.wait !== null && this.wait.blockers().length > 0;
  }

  /** @internal Waits for `ended`. The wait that would close a cycle is the one that fails. */
  *block(wait: Wait, ended: Promise<void>): Task {
    this.wait = wait;
    try {
      for (let cycle = this.findCycle(); cycle !== null; cycle = this.findCycle()) {
        if (!cycle.some((link) => link.jumpQueue())) {
          throw new SqlError(SqlState.deadlockDetected, 'deadlock detected', {
            detail: `${cycle.length} transactions are waiting for one another.`,
          });
        }
      }
      yield ended;
    } finally {
      this.wait = null;
    }
  }

  private findCycle(): Wait[] | null {
    const visited = new Set<Locker>();
    const search = ({ wait }: Locker): Wait[] | null => {
      if (wait === null) return null;
      for (const blocker of wait.blockers()) {
        if (blocker === this) return [wait];
        if (visited.has(blocker)) continue;
        visited.add(blocker);
        const rest = search(blocker);
        if (rest !== null) return [wait, ...rest];
      }
      return null;
    };
    return search(this);
  }
}
