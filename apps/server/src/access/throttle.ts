import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 5000;
const MEMORY_MS = 10 * 60_000;
const MAX_KEYS = 10_000;

type Failures = Readonly<{ count: number; nextAttemptTime: number }>;

/**
 * Spaces out the attempts that follow a failure, twice as far each time. The wait comes before an attempt is
 * judged, so neither hanging up early nor trying on many sockets at once gives an answer sooner.
 */
export class Throttle {
  /** The key that failed longest ago comes first. */
  readonly #failures = new Map<string, Failures>();

  /** `judge` gives null for a failure. It is not called once `signal` has aborted. */
  async attempt<Proof>(key: string, signal: AbortSignal, judge: () => Proof | null): Promise<Proof | null> {
    while (this.#delayOf(key) > 0) await sleep(this.#delayOf(key), null, { signal });
    const proof = judge();
    const count = this.#delayOf(key) < -MEMORY_MS ? 0 : (this.#failures.get(key)?.count ?? 0);
    this.#failures.delete(key);
    if (proof === null) this.#recordFailure(key, count + 1);
    return proof;
  }

  #delayOf(key: string): number {
    return (this.#failures.get(key)?.nextAttemptTime ?? 0) - performance.now();
  }

  #recordFailure(key: string, count: number): void {
    const delay = Math.min(FIRST_DELAY_MS * 2 ** (count - 1), LONGEST_DELAY_MS);
    this.#failures.set(key, { count, nextAttemptTime: performance.now() + delay });
    const [oldest] = this.#failures.keys();
    if (this.#failures.size > MAX_KEYS) this.#failures.delete(oldest);
  }
}
