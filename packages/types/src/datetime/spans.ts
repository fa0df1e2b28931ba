/** Intervals as values: months and days of 32 bits, and microseconds of 64. */
import { addIntegers, toInteger } from '../integer/arithmetic.js';
import { type Integer, Interval } from '../value.js';
import { MICROS_PER_HOUR, MICROS_PER_MINUTE, wholeQuotient } from './calendar.js';
import { datetimeOverflow, joinTimestamp } from './instants.js';

/** Each part has the sign of the whole. `micros` includes the seconds. */
export type ClockParts = Readonly<{ hours: number; minutes: number; micros: number }>;

export function checkedInterval(months: number, days: number, micros: Integer): Interval {
  const microsFit = typeof micros === 'number' || BigInt.asIntN(64, micros) === micros;
  if ((months | 0) !== months || (days | 0) !== days || !microsFit)
    throw datetimeOverflow('interval out of range');
  return new Interval(months | 0, days | 0, micros === 0 ? 0 : micros);
}

/** The microseconds by which an interval compares: a month counts as 30 days, and a day as 24 hours. */
export function intervalSpan(value: Interval): Integer {
  return addIntegers(joinTimestamp(value.months * 30 + value.days, 0), value.micros);
}

export function compareIntervals(left: Interval, right: Interval): number {
  const leftSpan = intervalSpan(left);
  const rightSpan = intervalSpan(right);
  return leftSpan < rightSpan ? -1 : Number(leftSpan > rightSpan);
}

/** What is left over after whole units, with the sign of `micros`. */
export function microsRemainder(micros: Integer, unit: number): number {
  return typeof micros === 'number' ? (micros % unit) + 0 : Number(micros % BigInt(unit));
}

/** The number of whole units, rounded toward zero. */
export function microsQuotient(micros: Integer, unit: number): number {
  return typeof micros === 'number' ? wholeQuotient(micros, unit) : Number(micros / BigInt(unit));
}

export function truncateMicros(micros: Integer, unit: number): Integer {
  return addIntegers(micros, 0 - microsRemainder(micros, unit));
}

/** Rounds to a number of digits after the seconds' point, halves away from zero. */
export function roundMicros(micros: Integer, precision: number): Integer {
  if (precision >= 6) return micros;
  const unit = 10 ** (6 - precision);
  return truncateMicros(addIntegers(micros, micros < 0 ? -unit / 2 : unit / 2), unit);
}

/** A whole float as an `Integer`. */
export function microsFromFloat(micros: number): Integer {
  if (!Number.isFinite(micros)) throw datetimeOverflow('interval out of range');
  return Number.isSafeInteger(micros) ? micros + 0 : toInteger(BigInt(micros));
}

export function clockParts(micros: Integer): ClockParts {
  return {
    hours: microsQuotient(micros, MICROS_PER_HOUR),
    minutes: wholeQuotient(microsRemainder(micros, MICROS_PER_HOUR), MICROS_PER_MINUTE),
    micros: microsRemainder(micros, MICROS_PER_MINUTE),
  };
}
