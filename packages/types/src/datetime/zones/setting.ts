import { SqlError, SqlState } from '@minisql/errors';
import { MICROS_PER_SECOND, wholeQuotient } from '../calendar.js';
import { readInterval } from '../input/interval.js';
import { microsQuotient } from '../spans.js';
import { findTimeZone } from './lookup.js';
import { formatZoneOffset } from './time-zone.js';

function invalidSetting(text: string, detail?: string): SqlError {
  return new SqlError(SqlState.invalidParameterValue, `invalid value for parameter "TimeZone": "${text}"`, {
    detail,
  });
}

/** The offset that a number of hours or `INTERVAL '…'` stands for. */
function writtenOffset(text: string): number | null {
  if (/^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text)) return wholeQuotient(Number(text) * 3600, 1);
  const match = /^interval\s*'([^']*)'$/i.exec(text);
  if (match === null) return null;
  const { months, days, micros } = readInterval(match[1], 'second', false);
  if (months !== 0) throw invalidSetting(text, 'Cannot specify months in time zone interval.');
  if (days !== 0) throw invalidSetting(text, 'Cannot specify days in time zone interval.');
  return microsQuotient(micros, MICROS_PER_SECOND);
}

/** Checks the value of `SET TIME ZONE`, and gives what SHOW then prints. */
export function canonicalTimeZone(text: string): string {
  const offset = writtenOffset(text);
  const name =
    offset === null
      ? text
      : `<${formatZoneOffset(offset)}>${offset > 0 ? '-' : '+'}${formatZoneOffset(offset).slice(1)}`;
  const zone = findTimeZone(name);
  if (zone === null)
    throw invalidSetting(text, offset === null ? undefined : 'UTC timezone offset is out of range.');
  return zone.name;
}
