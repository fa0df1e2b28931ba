/** A timestamp without time zone behaves as an instant in UTC, so most functions serve both types. */
import {
  type Datum,
  type Integer,
  type SqlType,
  sessionTimeZone,
  TIMESTAMP,
  TIMESTAMPTZ,
  type TimeZone,
  UTC,
  type ValueContext,
} from '@minisql/types';
import { defineScalar, type ScalarFunction, type Volatility } from '../definition.js';

export type TimestampKind = Readonly<{
  type: SqlType<Integer>;
  volatility: Volatility;
  zone(context: ValueContext): TimeZone;
}>;

export const LOCAL: TimestampKind = { type: TIMESTAMP, volatility: 'immutable', zone: () => UTC };
export const ZONED: TimestampKind = { type: TIMESTAMPTZ, volatility: 'stable', zone: sessionTimeZone };
export const TIMESTAMP_KINDS: readonly TimestampKind[] = [LOCAL, ZONED];

/** A function of two arguments and the kind's zone. */
export function defineInZone<Left extends Datum, Right extends Datum, Result extends Datum>(
  { volatility, zone }: TimestampKind,
  name: string,
  parameters: readonly [SqlType<Left>, SqlType<Right>],
  returns: SqlType<Result>,
  run: (left: Left, right: Right, zone: TimeZone) => Result | null,
): ScalarFunction {
  const signature = {
    name,
    parameters: parameters as readonly [SqlType, SqlType],
    returns: returns as SqlType,
    volatility,
  };
  return volatility === 'immutable'
    ? defineScalar({ ...signature, run: (left, right) => run(left as Left, right as Right, UTC) })
    : defineScalar({
        ...signature,
        runWith: ({ context }, left, right) => run(left as Left, right as Right, zone(context)),
      });
}
