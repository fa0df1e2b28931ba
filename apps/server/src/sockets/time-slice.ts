import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MILLIS = 3;

/** Keeps a client that sends many quick statements at once from holding up the others. */
export class TimeSlice {
  #end = 0;

  /** Call it before each piece of work that follows another without a wait. It gives a promise once time is up. */
  pause(): Promise<void> | undefined {
    const now = performance.now();
    if (this.#end === 0) this.#end = now + SLICE_MILLIS;
    if (now < this.#end) return undefined;
    this.reset();
    return nextTurn();
  }

  reset(): void {
    this.#end = 0;
  }
}
