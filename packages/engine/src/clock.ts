import { addIntegers, type Integer, timestampFromEpochMillis } from '@minisql/types';

const LAST_MICROSECOND = 999;

/** The time as a timestamptz. */
export type Clock = () => Integer;

/**
 * JavaScript tells the time in milliseconds, in which hundreds of transactions can run. Counting them in the
 * microseconds keeps rows in their order under `ORDER BY created_at`.
 */
export function systemClock(): Clock {
  let millis = 0;
  let start: Integer = 0;
  let ticks = 0;
  return () => {
    const now = Date.now();
    if (now !== millis) {
      millis = now;
      start = timestampFromEpochMillis(now);
      ticks = 0;
    } else if (ticks < LAST_MICROSECOND) ticks++;
    return addIntegers(start, ticks);
  };
}

export function clockOf(tellTime: () => Date | number): Clock {
  return () => timestampFromEpochMillis(Math.floor(Number(tellTime())));
}
