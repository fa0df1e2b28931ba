import { SqlError, SqlState } from '@minisql/errors';
import {
  addIntegers,
  checkedInterval,
  type Interval,
  joinTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  microsFromFloat,
  microsQuotient,
  microsRemainder,
  roundHalfEven,
  SECONDS_PER_DAY,
  subtractIntegers,
  wholeQuotient,
} from '@minisql/types';

const DAYS_PER_MONTH = 30;

export function addIntervals(left: Interval, right: Interval): Interval {
  return checkedInterval(
    left.months + right.months,
    left.days + right.days,
    addIntegers(left.micros, right.micros),
  );
}

export function subtractIntervals(left: Interval, right: Interval): Interval {
  return checkedInterval(
    left.months - right.months,
    left.days - right.days,
    subtractIntegers(left.micros, right.micros),
  );
}

export function negateInterval({ months, days, micros }: Interval): Interval {
  return checkedInterval(-months, -days, subtractIntegers(0, micros));
}

/** Keeps a float's error from turning 1 into 0.999…, which would then lose a whole unit. */
function roundToMillionths(value: number): number {
  return roundHalfEven(value * 1e6) / 1e6;
}

/** Fractions of months become days, and fractions of days become time. Nothing moves the other way. */
function scaleInterval(value: Interval, scale: (part: number) => number): Interval {
  const months = scale(value.months);
  const days = scale(value.days);
  const spilledDays = roundToMillionths((months % 1) * DAYS_PER_MONTH);
  const spilledSeconds = roundToMillionths(
    ((days % 1) + spilledDays - Math.trunc(spilledDays)) * SECONDS_PER_DAY,
  );
  const micros = scale(Number(value.micros)) + (spilledSeconds % SECONDS_PER_DAY) * MICROS_PER_SECOND;
  return checkedInterval(
    Math.trunc(months),
    Math.trunc(days) + Math.trunc(spilledDays) + wholeQuotient(spilledSeconds, SECONDS_PER_DAY),
    microsFromFloat(roundHalfEven(micros)),
  );
}

export function multiplyInterval(value: Interval, factor: number): Interval {
  return scaleInterval(value, (part) => part * factor);
}

export function divideInterval(value: Interval, divisor: number): Interval {
  if (divisor === 0) throw new SqlError(SqlState.divisionByZero, 'division by zero');
  return scaleInterval(value, (part) => part / divisor);
}

/** The larger unit to give up so that it and the smaller agree in sign: 1, -1 or 0. */
function borrowed(larger: number, smaller: number): number {
  return larger * smaller < 0 ? Math.sign(larger) : 0;
}

function withWholeDays(months: number, days: number, micros: number): Interval {
  const borrow = borrowed(days, micros);
  return checkedInterval(months, days - borrow, joinTimestamp(borrow, micros));
}

export function justifyHours({ months, days, micros }: Interval): Interval {
  return withWholeDays(
    months,
    days + microsQuotient(micros, MICROS_PER_DAY),
    microsRemainder(micros, MICROS_PER_DAY),
  );
}

export function justifyDays(value: Interval): Interval {
  const months = value.months + wholeQuotient(value.days, DAYS_PER_MONTH);
  const days = value.days % DAYS_PER_MONTH;
  const borrow = borrowed(months, days);
  return checkedInterval(months - borrow, days + borrow * DAYS_PER_MONTH, value.micros);
}

export function justifyInterval(value: Interval): Interval {
  const micros = microsRemainder(value.micros, MICROS_PER_DAY);
  const allDays = value.days + microsQuotient(value.micros, MICROS_PER_DAY);
  const months = value.months + wholeQuotient(allDays, DAYS_PER_MONTH);
  const days = allDays % DAYS_PER_MONTH;
  const borrow = borrowed(months, days || micros);
  return withWholeDays(months - borrow, days + borrow * DAYS_PER_MONTH, micros);
}
