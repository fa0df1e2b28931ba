import type { ValueContext } from '../../sql-type.js';
import type { Integer } from '../../value.js';
import {
  civilFromDays,
  dayOfWeek,
  MICROS_PER_SECOND,
  MONTH_NAMES,
  twoDigits,
  WEEKDAY_NAMES,
} from '../calendar.js';
import { toLocalTime, zoneOffsetAt } from '../conversions.js';
import type { DateStyle } from '../date-style.js';
import {
  isFiniteDate,
  isFiniteTimestamp,
  timestampDays,
  timestampSeconds,
  timestampTime,
} from '../instants.js';
import { clockParts } from '../spans.js';
import { sessionTimeZone } from '../zones/lookup.js';
import { formatZoneOffset, type TimeZone } from '../zones/time-zone.js';

const ISO: DateStyle = { output: 'ISO', order: 'YMD' };

function infinity(value: Integer): string {
  return value > 0 ? 'infinity' : '-infinity';
}

function yearDigits(year: number): string {
  return year >= 1000 ? `${year}` : String(year > 0 ? year : 1 - year).padStart(4, '0');
}

/** 0001-01-01. */
const FIRST_DAY_AD = -730_119;

function era(days: number): string {
  return days < FIRST_DAY_AD ? ' BC' : '';
}

/** The size of `micros` as seconds, without trailing zeros. */
export function formatSeconds(micros: number, width = 1): string {
  const size = Math.abs(micros);
  const seconds = Math.floor(size / MICROS_PER_SECOND);
  const whole = width === 2 ? twoDigits(seconds) : `${seconds}`;
  let fraction = size - seconds * MICROS_PER_SECOND;
  if (fraction === 0) return whole;
  let digits = 6;
  for (; fraction % 10 === 0; digits--) fraction /= 10;
  return `${whole}.${String(fraction).padStart(digits, '0')}`;
}

/** The size of `time` as `hh:mm:ss.f`. */
export function formatClock(time: Integer): string {
  const { hours, minutes, micros } = clockParts(time);
  return `${twoDigits(Math.abs(hours))}:${twoDigits(Math.abs(minutes))}:${formatSeconds(micros, 2)}`;
}

function numericDate(days: number, { output, order }: DateStyle): string {
  const { year, month, day } = civilFromDays(days);
  if (output === 'ISO') return `${yearDigits(year)}-${twoDigits(month)}-${twoDigits(day)}`;
  const fields = (output === 'German' || order === 'DMY' ? [day, month] : [month, day]).map(twoDigits);
  return [...fields, yearDigits(year)].join({ German: '.', SQL: '/', Postgres: '-' }[output]);
}

export function formatDate(date: number, style: DateStyle): string {
  return isFiniteDate(date) ? numericDate(date, style) + era(date) : infinity(date);
}

function wordyDatetime(days: number, clock: string, style: DateStyle): string {
  const { year, month, day } = civilFromDays(days);
  const monthName = MONTH_NAMES[month - 1].slice(0, 3);
  const date = style.order === 'DMY' ? `${twoDigits(day)} ${monthName}` : `${monthName} ${twoDigits(day)}`;
  return `${WEEKDAY_NAMES[dayOfWeek(days)].slice(0, 3)} ${date} ${clock} ${yearDigits(year)}`;
}

export function formatTimestamp(local: Integer, style: DateStyle, zoneText = ''): string {
  if (!isFiniteTimestamp(local)) return infinity(local);
  const days = timestampDays(local);
  const clock = formatClock(timestampTime(local));
  const text =
    style.output === 'Postgres' ? wordyDatetime(days, clock, style) : `${numericDate(days, style)} ${clock}`;
  return text + zoneText + era(days);
}

export function formatInstant(instant: Integer, style: DateStyle, zone: TimeZone): string {
  if (!isFiniteTimestamp(instant)) return infinity(instant);
  const zoneText =
    style.output === 'ISO'
      ? formatZoneOffset(zoneOffsetAt(instant, zone))
      : ` ${zone.abbreviationAt(timestampSeconds(instant))}`;
  return formatTimestamp(toLocalTime(instant, zone), style, zoneText);
}

/** JSON has ISO 8601's forms, whatever DateStyle says. */
export function dateToJson(date: number): string {
  return formatDate(date, ISO);
}

export function timestampToJson(timestamp: Integer): string {
  return formatTimestamp(timestamp, ISO).replace(' ', 'T');
}

export function timestamptzToJson(instant: Integer, context: ValueContext): string {
  if (!isFiniteTimestamp(instant)) return infinity(instant);
  const zone = sessionTimeZone(context);
  const offset = formatZoneOffset(zoneOffsetAt(instant, zone), true);
  return formatTimestamp(toLocalTime(instant, zone), ISO, offset).replace(' ', 'T');
}
