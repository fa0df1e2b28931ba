/** Shares the one thread between statements, and with the rest of the program. */
import { afterTurn } from '#platform';

/** How long a statement, or a series of them that are awaited one after another, may keep the event loop. */
export const SLICE_MILLIS = 3;

/** Reading the clock takes a tenth as long as the quickest statement. */
const STATEMENTS_BETWEEN_CLOCKS = 8;

/** Taken now, so that a test's fake clock cannot make a slice endless. */
const stopwatch = performance;

let turn: Promise<void> | null = null;
let turnAskedAt = 0;
let statementsSinceClock = 0;

export const millisNow = (): number => stopwatch.now();

/** Resolves once timers and sockets have had their turn. */
export function nextTurn(): Promise<void> {
  if (turn !== null) return turn;
  turnAskedAt = millisNow();
  turn = new Promise((resolve) =>
    afterTurn(() => {
      turn = null;
      resolve();
    }),
  );
  return turn;
}

/**
 * The next turn, if that is overdue. Awaiting a quick statement never leaves the microtask queue, so a loop of
 * them would starve timers, sockets and the other connections' statements.
 */
export function overdueTurn(): Promise<void> | null {
  if (turn === null) void nextTurn();
  else if (++statementsSinceClock >= STATEMENTS_BETWEEN_CLOCKS) {
    if (millisNow() - turnAskedAt > SLICE_MILLIS) return turn;
    statementsSinceClock = 0;
  }
  return null;
}
