import { SqlError, SqlState } from '@minisql/errors';
import type { SqlType, ValueContext } from '../sql-type.js';
import type { Integer } from '../value.js';
import { packIntegers, unpackIntegers } from './binary.js';
import { MICROS_PER_SECOND, SECONDS_PER_DAY } from './calendar.js';
import { sessionDateStyle } from './date-style.js';
import { readDatetime } from './input/datetime.js';
import {
  checkTimestamp,
  datetimeOverflow,
  isFiniteTimestamp,
  isValidTimestamp,
  joinTimestamp,
  timestampFromEpochMillis,
  timestampToEpochMillis,
} from './instants.js';
import { formatInstant, formatTimestamp } from './output/datetime.js';
import { precisionRules } from './precision.js';
import { roundMicros } from './spans.js';
import { sessionTimeZone } from './zones/lookup.js';
import { offsetForLocalTime } from './zones/time-zone.js';

const BINARY_INFINITY = 2n ** 63n - 1n;
const BINARY_MINUS_INFINITY = -(2n ** 63n);

function parseTimestamp(text: string, context: ValueContext, hasZone: boolean): Integer {
  const { days, micros, zone } = readDatetime(
    text,
    hasZone ? 'timestamp with time zone' : 'timestamp',
    context,
  );
  if (!Number.isFinite(days)) return days;
  const localSeconds = days * SECONDS_PER_DAY + Math.floor(micros / MICROS_PER_SECOND);
  const offset = hasZone ? offsetForLocalTime(zone ?? sessionTimeZone(context), localSeconds) : 0;
  const timestamp = joinTimestamp(days, micros - offset * MICROS_PER_SECOND);
  if (!isValidTimestamp(timestamp)) throw datetimeOverflow(`timestamp out of range: "${text}"`);
  return timestamp;
}

function roundTimestamp(timestamp: Integer, precision: number): Integer {
  return isFiniteTimestamp(timestamp) ? roundMicros(timestamp, precision) : timestamp;
}

/** A `Date` is read as UTC. */
export function timestampFromJs(parameter: unknown): Integer | undefined {
  if (parameter === Infinity || parameter === -Infinity) return parameter;
  if (!(parameter instanceof Date)) return undefined;
  if (Number.isNaN(parameter.getTime()))
    throw new SqlError(SqlState.invalidDatetimeFormat, 'parameter is an invalid Date');
  return checkTimestamp(timestampFromEpochMillis(parameter.getTime()));
}

const common = {
  category: 'D',
  size: 8,
  layout: 'float64',
  ordering: 'native',
  contextual: true,
  toJs: (value) => (isFiniteTimestamp(value) ? new Date(timestampToEpochMillis(value)) : value),
  fromJs: timestampFromJs,
  toBinary(value) {
    if (isFiniteTimestamp(value)) return packIntegers([8], [value]);
    return packIntegers([8], [value > 0 ? BINARY_INFINITY : BINARY_MINUS_INFINITY]);
  },
  fromBinary(bytes) {
    const [value] = unpackIntegers([8], bytes, 'timestamp');
    if (value === BINARY_INFINITY) return Infinity;
    return value === BINARY_MINUS_INFINITY ? -Infinity : checkTimestamp(value);
  },
} satisfies Partial<SqlType<Integer>>;

export const TIMESTAMP: SqlType<Integer> = {
  ...common,
  oid: 1114,
  arrayOid: 1115,
  name: 'timestamp',
  displayName: 'timestamp without time zone',
  modifier: precisionRules('timestamp', 'without', roundTimestamp),
  parse: (text, context) => parseTimestamp(text, context, false),
  format: (value, context) => formatTimestamp(value, sessionDateStyle(context)),
};

export const TIMESTAMPTZ: SqlType<Integer> = {
  ...common,
  oid: 1184,
  arrayOid: 1185,
  name: 'timestamptz',
  displayName: 'timestamp with time zone',
  preferred: true,
  modifier: precisionRules('timestamp', 'with', roundTimestamp),
  parse: (text, context) => parseTimestamp(text, context, true),
  format: (value, context) => formatInstant(value, sessionDateStyle(context), sessionTimeZone(context)),
};
