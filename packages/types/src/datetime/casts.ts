import { notSupported } from '@minisql/errors';
import { type Cast, type CastContext, defineCast, type SqlType, type ValueContext } from '../sql-type.js';
import { type Datum, Interval, TimeWithZone } from '../value.js';
import {
  dateToTimestamp,
  fromLocalTime,
  instantToTimeWithZone,
  timestampToDate,
  timestampToTime,
  toLocalTime,
} from './conversions.js';
import { DATE } from './date.js';
import { checkTimestamp, joinTimestamp, timestampDays, timestampSeconds, timestampTime } from './instants.js';
import { INTERVAL } from './interval.js';
import { TIME, TIMETZ } from './time.js';
import { TIMESTAMP, TIMESTAMPTZ } from './timestamp.js';
import { sessionTimeZone } from './zones/lookup.js';
import { offsetForLocalTime, type TimeZone } from './zones/time-zone.js';

/** A cast that depends on the session's time zone. */
function zonedCast<From extends Datum, To extends Datum>(
  source: SqlType<From>,
  target: SqlType<To>,
  context: CastContext,
  convert: (value: From, zone: TimeZone, session: ValueContext) => To | null,
): Cast {
  return defineCast({
    source,
    target,
    context,
    contextual: true,
    convert: (value, session) => present(convert(value, sessionTimeZone(session), session)),
  });
}

/** PostgreSQL gives null for the time of an infinite timestamp, but here a cast never gives null. */
function present<T>(value: T | null): T {
  if (value === null) throw notSupported('taking the time of day of an infinite timestamp');
  return value;
}

/** Gives a time the offset that it has today. */
function attachOffset(micros: number, zone: TimeZone, session: ValueContext): TimeWithZone {
  const today = timestampDays(toLocalTime(session.transactionTime, zone));
  return new TimeWithZone(micros, offsetForLocalTime(zone, timestampSeconds(joinTimestamp(today, micros))));
}

export const datetimeCasts: readonly Cast[] = [
  defineCast({ source: DATE, target: TIMESTAMP, context: 'implicit', convert: dateToTimestamp }),
  defineCast({
    source: TIME,
    target: INTERVAL,
    context: 'implicit',
    convert: (time) => new Interval(0, 0, time),
  }),
  defineCast({ source: TIMETZ, target: TIME, context: 'assignment', convert: (time) => time.micros }),
  defineCast({ source: TIMESTAMP, target: DATE, context: 'assignment', convert: timestampToDate }),
  defineCast({
    source: TIMESTAMP,
    target: TIME,
    context: 'assignment',
    convert: (local) => present(timestampToTime(local)),
  }),
  defineCast({
    source: INTERVAL,
    target: TIME,
    context: 'assignment',
    convert: (span) => timestampTime(span.micros),
  }),
  zonedCast(DATE, TIMESTAMPTZ, 'implicit', (date, zone) => fromLocalTime(dateToTimestamp(date), zone)),
  zonedCast(TIME, TIMETZ, 'implicit', attachOffset),
  zonedCast(TIMESTAMP, TIMESTAMPTZ, 'implicit', fromLocalTime),
  zonedCast(TIMESTAMPTZ, DATE, 'assignment', (instant, zone) => timestampToDate(toLocalTime(instant, zone))),
  zonedCast(TIMESTAMPTZ, TIME, 'assignment', (instant, zone) => timestampToTime(toLocalTime(instant, zone))),
  zonedCast(TIMESTAMPTZ, TIMESTAMP, 'assignment', (instant, zone) =>
    checkTimestamp(toLocalTime(instant, zone)),
  ),
  zonedCast(TIMESTAMPTZ, TIMETZ, 'assignment', instantToTimeWithZone),
];
