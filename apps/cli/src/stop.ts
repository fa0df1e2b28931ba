/** Ends work early but in order, so that the statement is cancelled and the database file is closed. */
import { constants } from 'node:os';
import { addAbortSignal, type Readable } from 'node:stream';

const controller = new AbortController();

export function wasStopped(): boolean {
  return controller.signal.aborted;
}

function stop(exitCode: number): void {
  if (!wasStopped()) process.exitCode = exitCode;
  controller.abort();
}

/** A reader that has seen enough, such as `head`, closes the pipe. That is no failure. */
export function watchOutput(): void {
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    if (code !== 'EPIPE' && !wasStopped()) console.error(`could not write the output: ${message}`);
    stop(code === 'EPIPE' ? 0 : 1);
  });
}

/** Aborts on a closed pipe, SIGINT or SIGTERM. A second signal ends the process at once. */
export function stopSignal(): AbortSignal {
  for (const name of ['SIGINT', 'SIGTERM'] as const)
    process.once(name, () => stop(128 + constants.signals[name]));
  return controller.signal;
}

/** Standard input, made to fail on a stop: were it to end instead, half a statement could run. */
export function stoppableInput(): Readable {
  return addAbortSignal(controller.signal, process.stdin);
}
