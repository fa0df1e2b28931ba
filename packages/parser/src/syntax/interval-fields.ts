const MONTH = 1 << 1;
const YEAR = 1 << 2;
const DAY = 1 << 3;
const HOUR = 1 << 10;
const MINUTE = 1 << 11;
export const SECOND = 1 << 12;
export const ALL_FIELDS = 0x7fff;

/** PostgreSQL's mask for each range of fields. A phrase comes before those that it starts with. */
export const INTERVAL_FIELDS = {
  'year to month': YEAR | MONTH,
  'day to hour': DAY | HOUR,
  'day to minute': DAY | HOUR | MINUTE,
  'day to second': DAY | HOUR | MINUTE | SECOND,
  'hour to minute': HOUR | MINUTE,
  'hour to second': HOUR | MINUTE | SECOND,
  'minute to second': MINUTE | SECOND,
  year: YEAR,
  month: MONTH,
  day: DAY,
  hour: HOUR,
  minute: MINUTE,
  second: SECOND,
} as const;

export const INTERVAL_PHRASES = Object.keys(INTERVAL_FIELDS) as (keyof typeof INTERVAL_FIELDS)[];
