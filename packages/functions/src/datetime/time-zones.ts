/** `AT TIME ZONE`, whose zone is a name or an interval east of UTC. */
import { invalidParameter } from '@minisql/errors';
import {
  checkTimestamp,
  defaultValueContext,
  fixedZone,
  floorModulo,
  fromLocalTime,
  INTERVAL,
  type Integer,
  type Interval,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  microsQuotient,
  namedTimeZone,
  TEXT,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  TimeWithZone,
  type TimeZone,
  toLocalTime,
  zoneOffsetAt,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';

function intervalOffset(span: Interval): number {
  if (span.months !== 0 || span.days !== 0) {
    const text = INTERVAL.format(span, defaultValueContext);
    throw invalidParameter(`interval time zone "${text}" must not include months or days`);
  }
  return microsQuotient(span.micros, MICROS_PER_SECOND);
}

function localTimeIn(instant: Integer, zone: TimeZone): Integer {
  return checkTimestamp(toLocalTime(instant, zone));
}

function withOffset(time: TimeWithZone, offset: number): TimeWithZone {
  return new TimeWithZone(
    floorModulo(time.micros + (offset - time.offset) * MICROS_PER_SECOND, MICROS_PER_DAY),
    offset,
  );
}

const name = 'timezone';

export const timeZoneFunctions: readonly SqlFunction[] = [
  defineScalar({
    name,
    parameters: [TEXT, TIMESTAMP],
    returns: TIMESTAMPTZ,
    run: (zone, local) => fromLocalTime(local, namedTimeZone(zone)),
  }),
  defineScalar({
    name,
    parameters: [TEXT, TIMESTAMPTZ],
    returns: TIMESTAMP,
    run: (zone, instant) => localTimeIn(instant, namedTimeZone(zone)),
  }),
  defineScalar({
    name,
    parameters: [TEXT, TIMETZ],
    returns: TIMETZ,
    volatility: 'stable',
    runWith: ({ context }, zone, time) =>
      withOffset(time, zoneOffsetAt(context.transactionTime, namedTimeZone(zone))),
  }),
  defineScalar({
    name,
    parameters: [INTERVAL, TIMESTAMP],
    returns: TIMESTAMPTZ,
    run: (span, local) => fromLocalTime(local, fixedZone(intervalOffset(span))),
  }),
  defineScalar({
    name,
    parameters: [INTERVAL, TIMESTAMPTZ],
    returns: TIMESTAMP,
    run: (span, instant) => localTimeIn(instant, fixedZone(intervalOffset(span))),
  }),
  defineScalar({
    name,
    parameters: [INTERVAL, TIMETZ],
    returns: TIMETZ,
    run: (span, time) => withOffset(time, intervalOffset(span)),
  }),
];
