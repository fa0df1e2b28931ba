/** `.datetime()`: the one kind of item that is not JSON. It becomes a string again in a result. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  compareValues,
  DATE,
  type Datum,
  dateToJson,
  defaultValueContext,
  findCast,
  fixedZone,
  formatZoneOffset,
  fromLocalTime,
  type JsonNode,
  joinTimestamp,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  TimeWithZone,
  timestampToJson,
  type ValueContext,
} from '@minisql/types';
import { type DatetimeParts, readPartsByTemplate } from '../../datetime/templates/read.js';
import { invalidFormat } from '../../datetime/templates/scan.js';

export class DatetimeItem {
  constructor(
    readonly type: SqlType,
    readonly value: Datum,
    readonly text: string,
  ) {}
}

export type PathItem = JsonNode | DatetimeItem;

export const asJson = (item: PathItem): JsonNode => (item instanceof DatetimeItem ? item.text : item);

const CLOCKS = ['HH24:MI:SS.US', 'HH24:MI:SS'].flatMap((clock) => [clock, `${clock}TZH`, `${clock}TZH:TZM`]);
const ISO_TEMPLATES = [
  'YYYY-MM-DD',
  ...['', 'YYYY-MM-DD ', 'YYYY-MM-DD"T"'].flatMap((date) => CLOCKS.map((clock) => date + clock)),
];

function itemOf({ days, time, offset }: DatetimeParts): DatetimeItem {
  if (time === null) {
    if (days === null || offset !== null)
      throw invalidFormat('datetime format is not timed, and is zoned or not dated');
    return new DatetimeItem(DATE, days, dateToJson(days));
  }
  if (days === null) {
    const [type, value] = offset === null ? [TIME, time] : [TIMETZ, new TimeWithZone(time, offset)];
    const zone = offset === null ? '' : formatZoneOffset(offset, true);
    return new DatetimeItem(type, value, TIME.format(time, defaultValueContext) + zone);
  }
  const local = joinTimestamp(days, time);
  if (offset === null) return new DatetimeItem(TIMESTAMP, local, timestampToJson(local));
  return new DatetimeItem(
    TIMESTAMPTZ,
    fromLocalTime(local, fixedZone(offset)),
    timestampToJson(local) + formatZoneOffset(offset, true),
  );
}

export function readDatetime(item: PathItem, template: string | null): DatetimeItem {
  const code = SqlState.invalidArgumentForSqlJsonDatetimeFunction;
  if (typeof item !== 'string')
    throw new SqlError(code, 'jsonpath item method .datetime() can only be applied to a string');
  if (template !== null) return itemOf(readPartsByTemplate(item, template));
  for (const candidate of ISO_TEMPLATES) {
    try {
      return itemOf(readPartsByTemplate(item, candidate));
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
    }
  }
  throw new SqlError(code, `datetime format is not recognized: "${item}"`, {
    hint: 'Use a datetime template argument to specify the input data format.',
  });
}

/** Each type converts to those after it. */
const FAMILIES: readonly (readonly SqlType[])[] = [
  [DATE, TIMESTAMP, TIMESTAMPTZ],
  [TIME, TIMETZ],
];

/** Gives null for a time beside a date. `session` is null where the time zone may not be used. */
export function compareDatetimes(
  left: DatetimeItem,
  right: DatetimeItem,
  session: ValueContext | null,
): number | null {
  const family = FAMILIES.find((types) => types.includes(left.type) && types.includes(right.type));
  if (!family) return null;
  const common = family[Math.max(family.indexOf(left.type), family.indexOf(right.type))];
  const [first, second] = [left, right].map(({ type, value }) => {
    const cast = findCast(type, common);
    if (cast?.contextual && !session) {
      throw new SqlError(
        SqlState.featureNotSupported,
        `cannot convert value from ${type.name} to ${common.name} without time zone usage`,
        {
          hint: 'Use *_tz() function for time zone support.',
        },
      );
    }
    return cast?.convert?.(value, session ?? defaultValueContext) ?? value;
  });
  return compareValues(first, second);
}
