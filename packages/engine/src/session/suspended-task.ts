import type { Task } from '@minisql/types';

/** A task that is run a stretch at a time, each inside another task. */
export class SuspendedTask {
  isDone = false;

  constructor(
    private readonly task: Task,
    private readonly routines: Readonly<{ depth: number }>,
  ) {}

  /** Runs the task to its end, or to the first pause at which `isEnough`. It never stops inside a wait or a routine. */
  *advance(isEnough: () => boolean): Task {
    if (this.isDone || isEnough()) return;
    const { depth } = this.routines;
    let step = this.task.next();
    while (!step.done) {
      try {
        yield step.value;
      } catch (error) {
        step = this.task.throw(error);
        continue;
      }
      if (step.value === undefined && this.routines.depth === depth && isEnough()) return;
      step = this.task.next();
    }
    this.isDone = true;
  }

  /** Ends the task where it stands, running its `finally` blocks. */
  abandon(): void {
    this.isDone = true;
    this.task.return();
  }
}
