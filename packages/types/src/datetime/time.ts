import { SqlError, SqlState } from '@minisql/errors';
import type { SqlType } from '../sql-type.js';
import { type Integer, TimeWithZone } from '../value.js';
import { packIntegers, unpackIntegers } from './binary.js';
import { MICROS_PER_DAY } from './calendar.js';
import { readTime } from './input/datetime.js';
import { datetimeOverflow } from './instants.js';
import { formatClock } from './output/datetime.js';
import { precisionRules } from './precision.js';
import { roundMicros } from './spans.js';
import { formatZoneOffset } from './zones/time-zone.js';

const OFFSET_LIMIT = 16 * 3600;

function checkTime(micros: Integer): number {
  if (micros < 0 || micros > MICROS_PER_DAY) throw datetimeOverflow('time out of range');
  return Number(micros);
}

function roundTime(micros: number, precision: number): number {
  return Number(roundMicros(micros, precision));
}

function formatTimeWithZone(value: TimeWithZone): string {
  return formatClock(value.micros) + formatZoneOffset(value.offset);
}

export const TIME: SqlType<number> = {
  oid: 1083,
  arrayOid: 1183,
  name: 'time',
  displayName: 'time without time zone',
  category: 'D',
  size: 8,
  layout: 'float64',
  ordering: 'native',
  contextual: true,
  modifier: precisionRules('time', 'without', roundTime),
  parse: (text, context) => readTime(text, 'time', context).micros,
  format: formatClock,
  toJs: formatClock,
  toBinary: (value) => packIntegers([8], [value]),
  fromBinary: (bytes) => checkTime(unpackIntegers([8], bytes, 'time')[0]),
};

export const TIMETZ: SqlType<TimeWithZone> = {
  oid: 1266,
  arrayOid: 1270,
  name: 'timetz',
  displayName: 'time with time zone',
  category: 'D',
  size: 12,
  layout: 'object',
  ordering: 'general',
  contextual: true,
  modifier: precisionRules(
    'time',
    'with',
    (value, precision) => new TimeWithZone(roundTime(value.micros, precision), value.offset),
  ),
  parse: (text, context) => readTime(text, 'time with time zone', context),
  format: formatTimeWithZone,
  toJs: formatTimeWithZone,
  // On the wire the offset counts west of UTC.
  toBinary: (value) => packIntegers([8, 4], [value.micros, -value.offset]),
  fromBinary(bytes) {
    const [micros, west] = unpackIntegers([8, 4], bytes, 'time with time zone');
    if (Math.abs(Number(west)) >= OFFSET_LIMIT) {
      throw new SqlError(SqlState.invalidTimeZoneDisplacementValue, 'time zone displacement out of range');
    }
    return new TimeWithZone(checkTime(micros), 0 - Number(west));
  },
};
