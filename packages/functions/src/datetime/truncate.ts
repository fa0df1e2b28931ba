import { SqlError, SqlState } from '@minisql/errors';
import {
  addIntegers,
  checkedInterval,
  checkTimestamp,
  civilFromDays,
  datetimeOverflow,
  daysFromCivil,
  findTimeUnit,
  fromLocalTime,
  INTERVAL,
  type Integer,
  Interval,
  intervalSpan,
  isFiniteTimestamp,
  isoDayOfWeek,
  joinTimestamp,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  namedTimeZone,
  subtractIntegers,
  TEXT,
  TIMESTAMPTZ,
  type TimeZone,
  timestampDays,
  timestampTime,
  toInteger,
  toLocalTime,
  truncateMicros,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { type Field, fieldLookup } from './fields.js';
import { defineInZone, TIMESTAMP_KINDS, type TimestampKind, ZONED } from './timestamp-kinds.js';

type Truncation = (instant: Integer, zone: TimeZone) => Integer;

const UNIT_MICROS: Partial<Record<Field, number>> = {
  microsecond: 1,
  millisecond: 1000,
  second: MICROS_PER_SECOND,
  minute: MICROS_PER_MINUTE,
  hour: MICROS_PER_HOUR,
};
const UNIT_MONTHS: Partial<Record<Field, number>> = {
  month: 1,
  quarter: 3,
  year: 12,
  decade: 120,
  century: 1200,
  millennium: 12_000,
};

function periodStart(days: number, years: number, firstYear: number): number {
  return daysFromCivil(Math.floor((civilFromDays(days).year - firstYear) / years) * years + firstYear, 1, 1);
}

const FIRST_DAYS: Partial<Record<Field, (days: number) => number>> = {
  day: (days) => days,
  week: (days) => days + 1 - isoDayOfWeek(days),
  month: (days) => days + 1 - civilFromDays(days).day,
  quarter(days) {
    const { year, month } = civilFromDays(days);
    return daysFromCivil(year, month - ((month - 1) % 3), 1);
  },
  year: (days) => periodStart(days, 1, 0),
  decade: (days) => periodStart(days, 10, 0),
  century: (days) => periodStart(days, 100, 1),
  millennium: (days) => periodStart(days, 1000, 1),
};

/** Within a day the instant keeps its offset; the start of a day or more takes the offset it had. */
function truncation(field: Field): Truncation | undefined {
  const unit = UNIT_MICROS[field];
  if (unit !== undefined) {
    return (instant, zone) => {
      const time = timestampTime(toLocalTime(instant, zone));
      return addIntegers(instant, Math.floor(time / unit) * unit - time);
    };
  }
  const firstDay = FIRST_DAYS[field];
  if (firstDay === undefined) return undefined;
  return (instant, zone) =>
    fromLocalTime(joinTimestamp(firstDay(timestampDays(toLocalTime(instant, zone))), 0), zone);
}

function timestampTruncator({
  type,
}: TimestampKind): (name: string, instant: Integer, zone: TimeZone) => Integer {
  const lookUp = fieldLookup(type, truncation, findTimeUnit);
  return (name, instant, zone) => (isFiniteTimestamp(instant) ? lookUp(name)(instant, zone) : instant);
}

function intervalTruncation(field: Field): ((span: Interval) => Interval) | undefined {
  const microsUnit = UNIT_MICROS[field];
  const monthsUnit = UNIT_MONTHS[field];
  if (microsUnit !== undefined)
    return ({ months, days, micros }) => new Interval(months, days, truncateMicros(micros, microsUnit));
  if (monthsUnit !== undefined) return ({ months }) => new Interval(months - (months % monthsUnit), 0, 0);
  return field === 'day' ? ({ months, days }) => new Interval(months, days, 0) : undefined;
}

function remainder(dividend: Integer, divisor: Integer): Integer {
  if (typeof dividend === 'number' && typeof divisor === 'number') return dividend % divisor;
  return toInteger(BigInt(dividend) % BigInt(divisor));
}

function dateBin(stride: Interval, source: Integer, origin: Integer): Integer {
  if (!isFiniteTimestamp(source)) return source;
  if (!isFiniteTimestamp(origin)) throw datetimeOverflow('origin out of range');
  if (stride.months !== 0) {
    throw new SqlError(
      SqlState.featureNotSupported,
      'timestamps cannot be binned into intervals containing months or years',
    );
  }
  const width = checkedInterval(0, 0, intervalSpan(stride)).micros;
  if (width <= 0) throw datetimeOverflow('stride must be greater than zero');
  const excess = remainder(checkedInterval(0, 0, subtractIntegers(source, origin)).micros, width);
  return checkTimestamp(subtractIntegers(source, excess < 0 ? addIntegers(excess, width) : excess));
}

const truncateInstant = timestampTruncator(ZONED);
const intervalTruncator = fieldLookup(INTERVAL, intervalTruncation, findTimeUnit);

export const truncateFunctions: readonly SqlFunction[] = [
  ...TIMESTAMP_KINDS.flatMap((kind) => [
    defineInZone(kind, 'date_trunc', [TEXT, kind.type], kind.type, timestampTruncator(kind)),
    defineScalar({
      name: 'date_bin',
      parameters: [INTERVAL, kind.type, kind.type],
      returns: kind.type,
      run: dateBin,
    }),
  ]),
  defineScalar({
    name: 'date_trunc',
    parameters: [TEXT, TIMESTAMPTZ, TEXT],
    returns: TIMESTAMPTZ,
    volatility: 'stable',
    run: (name, instant, zone) => truncateInstant(name, instant, namedTimeZone(zone)),
  }),
  defineScalar({
    name: 'date_trunc',
    parameters: [TEXT, INTERVAL],
    returns: INTERVAL,
    run: (name, span) => intervalTruncator(name)(span),
  }),
];
