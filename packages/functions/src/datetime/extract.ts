/** `extract`, which gives an exact numeric, and `date_part`, which gives a float. */
import {
  addIntegers,
  addNumerics,
  civilFromDays,
  DATE,
  type Datum,
  dateToTimestamp,
  dayOfWeek,
  dayOfYear,
  divideNumerics,
  FLOAT8,
  INTERVAL,
  type Integer,
  type Interval,
  isFiniteDate,
  isFiniteTimestamp,
  isoDayOfWeek,
  isoWeek,
  isoYear,
  JULIAN_EPOCH,
  joinTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsQuotient,
  microsRemainder,
  NUMERIC,
  Numeric,
  SECONDS_PER_DAY,
  type SqlType,
  TEXT,
  TIME,
  TIMETZ,
  type TimeWithZone,
  type TimeZone,
  timestampDays,
  timestampTime,
  toLocalTime,
  UNIX_EPOCH_DAYS,
  UTC,
  wholeQuotient,
  zoneOffsetAt,
} from '@minisql/types';
import type { SqlFunction } from '../definition.js';
import { type Field, fieldLookup, periodNumber, signedYear } from './fields.js';
import { defineInZone, LOCAL, TIMESTAMP_KINDS, type TimestampKind } from './timestamp-kinds.js';

type ByField<Entry> = Partial<Record<Field, Entry>>;

interface Extractor<T> {
  exact(value: T, zone: TimeZone): Numeric | null;
  float(value: T, zone: TimeZone): number | null;
}

const CALENDAR_FIELDS: ByField<(days: number) => number> = {
  day: (days) => civilFromDays(days).day,
  month: (days) => civilFromDays(days).month,
  quarter: (days) => Math.ceil(civilFromDays(days).month / 3),
  year: (days) => signedYear(civilFromDays(days).year),
  decade: (days) => Math.floor(civilFromDays(days).year / 10),
  century: (days) => periodNumber(civilFromDays(days).year, 100),
  millennium: (days) => periodNumber(civilFromDays(days).year, 1000),
  week: isoWeek,
  dow: dayOfWeek,
  isodow: isoDayOfWeek,
  doy: dayOfYear,
  isoyear: (days) => signedYear(isoYear(days)),
  julian: (days) => days + JULIAN_EPOCH,
  epoch: (days) => (days + UNIX_EPOCH_DAYS) * SECONDS_PER_DAY,
};

const OFFSET_FIELDS: ByField<(offset: number) => number> = {
  timezone: (offset) => offset,
  timezone_hour: (offset) => wholeQuotient(offset, 3600),
  timezone_minute: (offset) => wholeQuotient(offset % 3600, 60),
};

const SPAN_FIELDS: ByField<(span: Interval) => number> = {
  day: ({ days }) => days,
  month: ({ months }) => (months % 12) + 0,
  quarter: ({ months }) => wholeQuotient(months % 12, 3) + 1,
  year: ({ months }) => wholeQuotient(months, 12),
  decade: ({ months }) => wholeQuotient(months, 120),
  century: ({ months }) => wholeQuotient(months, 1200),
  millennium: ({ months }) => wholeQuotient(months, 12_000),
};

const SECOND_SCALES: ByField<number> = { second: 6, millisecond: 3, microsecond: 0 };

/** Of an infinite value these are infinite, and the fields that go round are null. */
const GROWING_FIELDS: readonly Field[] = [
  'year',
  'decade',
  'century',
  'millennium',
  'isoyear',
  'julian',
  'epoch',
];

function scaled<T>(scale: number, digits: (value: T, zone: TimeZone) => Integer): Extractor<T> {
  const divisor = 10 ** scale;
  return {
    exact: (value, zone) => new Numeric(digits(value, zone), scale),
    float: (value, zone) => Number(digits(value, zone)) / divisor,
  };
}

function clockExtractor<T>(
  field: Field,
  micros: (value: T, zone: TimeZone) => Integer,
): Extractor<T> | undefined {
  if (field === 'hour')
    return scaled(0, (value, zone) => microsQuotient(micros(value, zone), MICROS_PER_HOUR));
  if (field === 'minute') {
    return scaled(0, (value, zone) =>
      wholeQuotient(microsRemainder(micros(value, zone), MICROS_PER_HOUR), MICROS_PER_MINUTE),
    );
  }
  const scale = SECOND_SCALES[field];
  if (scale === undefined) return undefined;
  // Whole seconds and their fraction are scaled apart, so that the float rounds as PostgreSQL's does.
  const unit = 10 ** scale;
  const seconds = (value: T, zone: TimeZone): number =>
    microsRemainder(micros(value, zone), MICROS_PER_MINUTE);
  return {
    exact: (value, zone) => new Numeric(seconds(value, zone), scale),
    float: (value, zone) => splitQuotient(seconds(value, zone), unit),
  };
}

function splitQuotient(micros: number, unit: number): number {
  const fraction = micros % MICROS_PER_SECOND;
  return (micros - fraction) / unit + fraction / unit;
}

