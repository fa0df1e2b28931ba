/**
 * Dates and timestamps as values. Within 285 years of 2000 a timestamp is a `number`, and each function
 * here then stays clear of `bigint`.
 */
import { SqlError, SqlState } from '@minisql/errors';
import { toInteger } from '../integer/arithmetic.js';
import type { Integer } from '../value.js';
import {
  floorModulo,
  JULIAN_EPOCH,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
  UNIX_EPOCH_SECONDS,
} from './calendar.js';

export const DATE_INFINITY = 2_147_483_647;
export const DATE_MINUS_INFINITY = -2_147_483_648;
/** 4714-11-24 BC. */
export const FIRST_DATE = -JULIAN_EPOCH;
/** 5874897-12-31. */
export const LAST_DATE = 2_145_031_948;
/** 294276-12-31. */
export const LAST_TIMESTAMP_DATE = 106_751_982;

const BIG_DAY = BigInt(MICROS_PER_DAY);
const FIRST_TIMESTAMP = BigInt(FIRST_DATE) * BIG_DAY;
const END_TIMESTAMP = BigInt(LAST_TIMESTAMP_DATE + 1) * BIG_DAY;

export function datetimeOverflow(message: string): SqlError {
  return new SqlError(SqlState.datetimeFieldOverflow, message);
}

export function isFiniteDate(date: number): boolean {
  return date !== DATE_INFINITY && date !== DATE_MINUS_INFINITY;
}

export function isValidDate(date: number): boolean {
  return date >= FIRST_DATE && date <= LAST_DATE;
}

export function isFiniteTimestamp(timestamp: Integer): boolean {
  return timestamp !== Infinity && timestamp !== -Infinity;
}

export function isValidTimestamp(timestamp: Integer): boolean {
  return typeof timestamp === 'number' || (timestamp >= FIRST_TIMESTAMP && timestamp < END_TIMESTAMP);
}

export function checkTimestamp(timestamp: Integer): Integer {
  if (!isValidTimestamp(timestamp)) throw datetimeOverflow('timestamp out of range');
  return timestamp;
}

/** The time of day of a finite timestamp. */
export function timestampTime(timestamp: Integer): number {
  const rest = typeof timestamp === 'number' ? timestamp : Number(timestamp % BIG_DAY);
  return floorModulo(rest, MICROS_PER_DAY);
}

/** The date of a finite timestamp. */
export function timestampDays(timestamp: Integer): number {
  if (typeof timestamp === 'number') return Math.floor(timestamp / MICROS_PER_DAY);
  return Number((timestamp - BigInt(timestampTime(timestamp))) / BIG_DAY);
}

/** Whole seconds since 2000, rounded down. */
export function timestampSeconds(timestamp: Integer): number {
  return (
    timestampDays(timestamp) * SECONDS_PER_DAY + Math.floor(timestampTime(timestamp) / MICROS_PER_SECOND)
  );
}

/** Does not check the range, since a local time may lie outside it while its instant does not. */
export function joinTimestamp(days: number, micros: number): Integer {
  const midnight = days * MICROS_PER_DAY;
  const joined = midnight + micros;
  if (Number.isSafeInteger(midnight) && Number.isSafeInteger(joined)) return joined;
  return toInteger(BigInt(days) * BIG_DAY + BigInt(micros));
}

export function timestampFromEpochMillis(millis: number): Integer {
  const whole = Math.floor(millis);
  const sinceEpoch = whole - UNIX_EPOCH_SECONDS * 1000;
  const millisPerDay = SECONDS_PER_DAY * 1000;
  const micros = floorModulo(sinceEpoch, millisPerDay) * 1000 + Math.round((millis - whole) * 1000);
  return joinTimestamp(Math.floor(sinceEpoch / millisPerDay), micros);
}

export function timestampToEpochMillis(timestamp: Integer): number {
  const midnight = timestampDays(timestamp) * SECONDS_PER_DAY + UNIX_EPOCH_SECONDS;
  return midnight * 1000 + Math.floor(timestampTime(timestamp) / 1000);
}
