/** What EXPLAIN ANALYZE measures. Steps share their loops, so time is charged to whichever one's code is running. */
import { inputsOf, type Plan } from '@minisql/planner/internal';

/** Totals over all the times that a step was run. `millis` includes the steps below it. */
export type Reading = Readonly<{ rows: number; loops: number; millis: number }>;

export class Gauge {
  rows = 0;
  loops = 0;
  ownMillis = 0;
}

export class Meter {
  readonly #gauges = new Map<Plan, Gauge>();
  #running = new Gauge();
  #since = 0;

  constructor(private readonly takesTime: boolean) {}

  gaugeOf(step: Plan): Gauge {
    const gauge = this.#gauges.get(step) ?? new Gauge();
    this.#gauges.set(step, gauge);
    return gauge;
  }

  /** Gives the gauge that was running. */
  switchTo(gauge: Gauge): Gauge {
    const previous = this.#running;
    this.#running = gauge;
    if (!this.takesTime) return previous;
    const now = performance.now();
    previous.ownMillis += now - this.#since;
    this.#since = now;
    return previous;
  }

  readingOf(step: Plan): Reading | undefined {
    const gauge = this.#gauges.get(step);
    if (gauge) return { rows: gauge.rows, loops: gauge.loops, millis: this.#totalMillis(step) };
    return step.kind === 'filter' ? this.readingOf(step.input) : undefined;
  }

  #totalMillis(step: Plan): number {
    return inputsOf(step).reduce(
      (sum, input) => sum + this.#totalMillis(input),
      this.#gauges.get(step)?.ownMillis ?? 0,
    );
  }
}
