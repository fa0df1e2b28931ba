import { roundHalfEven } from '../../float/range.js';
import { toInteger } from '../../integer/arithmetic.js';
import type { Interval } from '../../value.js';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from '../calendar.js';
import { checkedInterval } from '../spans.js';
import type { TimeUnit } from '../units.js';
import { expectInRange, expectSyntax } from './faults.js';

type Part = 'years' | 'months' | 'days' | 'micros';

const UNIT_SIZES: Partial<Record<TimeUnit, readonly [Part, number]>> = {
  microsecond: ['micros', 1],
  millisecond: ['micros', 1000],
  second: ['micros', MICROS_PER_SECOND],
  minute: ['micros', MICROS_PER_MINUTE],
  hour: ['micros', MICROS_PER_HOUR],
  day: ['days', 1],
  week: ['days', 7],
  month: ['months', 1],
  year: ['years', 1],
  decade: ['years', 10],
  century: ['years', 100],
  millennium: ['years', 1000],
};

/** Adds up the quantities of an interval's text. A fraction spills into the next smaller part. */
export class IntervalSum {
  private readonly parts: Record<Part, bigint> = { years: 0n, months: 0n, days: 0n, micros: 0n };

  add(unit: TimeUnit, whole: bigint, fraction = 0): void {
    const unitSize = UNIT_SIZES[unit];
    expectSyntax(unitSize);
    const [part, size] = unitSize;
    this.addTo(part, whole * BigInt(size));
    if (part === 'years') this.addTo('months', BigInt(roundHalfEven(fraction * size * 12)));
    else if (part === 'micros') this.addMicros(fraction * size);
    else {
      const days = fraction * (part === 'months' ? 30 : size);
      this.addTo('days', BigInt(Math.trunc(days)));
      this.addMicros((days % 1) * MICROS_PER_DAY);
    }
  }

  negate(): void {
    for (const part of Object.keys(this.parts) as Part[]) this.store(part, -this.parts[part]);
  }

  total(): Interval {
    const { years, months, days, micros } = this.parts;
    return checkedInterval(Number(years * 12n + months), Number(days), toInteger(micros));
  }

  private addMicros(micros: number): void {
    this.addTo('micros', BigInt(Math.trunc(micros) + roundHalfEven(micros % 1)));
  }

  private addTo(part: Part, amount: bigint): void {
    this.store(part, this.parts[part] + amount);
  }

  private store(part: Part, value: bigint): void {
    expectInRange(BigInt.asIntN(part === 'micros' ? 64 : 32, value) === value);
    this.parts[part] = value;
  }
}
