import {
  addIntegers,
  checkedInterval,
  checkTimestamp,
  civilFromDays,
  datetimeOverflow,
  daysFromCivil,
  daysInMonth,
  floorModulo,
  fromLocalTime,
  type Integer,
  type Interval,
  isFiniteTimestamp,
  joinTimestamp,
  MICROS_PER_DAY,
  microsRemainder,
  subtractIntegers,
  type TimeZone,
  timestampDays,
  timestampTime,
  toLocalTime,
} from '@minisql/types';
import { justifyHours, negateInterval } from './interval-arithmetic.js';

/** A day that the new month lacks becomes its last. */
function addMonths(local: Integer, months: number): Integer {
  const date = civilFromDays(timestampDays(local));
  const monthIndex = date.month - 1 + months;
  const year = date.year + Math.floor(monthIndex / 12);
  const month = floorModulo(monthIndex, 12) + 1;
  const day = Math.min(date.day, daysInMonth(year, month));
  return joinTimestamp(daysFromCivil(year, month, day), timestampTime(local));
}

/** Months and days move the zone's calendar, keeping the time on the clock; the rest is elapsed time. */
export function addInterval(start: Integer, { months, days, micros }: Interval, zone: TimeZone): Integer {
  if (!isFiniteTimestamp(start)) return start;
  let result = start;
  if (months !== 0) result = fromLocalTime(addMonths(toLocalTime(result, zone), months), zone);
  if (days !== 0)
    result = fromLocalTime(addIntegers(toLocalTime(result, zone), joinTimestamp(days, 0)), zone);
  return checkTimestamp(addIntegers(result, micros));
}

export function subtractInterval(start: Integer, span: Interval, zone: TimeZone): Integer {
  return addInterval(start, negateInterval(span), zone);
}

export function subtractTimestamps(left: Integer, right: Integer): Interval {
  if (!isFiniteTimestamp(left) || !isFiniteTimestamp(right))
    throw datetimeOverflow('cannot subtract infinite timestamps');
  return justifyHours(checkedInterval(0, 0, subtractIntegers(left, right)));
}

/** Goes round midnight. */
export function addToTime(time: number, span: Interval, sign: 1 | -1): number {
  return floorModulo(time + sign * microsRemainder(span.micros, MICROS_PER_DAY), MICROS_PER_DAY);
}

/** The difference field by field. A borrowed month is as long as the earlier timestamp's. */
export function age(end: Integer, start: Integer, zone: TimeZone): Interval {
  if (!isFiniteTimestamp(end) || !isFiniteTimestamp(start)) throw datetimeOverflow('timestamp out of range');
  if (end < start) return negateInterval(age(start, end, zone));
  const localEnd = toLocalTime(end, zone);
  const localStart = toLocalTime(start, zone);
  const to = civilFromDays(timestampDays(localEnd));
  const from = civilFromDays(timestampDays(localStart));
  const micros = timestampTime(localEnd) - timestampTime(localStart);
  const days = to.day - from.day - Number(micros < 0);
  const months = (to.year - from.year) * 12 + to.month - from.month - Number(days < 0);
  return checkedInterval(
    months,
    days < 0 ? days + daysInMonth(from.year, from.month) : days,
    floorModulo(micros, MICROS_PER_DAY),
  );
}
