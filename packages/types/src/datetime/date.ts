import type { SqlType } from '../sql-type.js';
import { packIntegers, unpackIntegers } from './binary.js';
import { timestampToDate } from './conversions.js';
import { sessionDateStyle } from './date-style.js';
import { readDatetime } from './input/datetime.js';
import { datetimeOverflow, isFiniteDate, isValidDate } from './instants.js';
import { formatDate } from './output/datetime.js';
import { timestampFromJs } from './timestamp.js';

export const DATE: SqlType<number> = {
  oid: 1082,
  arrayOid: 1182,
  name: 'date',
  displayName: 'date',
  category: 'D',
  size: 4,
  layout: 'int32',
  ordering: 'native',
  contextual: true,
  parse(text, context) {
    const { days } = readDatetime(text, 'date', context);
    if (!Number.isFinite(days)) return timestampToDate(days);
    if (!isValidDate(days)) throw datetimeOverflow(`date out of range: "${text}"`);
    return days;
  },
  format: (value, context) => formatDate(value, sessionDateStyle(context)),
  toJs: (value, context) => DATE.format(value, context),
  fromJs(parameter) {
    const timestamp = timestampFromJs(parameter);
    return timestamp === undefined ? undefined : timestampToDate(timestamp);
  },
  toBinary: (value) => packIntegers([4], [value]),
  fromBinary(bytes) {
    const date = Number(unpackIntegers([4], bytes, 'date')[0]);
    if (isFiniteDate(date) && !isValidDate(date)) throw datetimeOverflow('date out of range');
    return date;
  },
};
