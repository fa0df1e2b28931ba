import {
  addIntegers,
  checkTimestamp,
  DATE,
  DATE_INFINITY,
  DATE_MINUS_INFINITY,
  type Datum,
  dateToTimestamp,
  datetimeOverflow,
  FIRST_DATE,
  FLOAT8,
  INT4,
  INTERVAL,
  type Integer,
  Interval,
  isFiniteDate,
  isValidDate,
  LAST_DATE,
  MICROS_PER_SECOND,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  TimeWithZone,
  UTC,
} from '@minisql/types';
import { defineScalar, type ScalarFunction, type SqlFunction } from '../definition.js';
import {
  addIntervals,
  divideInterval,
  multiplyInterval,
  negateInterval,
  subtractIntervals,
} from './interval-arithmetic.js';
import { addInterval, addToTime, subtractInterval, subtractTimestamps } from './timestamp-arithmetic.js';
import { defineInZone, TIMESTAMP_KINDS } from './timestamp-kinds.js';

type Inline = (left: string, right: string, fallback: string) => string;

function binary<Left extends Datum, Right extends Datum, Result extends Datum>(
  name: string,
  parameters: readonly [SqlType<Left>, SqlType<Right>],
  returns: SqlType<Result>,
  run: (left: Left, right: Right) => Result,
  inline?: Inline,
): ScalarFunction {
  const entry: ScalarFunction = { kind: 'scalar', name, parameters, returns, run, neverNull: true };
  return inline === undefined
    ? entry
    : { ...entry, inline: ([left, right], fallback) => inline(left, right, fallback) };
}

/** An operator that takes its operands in either order. */
function commutative<Left extends Datum, Right extends Datum, Result extends Datum>(
  name: string,
  [left, right]: readonly [SqlType<Left>, SqlType<Right>],
  returns: SqlType<Result>,
  run: (left: Left, right: Right) => Result,
  inline?: Inline,
): ScalarFunction[] {
  const swapped: Inline | undefined =
    inline && ((first, second, fallback) => inline(second, first, fallback));
  return [
    binary(name, [left, right], returns, run, inline),
    binary(name, [right, left], returns, (first, second) => run(second, first), swapped),
  ];
}

function addDays(date: number, days: number): number {
  if (!isFiniteDate(date)) return date;
  if (!isValidDate(date + days)) throw datetimeOverflow('date out of range');
  return date + days;
}

function subtractDates(left: number, right: number): number {
  if (!isFiniteDate(left) || !isFiniteDate(right)) throw datetimeOverflow('cannot subtract infinite dates');
  return left - right;
}

function finiteDateCode(date: string): string {
  return `${date} !== ${DATE_INFINITY} && ${date} !== ${DATE_MINUS_INFINITY}`;
}

function inlineDayShift(sign: '+' | '-'): Inline {
  return (date, days, fallback) => {
    const result = `${date} ${sign} ${days}`;
    const isInRange = `${result} >= ${FIRST_DATE} && ${result} <= ${LAST_DATE}`;
    return `(${finiteDateCode(date)} && ${isInRange} ? ${result} : ${fallback})`;
  };
}

const inlineDateDifference: Inline = (left, right, fallback) =>
  `(${finiteDateCode(left)} && ${finiteDateCode(right)} ? ${left} - ${right} : ${fallback})`;

export function dateAtTime(date: number, micros: number): Integer {
  const midnight = dateToTimestamp(date);
  return isFiniteDate(date) ? checkTimestamp(addIntegers(midnight, micros)) : midnight;
}

export function dateAtTimeWithZone(date: number, time: TimeWithZone): Integer {
  return dateAtTime(date, time.micros - time.offset * MICROS_PER_SECOND);
}

function addToTimeWithZone(time: TimeWithZone, span: Interval, sign: 1 | -1): TimeWithZone {
  return new TimeWithZone(addToTime(time.micros, span, sign), time.offset);
}

export const datetimeOperators: readonly SqlFunction[] = [
  ...commutative('+', [DATE, INT4], DATE, addDays, inlineDayShift('+')),
  binary('-', [DATE, INT4], DATE, (date, days) => addDays(date, -days), inlineDayShift('-')),
  binary('-', [DATE, DATE], INT4, subtractDates, inlineDateDifference),
  ...commutative('+', [DATE, INTERVAL], TIMESTAMP, (date, span) =>
    addInterval(dateToTimestamp(date), span, UTC),
  ),
  binary('-', [DATE, INTERVAL], TIMESTAMP, (date, span) =>
    subtractInterval(dateToTimestamp(date), span, UTC),
  ),
  ...commutative('+', [DATE, TIME], TIMESTAMP, dateAtTime),
  ...commutative('+', [DATE, TIMETZ], TIMESTAMPTZ, dateAtTimeWithZone),

  ...commutative('+', [TIME, INTERVAL], TIME, (time, span) => addToTime(time, span, 1)),
  binary('-', [TIME, INTERVAL], TIME, (time, span) => addToTime(time, span, -1)),
  binary('-', [TIME, TIME], INTERVAL, (left, right) => new Interval(0, 0, left - right)),
  ...commutative('+', [TIMETZ, INTERVAL], TIMETZ, (time, span) => addToTimeWithZone(time, span, 1)),
  binary('-', [TIMETZ, INTERVAL], TIMETZ, (time, span) => addToTimeWithZone(time, span, -1)),

  ...TIMESTAMP_KINDS.flatMap((kind) => [
    defineInZone(kind, '+', [kind.type, INTERVAL], kind.type, addInterval),
    defineInZone(kind, '+', [INTERVAL, kind.type], kind.type, (span, start, zone) =>
      addInterval(start, span, zone),
    ),
    defineInZone(kind, '-', [kind.type, INTERVAL], kind.type, subtractInterval),
    binary('-', [kind.type, kind.type], INTERVAL, subtractTimestamps),
  ]),

  defineScalar({
    name: '-',
    parameters: [INTERVAL],
    returns: INTERVAL,
    neverNull: true,
    run: negateInterval,
  }),
  binary('+', [INTERVAL, INTERVAL], INTERVAL, addIntervals),
  binary('-', [INTERVAL, INTERVAL], INTERVAL, subtractIntervals),
  ...commutative('*', [INTERVAL, FLOAT8], INTERVAL, multiplyInterval),
  binary('/', [INTERVAL, FLOAT8], INTERVAL, divideInterval),
];
