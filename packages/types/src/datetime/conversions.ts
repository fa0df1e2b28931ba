/** Conversions among dates, local times and instants. Infinities pass through. */
import { addIntegers } from '../integer/arithmetic.js';
import { type Integer, TimeWithZone } from '../value.js';
import { MICROS_PER_SECOND } from './calendar.js';
import {
  checkTimestamp,
  DATE_INFINITY,
  DATE_MINUS_INFINITY,
  datetimeOverflow,
  isFiniteDate,
  isFiniteTimestamp,
  joinTimestamp,
  LAST_TIMESTAMP_DATE,
  timestampDays,
  timestampSeconds,
  timestampTime,
} from './instants.js';
import { offsetForLocalTime, type TimeZone } from './zones/time-zone.js';

export function zoneOffsetAt(instant: Integer, zone: TimeZone): number {
  return zone.fixedOffset ?? zone.offsetAt(timestampSeconds(instant));
}

/** What clocks in the zone show at an instant. It may lie just outside the range of timestamps. */
export function toLocalTime(instant: Integer, zone: TimeZone): Integer {
  if (zone.fixedOffset === 0 || !isFiniteTimestamp(instant)) return instant;
  return addIntegers(instant, zoneOffsetAt(instant, zone) * MICROS_PER_SECOND);
}

export function fromLocalTime(local: Integer, zone: TimeZone): Integer {
  if (zone.fixedOffset === 0 || !isFiniteTimestamp(local)) return checkTimestamp(local);
  const offset = offsetForLocalTime(zone, timestampSeconds(local));
  return checkTimestamp(addIntegers(local, 0 - offset * MICROS_PER_SECOND));
}

export function dateToTimestamp(date: number): Integer {
  if (!isFiniteDate(date)) return date * Infinity;
  if (date > LAST_TIMESTAMP_DATE) throw datetimeOverflow('date out of range for timestamp');
  return joinTimestamp(date, 0);
}

export function timestampToDate(timestamp: Integer): number {
  if (isFiniteTimestamp(timestamp)) return timestampDays(timestamp);
  return timestamp > 0 ? DATE_INFINITY : DATE_MINUS_INFINITY;
}

export function timestampToTime(timestamp: Integer): number | null {
  return isFiniteTimestamp(timestamp) ? timestampTime(timestamp) : null;
}

export function instantToTimeWithZone(instant: Integer, zone: TimeZone): TimeWithZone | null {
  if (!isFiniteTimestamp(instant)) return null;
  return new TimeWithZone(timestampTime(toLocalTime(instant, zone)), zoneOffsetAt(instant, zone));
}
