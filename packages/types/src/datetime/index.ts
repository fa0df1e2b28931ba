import type { SqlType } from '../sql-type.js';
import { DATE } from './date.js';
import { INTERVAL } from './interval.js';
import { TIME, TIMETZ } from './time.js';
import { TIMESTAMP, TIMESTAMPTZ } from './timestamp.js';

export * from './calendar.js';
export { datetimeCasts } from './casts.js';
export * from './conversions.js';
export { canonicalDateStyle } from './date-style.js';
export { expectInRange, reportingFaults } from './input/faults.js';
export { readOffset } from './input/tokens.js';
export * from './instants.js';
export { dateToJson, timestampToJson, timestamptzToJson } from './output/datetime.js';
export * from './spans.js';
export * from './units.js';
export { namedTimeZone, sessionTimeZone } from './zones/lookup.js';
export { canonicalTimeZone } from './zones/setting.js';
export { fixedZone, formatZoneOffset, type TimeZone, UTC } from './zones/time-zone.js';
export { DATE, INTERVAL, TIME, TIMESTAMP, TIMESTAMPTZ, TIMETZ };

export const datetimeTypes: readonly SqlType[] = [DATE, TIME, TIMETZ, TIMESTAMP, TIMESTAMPTZ, INTERVAL];
