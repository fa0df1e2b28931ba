import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import {
  addIntegers,
  checkedInterval,
  clockMicros,
  DATE,
  datetimeOverflow,
  daysFromCivil,
  daysInMonth,
  FLOAT8,
  fixedZone,
  fromLocalTime,
  INT4,
  INTERVAL,
  type Integer,
  type Interval,
  isValidDate,
  isValidTimestamp,
  joinTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsFromFloat,
  multiplyIntegers,
  namedTimeZone,
  readOffset,
  roundHalfEven,
  sessionTimeZone,
  TEXT,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  type TimeZone,
  twoDigits,
  UNIX_EPOCH_SECONDS,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { dateAtTime, dateAtTimeWithZone } from './operators.js';

/** A negative year is BC. */
function makeDate(signedYear: number, month: number, day: number): number {
  const year = signedYear < 0 ? signedYear + 1 : signedYear;
  const exists = signedYear !== 0 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  const date = daysFromCivil(year, month, day);
  if (exists && isValidDate(date)) return date;
  throw datetimeOverflow(
    `${exists ? 'date' : 'date field value'} out of range: ${year}-${twoDigits(month)}-${twoDigits(day)}`,
  );
}

function makeTime(hour: number, minute: number, seconds: number): number {
  const micros = roundHalfEven(seconds * MICROS_PER_SECOND);
  const time = clockMicros(hour, minute, micros);
  if (
    hour >= 0 &&
    minute >= 0 &&
    minute < 60 &&
    micros >= 0 &&
    micros <= MICROS_PER_MINUTE &&
    time <= MICROS_PER_DAY
  )
    return time;
  throw datetimeOverflow(`time field value out of range: ${hour}:${twoDigits(minute)}:${twoDigits(seconds)}`);
}

function makeTimestamp(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  seconds: number,
): Integer {
  const timestamp = joinTimestamp(makeDate(year, month, day), makeTime(hour, minute, seconds));
  if (!isValidTimestamp(timestamp)) throw datetimeOverflow('timestamp out of range');
  return timestamp;
}

function makeInterval(
  years: number,
  months: number,
  weeks: number,
  days: number,
  hours: number,
  minutes: number,
  seconds: number,
): Interval {
  const wholeMinutes = multiplyIntegers(hours * 60 + minutes, MICROS_PER_MINUTE);
  const micros = addIntegers(wholeMinutes, microsFromFloat(roundHalfEven(seconds * MICROS_PER_SECOND)));
  return checkedInterval(years * 12 + months, weeks * 7 + days, micros);
}

/** Here, unlike in `AT TIME ZONE`, a bare offset counts east of UTC. */
function zoneOrOffset(name: string): TimeZone {
  if (/^\d/.test(name)) {
    throw new SqlError(
      SqlState.invalidParameterValue,
      `invalid input syntax for type numeric time zone: "${name}"`,
      {
        hint: 'Numeric time zones must have "-" or "+" as first character.',
      },
    );
  }
  if (!/^[+-]\d+(?::\d+){0,2}$/.test(name)) return namedTimeZone(name);
  try {
    return fixedZone(readOffset(name));
  } catch {
    throw invalidParameter(`numeric time zone "${name}" out of range`);
  }
}

function fromUnixSeconds(seconds: number): Integer {
  if (Number.isNaN(seconds)) throw datetimeOverflow('timestamp cannot be NaN');
  if (!Number.isFinite(seconds)) return seconds;
  const micros = roundHalfEven((seconds - UNIX_EPOCH_SECONDS) * MICROS_PER_SECOND);
  if (Number.isFinite(micros) && isValidTimestamp(microsFromFloat(micros))) return microsFromFloat(micros);
  throw datetimeOverflow(`timestamp out of range: "${Number(seconds.toPrecision(6)).toExponential()}"`);
}

const TIMESTAMP_FIELDS = [INT4, INT4, INT4, INT4, INT4, FLOAT8] as const;
const TIMESTAMP_FIELD_NAMES = ['year', 'month', 'mday', 'hour', 'min', 'sec'];
const makeInstant = { name: 'make_timestamptz', returns: TIMESTAMPTZ, volatility: 'stable' } as const;

export const constructorFunctions: readonly SqlFunction[] = [
  defineScalar({
    name: 'make_date',
    parameters: [INT4, INT4, INT4],
    parameterNames: ['year', 'month', 'day'],
    returns: DATE,
    run: makeDate,
  }),
  defineScalar({
    name: 'make_time',
    parameters: [INT4, INT4, FLOAT8],
    parameterNames: ['hour', 'min', 'sec'],
    returns: TIME,
    run: makeTime,
  }),
  defineScalar({
    name: 'make_timestamp',
    parameters: TIMESTAMP_FIELDS,
    parameterNames: TIMESTAMP_FIELD_NAMES,
    returns: TIMESTAMP,
    run: makeTimestamp,
  }),
  defineScalar({
    ...makeInstant,
    parameters: TIMESTAMP_FIELDS,
    parameterNames: TIMESTAMP_FIELD_NAMES,
    runWith: ({ context }, year, month, day, hour, minute, seconds) =>
      fromLocalTime(makeTimestamp(year, month, day, hour, minute, seconds), sessionTimeZone(context)),
  }),
  defineScalar({
    ...makeInstant,
    parameters: [...TIMESTAMP_FIELDS, TEXT],
    parameterNames: [...TIMESTAMP_FIELD_NAMES, 'timezone'],
    run: (year, month, day, hour, minute, seconds, zone) =>
      fromLocalTime(makeTimestamp(year, month, day, hour, minute, seconds), zoneOrOffset(zone)),
  }),
  defineScalar({
    name: 'make_interval',
    parameters: [INT4, ...TIMESTAMP_FIELDS],
    parameterNames: ['years', 'months', 'weeks', 'days', 'hours', 'mins', 'secs'],
    defaults: [0, 0, 0, 0, 0, 0, 0],
    returns: INTERVAL,
    run: makeInterval,
  }),
  defineScalar({ name: 'to_timestamp', parameters: [FLOAT8], returns: TIMESTAMPTZ, run: fromUnixSeconds }),
  defineScalar({ name: 'timestamp', parameters: [DATE, TIME], returns: TIMESTAMP, run: dateAtTime }),
  defineScalar({
    name: 'timestamptz',
    parameters: [DATE, TIMETZ],
    returns: TIMESTAMPTZ,
    run: dateAtTimeWithZone,
  }),
  defineScalar({
    name: 'timestamptz',
    parameters: [DATE, TIME],
    returns: TIMESTAMPTZ,
    volatility: 'stable',
    runWith: ({ context }, date, time) => fromLocalTime(dateAtTime(date, time), sessionTimeZone(context)),
  }),
];
