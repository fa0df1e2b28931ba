import { invalidParameter } from '@minisql/errors';
import {
  BOOLEAN,
  DATE,
  dateToTimestamp,
  fromLocalTime,
  INTERVAL,
  type Integer,
  type Interval,
  intervalSpan,
  isFiniteDate,
  isFiniteTimestamp,
  sessionTimeZone,
  TEXT,
  TIMESTAMPTZ,
  type TimeZone,
  timestampToDate,
  toLocalTime,
} from '@minisql/types';
import type { FunctionContext } from '../context.js';
import { defineScalar, defineSet, type SqlFunction, type Volatility } from '../definition.js';
import { intervalAggregates } from './aggregates.js';
import { constructorFunctions } from './constructors.js';
import { extractFunctions } from './extract.js';
import { justifyDays, justifyHours, justifyInterval } from './interval-arithmetic.js';
import { datetimeOperators } from './operators.js';
import { overlapsFunctions } from './overlaps.js';
import { printInterval, printTimestamp } from './templates/print.js';
import { readDateByTemplate, readTimestampByTemplate } from './templates/read.js';
import { timeZoneFunctions } from './time-zones.js';
import { addInterval, age } from './timestamp-arithmetic.js';
import { defineInZone, TIMESTAMP_KINDS, type TimestampKind, ZONED } from './timestamp-kinds.js';
import { truncateFunctions } from './truncate.js';

function currentTime(
  name: string,
  volatility: Volatility,
  read: (context: FunctionContext) => Integer,
): SqlFunction {
  return defineScalar({
    name,
    parameters: [],
    returns: TIMESTAMPTZ,
    volatility,
    neverNull: true,
    runWith: ({ context }) => read(context),
  });
}

function* series(start: Integer, stop: Integer, step: Interval, zone: TimeZone): Iterable<Integer> {
  const span = intervalSpan(step);
  if (span === 0) throw invalidParameter('step size cannot equal zero');
  for (let value = start; span > 0 ? value <= stop : value >= stop; value = addInterval(value, step, zone))
    yield value;
}

function timestampFunctions(kind: TimestampKind): SqlFunction[] {
  const { type, volatility, zone } = kind;
  return [
    defineScalar({ name: 'isfinite', parameters: [type], returns: BOOLEAN, run: isFiniteTimestamp }),
    defineScalar({
      name: 'age',
      parameters: [type, type],
      returns: INTERVAL,
      runWith: ({ context }, end, start) => age(end, start, zone(context)),
    }),
    defineScalar({
      name: 'age',
      parameters: [type],
      returns: INTERVAL,
      volatility: 'stable',
      runWith({ context }, start) {
        const today = timestampToDate(toLocalTime(context.transactionTime, sessionTimeZone(context)));
        return age(fromLocalTime(dateToTimestamp(today), zone(context)), start, zone(context));
      },
    }),
    { ...defineInZone(kind, 'to_char', [type, TEXT], TEXT, printTimestamp), volatility: 'stable' },
    defineSet({
      name: 'generate_series',
      parameters: [type, type, INTERVAL],
      returns: type,
      volatility,
      rows: ({ context }, start, stop, step) => series(start, stop, step, zone(context)),
    }),
  ];
}

export const datetimeFunctions: readonly SqlFunction[] = [
  ...datetimeOperators,
  ...constructorFunctions,
  ...extractFunctions,
  ...truncateFunctions,
  ...timeZoneFunctions,
  ...overlapsFunctions,
  ...intervalAggregates,
  ...TIMESTAMP_KINDS.flatMap(timestampFunctions),
  currentTime('now', 'stable', (context) => context.transactionTime),
  currentTime('transaction_timestamp', 'stable', (context) => context.transactionTime),
  currentTime('statement_timestamp', 'stable', (context) => context.statementTime),
  currentTime('clock_timestamp', 'volatile', (context) => context.clockTime()),
  defineScalar({
    name: 'timeofday',
    parameters: [],
    returns: TEXT,
    volatility: 'volatile',
    runWith: ({ context }) =>
      printTimestamp(context.clockTime(), 'Dy Mon DD HH24:MI:SS.US YYYY TZ', sessionTimeZone(context)),
  }),
  defineScalar({ name: 'isfinite', parameters: [DATE], returns: BOOLEAN, run: isFiniteDate }),
  // PostgreSQL 15 has no infinite intervals.
  defineScalar({ name: 'isfinite', parameters: [INTERVAL], returns: BOOLEAN, run: () => true }),
  defineScalar({ name: 'justify_hours', parameters: [INTERVAL], returns: INTERVAL, run: justifyHours }),
  defineScalar({ name: 'justify_days', parameters: [INTERVAL], returns: INTERVAL, run: justifyDays }),
  defineScalar({ name: 'justify_interval', parameters: [INTERVAL], returns: INTERVAL, run: justifyInterval }),
  defineScalar({
    name: 'to_char',
    parameters: [INTERVAL, TEXT],
    returns: TEXT,
    volatility: 'stable',
    run: printInterval,
  }),
  defineScalar({
    name: 'to_date',
    parameters: [TEXT, TEXT],
    returns: DATE,
    volatility: 'stable',
    run: readDateByTemplate,
  }),
  defineInZone(ZONED, 'to_timestamp', [TEXT, TEXT], TIMESTAMPTZ, readTimestampByTemplate),
];
