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
