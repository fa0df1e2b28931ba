/** `to_date` and `to_timestamp`: from scanned fields to a value. What is left out is 1 January 1 BC. */

import { SqlError, SqlState } from '@minisql/errors';
import {
  clockMicros,
  datetimeOverflow,
  daysFromCivil,
  daysInMonth,
  expectInRange,
  fixedZone,
  fromLocalTime,
  type Integer,
  isoYearStart,
  isValidDate,
  JULIAN_EPOCH,
  joinTimestamp,
  MICROS_PER_SECOND,
  reportingFaults,
  roundMicros,
  type TimeZone,
} from '@minisql/types';
import { invalidFormat, type ScannedFields, scanFields } from './scan.js';
import { parseTemplate } from './template.js';

function isBetween(value: number, least: number, greatest: number): boolean {
  return value >= least && value <= greatest;
}

function resolveYear({ values, yearDigits = 0 }: ScannedFields): number {
  const { year = 0, century = 0, isBeforeChrist } = values;
  const sign = isBeforeChrist ? -1 : 1;
  if (century === 0 || (year !== 0 && yearDigits > 2))
    return year * sign < 0 ? year * sign + 1 : year * sign + 0;
  const lastYear = century * sign * 100;
  if (year === 0) return lastYear > 0 ? lastYear - 99 : lastYear + 1;
  const yearOfCentury = year % 100 || 100;
  return lastYear > 0 ? lastYear - 100 + yearOfCentury : lastYear + 101 - yearOfCentury;
}

function resolveDays(fields: ScannedFields): number {
  const { values, calendar } = fields;
  const { month = 0, week, weekOfMonth, weekday, julianDay } = values;
  if (julianDay) return julianDay - JULIAN_EPOCH;
  const year = resolveYear(fields);
  if (week && calendar === 'iso')
    return isoYearStart(year) + (week - 1) * 7 + (weekday ? (weekday + 5) % 7 : 0);
  let day = weekOfMonth ? (weekOfMonth - 1) * 7 + 1 : values.day || 1;
  const dayOfYear = week ? (week - 1) * 7 + 1 : values.dayOfYear;
  let resolvedMonth = month || 1;
  if (dayOfYear && (month <= 1 || day <= 1)) {
    if (year === 0 && !values.isBeforeChrist)
      throw invalidFormat('cannot calculate day of year without year information');
    if (calendar === 'iso') return isoYearStart(year) + dayOfYear - 1;
    let impliedMonth = 1;
    let impliedDay = dayOfYear;
    while (impliedMonth <= 12 && impliedDay > daysInMonth(year, impliedMonth))
      impliedDay -= daysInMonth(year, impliedMonth++);
    if (month <= 1) resolvedMonth = impliedMonth;
    if (day <= 1) day = impliedDay;
  }
  // A month's length is known only with its year; without one, a day too many runs into the next month.
  const lastDay =
    (values.year || values.century) && (month || dayOfYear) ? daysInMonth(year, resolvedMonth) : 31;
  expectInRange(isBetween(resolvedMonth, 1, 12) && isBetween(day, 1, lastDay));
  return daysFromCivil(year, resolvedMonth, day);
}

function resolveTime({ values, isTwelveHour }: ScannedFields): number {
  const { secondOfDay = 0, millis = 0, micros = 0 } = values;
  let hour = values.hour || Math.trunc(secondOfDay / 3600);
  const minute = values.minute || Math.trunc((secondOfDay % 3600) / 60);
  const second = values.second || secondOfDay % 60;
  if (isTwelveHour) {
    if (!isBetween(hour, 1, 12)) {
      throw new SqlError(SqlState.invalidDatetimeFormat, `hour "${hour}" is invalid for the 12-hour clock`, {
        hint: 'Use the 24-hour clock, or give an hour between 1 and 12.',
      });
    }
    hour = (hour % 12) + (values.isAfternoon ? 12 : 0);
  }
  const fraction = millis * 1000 + micros;
  expectInRange(isBetween(hour, 0, 23) && isBetween(minute, 0, 59) && isBetween(second, 0, 59));
  expectInRange(isBetween(fraction, 0, MICROS_PER_SECOND - 1));
  return clockMicros(hour, minute, second * MICROS_PER_SECOND + fraction);
}

function resolveZone({
  values: { offsetHours = 0, offsetMinutes = 0 },
  offsetSign,
}: ScannedFields): TimeZone | null {
  if (offsetSign === undefined) return null;
  expectInRange(isBetween(offsetHours, 0, 15) && isBetween(offsetMinutes, 0, 59), 'offset');
  return fixedZone(offsetSign * (offsetHours * 3600 + offsetMinutes * 60));
}

function resolve(
  fields: ScannedFields,
  text: string,
): Readonly<{ time: number; days: number; zone: TimeZone | null }> {
  return reportingFaults('timestamp', text, () => ({
    time: resolveTime(fields),
    days: resolveDays(fields),
    zone: resolveZone(fields),
  }));
}

/** The parts that the template has fields for. The offset is in seconds east of UTC. */
export type DatetimeParts = Readonly<{ days: number | null; time: number | null; offset: number | null }>;

const TIME_PATTERN = /^(?:HH.*|MI|SS+|MS|US|FF\d|[AP]\.?M\.?)$/;

export function readPartsByTemplate(text: string, template: string): DatetimeParts {
  const { days, time, zone } = resolve(scanFields(text, template, true), text);
  const names = parseTemplate(template).flatMap((item) => (item.kind === 'pattern' ? item.name : []));
  const isDated = names.some((name) => !TIME_PATTERN.test(name) && !/^(?:TZ|FX)/.test(name));
  if (isDated && !isValidDate(days)) throw datetimeOverflow(`date out of range: "${text}"`);
  const isTimed = names.some((name) => TIME_PATTERN.test(name));
  return { days: isDated ? days : null, time: isTimed ? time : null, offset: zone?.fixedOffset ?? null };
}

export function readDateByTemplate(text: string, template: string): number {
  const { days } = resolve(scanFields(text, template), text);
  if (!isValidDate(days)) throw datetimeOverflow(`date out of range: "${text}"`);
  return days;
}

export function readTimestampByTemplate(text: string, template: string, sessionZone: TimeZone): Integer {
  const fields = scanFields(text, template);
  const { days, time, zone } = resolve(fields, text);
  return roundMicros(fromLocalTime(joinTimestamp(days, time), zone ?? sessionZone), fields.precision ?? 6);
}