function allowingInfinity<T extends Integer>(
  field: Field,
  isFiniteValue: (value: T) => boolean,
  finite: Extractor<T> | undefined,
): Extractor<T> | undefined {
  if (finite === undefined) return undefined;
  const grows = GROWING_FIELDS.includes(field);
  const limit = (value: T): number => (value > 0 ? Infinity : -Infinity);
  return {
    exact(value, zone) {
      if (isFiniteValue(value)) return finite.exact(value, zone);
      return grows ? new Numeric(limit(value), 0) : null;
    },
    float(value, zone) {
      if (isFiniteValue(value)) return finite.float(value, zone);
      return grows ? limit(value) : null;
    },
  };
}

const localDays = (instant: Integer, zone: TimeZone): number => timestampDays(toLocalTime(instant, zone));
const localTime = (instant: Integer, zone: TimeZone): number => timestampTime(toLocalTime(instant, zone));

const JULIAN_DATE: Extractor<Integer> = {
  exact(instant, zone) {
    const fraction = divideNumerics(new Numeric(localTime(instant, zone), 0), new Numeric(MICROS_PER_DAY, 0));
    return addNumerics(new Numeric(localDays(instant, zone) + JULIAN_EPOCH, 0), fraction);
  },
  float: (instant, zone) =>
    localDays(instant, zone) + JULIAN_EPOCH + localTime(instant, zone) / MICROS_PER_DAY,
};

function timestampExtractor(field: Field, kind: TimestampKind): Extractor<Integer> | undefined {
  if (field === 'julian') return JULIAN_DATE;
  if (field === 'epoch')
    return scaled(6, (instant) => addIntegers(instant, UNIX_EPOCH_DAYS * MICROS_PER_DAY));
  const fromDays = CALENDAR_FIELDS[field];
  if (fromDays !== undefined) return scaled(0, (instant, zone) => fromDays(localDays(instant, zone)));
  const fromOffset = OFFSET_FIELDS[field];
  if (fromOffset === undefined || kind === LOCAL) return clockExtractor(field, localTime);
  return scaled(0, (instant, zone) => fromOffset(zoneOffsetAt(instant, zone)));
}

function dateExtractor(field: Field): Extractor<number> | undefined {
  const fromDays = CALENDAR_FIELDS[field];
  return allowingInfinity(field, isFiniteDate, fromDays && scaled(0, fromDays));
}

function timeExtractor(field: Field): Extractor<number> | undefined {
  const micros = (time: number): number => time;
  return field === 'epoch' ? scaled(6, micros) : clockExtractor(field, micros);
}

function timeWithZoneExtractor(field: Field): Extractor<TimeWithZone> | undefined {
  if (field === 'epoch') return scaled(6, (time) => time.micros - time.offset * MICROS_PER_SECOND);
  const fromOffset = OFFSET_FIELDS[field];
  return fromOffset
    ? scaled(0, (time) => fromOffset(time.offset))
    : clockExtractor(field, (time) => time.micros);
}

/** Here a year has 365.25 days, and the remaining months 30 each. */
function intervalEpochMicros({ months, days, micros }: Interval): Integer {
  const allDays = wholeQuotient(months, 12) * 365.25 + (months % 12) * 30 + days;
  return addIntegers(joinTimestamp(Math.trunc(allDays), (allDays % 1) * MICROS_PER_DAY), micros);
}

function intervalExtractor(field: Field): Extractor<Interval> | undefined {
  if (field === 'epoch') return scaled(6, intervalEpochMicros);
  const fromSpan = SPAN_FIELDS[field];
  return fromSpan ? scaled(0, fromSpan) : clockExtractor(field, (span) => span.micros);
}

function extraction<T extends Datum>(
  type: SqlType<T>,
  lookUp: (name: string) => Extractor<T>,
  kind = LOCAL,
): [exact: SqlFunction, float: SqlFunction] {
  return [
    defineInZone(kind, 'extract', [TEXT, type], NUMERIC, (name, value, zone) =>
      lookUp(name).exact(value, zone),
    ),
    defineInZone(kind, 'date_part', [TEXT, type], FLOAT8, (name, value, zone) =>
      lookUp(name).float(value, zone),
    ),
  ];
}

function timestampLookup(kind: TimestampKind): (name: string) => Extractor<Integer> {
  return fieldLookup(kind.type, (field) =>
    allowingInfinity(field, isFiniteTimestamp, timestampExtractor(field, kind)),
  );
}

const localField = timestampLookup(LOCAL);
const [extractFromDate] = extraction(DATE, fieldLookup(DATE, dateExtractor));

export const extractFunctions: readonly SqlFunction[] = [
  extractFromDate,
  // Unlike `extract`, this reads a date as its midnight.
  defineInZone(LOCAL, 'date_part', [TEXT, DATE], FLOAT8, (name, date) =>
    localField(name).float(dateToTimestamp(date), UTC),
  ),
  ...extraction(TIME, fieldLookup(TIME, timeExtractor)),
  ...extraction(TIMETZ, fieldLookup(TIMETZ, timeWithZoneExtractor)),
  ...extraction(INTERVAL, fieldLookup(INTERVAL, intervalExtractor)),
  ...TIMESTAMP_KINDS.flatMap((kind) => extraction(kind.type, timestampLookup(kind), kind)),
];
