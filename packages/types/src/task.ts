/**
 * Work that can pause. It yields `undefined` to let others run, or a promise to wait for. Whoever drives
 * it cancels it by throwing into it, so a wait cleans up in `finally`. A rejection is thrown into it too.
 */
export type Task<Result = void> = Generator<Promise<unknown> | undefined, Result, void>;

/** Waits for a promise inside a task. */
export function* awaited<Result>(promise: Promise<Result>): Task<Result> {
  let settled: Result | undefined;
  yield promise.then((result) => {
    settled = result;
  });
  return settled as Result;
}

/** The rest of a task that has been run as far as `pause`. */
export function* resumed(task: Task, pause: Promise<unknown> | undefined): Task {
  try {
    for (let step: ReturnType<Task['next']> = { value: pause }; !step.done; ) {
      try {
        yield step.value;
      } catch (error) {
        step = task.throw(error);
        continue;
      }
      step = task.next();
    }
  } finally {
    task.return();
  }
}
