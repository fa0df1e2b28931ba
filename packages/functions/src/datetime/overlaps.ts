/** `(start, end) OVERLAPS (start, end)`. A period includes its start but not its end, unless they are equal. */
import {
  BOOLEAN,
  compareValues,
  type Datum,
  INTERVAL,
  type Integer,
  Interval,
  type SqlType,
  TIME,
  TIMETZ,
  type Value,
  type ValueContext,
} from '@minisql/types';
import { defineScalar, type SqlFunction, type Volatility } from '../definition.js';
import { addInterval, addToTime } from './timestamp-arithmetic.js';
import { TIMESTAMP_KINDS } from './timestamp-kinds.js';

type Period = Readonly<{ start: Datum; end: Value }>;
type Advance = (start: Datum, length: Interval, context: ValueContext) => Datum;

/** The ends may come in either order, and a lone one counts as the start. */
function periodBetween(first: Value, second: Value): Period | null {
  if (first === null) return second === null ? null : { start: second, end: null };
  if (second !== null && compareValues(first, second) > 0) return { start: second, end: first };
  return { start: first, end: second };
}

function overlaps(left: Period | null, right: Period | null): boolean | null {
  if (left === null || right === null) return null;
  const order = compareValues(left.start, right.start);
  if (order === 0) return left.end === null || right.end === null ? null : true;
  const [earlier, later] = order < 0 ? [left, right] : [right, left];
  if (earlier.end === null) return null;
  if (compareValues(later.start, earlier.end) < 0) return true;
  return later.end === null ? null : false;
}

/** Given a way to advance, either period may have a length in place of its end. */
function overloads(type: SqlType, advance?: Advance, volatilityWithLength?: Volatility): SqlFunction[] {
  const period = (start: Value, end: Value, context: ValueContext): Period | null => {
    if (advance === undefined || !(end instanceof Interval)) return periodBetween(start, end);
    return start === null ? null : periodBetween(start, advance(start, end, context));
  };
  const endTypes: readonly SqlType[] = advance === undefined ? [type] : [type, INTERVAL];
  return endTypes.flatMap((leftType) =>
    endTypes.map((rightType) =>
      defineScalar({
        name: 'overlaps',
        parameters: [type, leftType, type, rightType],
        returns: BOOLEAN,
        strict: false,
        volatility: leftType === type && rightType === type ? 'immutable' : volatilityWithLength,
        runWith: ({ context }, leftStart, leftEnd, rightStart, rightEnd) =>
          overlaps(period(leftStart, leftEnd, context), period(rightStart, rightEnd, context)),
      }),
    ),
  );
}

export const overlapsFunctions: readonly SqlFunction[] = [
  ...overloads(TIMETZ),
  ...overloads(TIME, (start, length) => addToTime(start as number, length, 1), 'immutable'),
  ...TIMESTAMP_KINDS.flatMap(({ type, zone, volatility }) =>
    overloads(
      type,
      (start, length, context) => addInterval(start as Integer, length, zone(context)),
      volatility,
    ),
  ),
];
