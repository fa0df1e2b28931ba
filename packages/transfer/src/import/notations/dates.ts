import type { DateOrder } from '../options.js';
import { CLOCK, type Notation, type Reading } from './notation.js';

type DateParts = readonly [year: string, month: string, day: string];

const ZONE = String.raw`Z|UTC|GMT|[+-]\d\d(?::?\d\d)?`;
const ISO_DATE = String.raw`[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const PLAIN_BY_WIDTH = [ISO_DATE, `${ISO_DATE}(?:[T ]${CLOCK})?`, `${ISO_DATE}(?:[T ]${CLOCK}(?:${ZONE})?)?`];

const MOST_REMEMBERED_DAYS = 50_000;
const LONGEST_DATE = 64;
const DATE_AND_TIME = new RegExp(`^(.+?)(?:(?:T|,? +(?:at )?)(${CLOCK}) ?(${ZONE})?)?$`);
const YEAR_FIRST = /^(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?|年(\d\d?)月(\d\d?)日)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?:de )?(\p{L}+)\.?,?[-/ ]?(?:de )?(\d{4}|\d\d)$/u;
const NAME_THEN_DAY = /^(\p{L}+)\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4})$/u;

const MONTH_LANGUAGES = ['en-US', 'en-GB', 'de', 'fr', 'es', 'it', 'pt', 'nl'];
let monthNumbers: Map<string, string> | null = null;

function monthNumber(name: string): string {
  if (monthNumbers === null) {
    monthNumbers = new Map();
    for (const language of MONTH_LANGUAGES) {
      for (const length of ['long', 'short'] as const) {
        const format = new Intl.DateTimeFormat(language, { month: length, timeZone: 'UTC' });
        for (let month = 1; month <= 12; month++) {
          const spelling = format.format(Date.UTC(2000, month - 1));
          monthNumbers.set(spelling.toLowerCase().replace('.', ''), String(month));
        }
      }
    }
  }
  return monthNumbers.get(name.toLowerCase()) ?? '0';
}

function partsWithMonthName(text: string): DateParts | null {
  const date = text.replace(WEEKDAY, '');
  const dayFirst = DAY_THEN_NAME.exec(date);
  if (dayFirst !== null) return [dayFirst[3], monthNumber(dayFirst[2]), dayFirst[1]];
  const nameFirst = NAME_THEN_DAY.exec(date);
  return nameFirst === null ? null : [nameFirst[3], monthNumber(nameFirst[1]), nameFirst[2]];
}

function dateParts(text: string, order: DateOrder, isStated: boolean): DateParts | null {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst !== null) return [yearFirst[1], yearFirst[3] ?? yearFirst[5], yearFirst[4] ?? yearFirst[6]];
  const match = YEAR_LAST.exec(text);
  if (match === null) return partsWithMonthName(text);
  const [, first, separator, second, third] = match;
  // Without a word from the user, 1.2.10 is a version and 20-45-77 a code.
  if (!isStated && third.length === 2 && separator !== '/' && text.length < 8) return null;
  if (order === 'ymd') return first.length === 2 && third.length === 2 ? [first, second, third] : null;
  return order === 'dmy' ? [third, second, first] : [third, first, second];
}

/** A day that its month lacks passes, so that the database names the bad row. */
function isoDate([year, month, day]: DateParts): string | null {
  if (Number(month) < 1 || Number(month) > 12 || Number(day) < 1 || Number(day) > 31) return null;
  // Two digits are a year from 1970 to 2069, as in PostgreSQL.
  const century = year.length === 2 ? (Number(year) < 70 ? '20' : '19') : '';
  return `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
}

const DESCRIPTIONS = { dmy: 'the day first', mdy: 'the month first', ymd: 'the year first' };

/** `isStated` says that the user gave the order. */
export function dateNotation(order: DateOrder, isStated: boolean): Notation {
  function readAnew(text: string): Reading | null {
    const match =
      text.length > LONGEST_DATE ? null : DATE_AND_TIME.exec(text.replace(/[\u00a0\u202f]/g, ' '));
    if (match === null) return null;
    const [, dateText, time, zone] = match;
    const parts = dateParts(dateText, order, isStated);
    const date = parts === null ? null : isoDate(parts);
    if (date === null) return null;
    if (time === undefined) return { value: date, width: 0 };
    return zone === undefined
      ? { value: `${date} ${time}`, width: 1 }
      : { value: `${date} ${time} ${zone}`, width: 2 };
  }

  // Days recur from row to row. Moments do not.
  const days = new Map<string, Reading>();
  function read(text: string): Reading | null {
    const known = days.get(text);
    if (known !== undefined) return known;
    const reading = readAnew(text);
    if (reading?.width === 0 && days.size < MOST_REMEMBERED_DAYS) days.set(text, reading);
    return reading;
  }

  return {
    family: 'date',
    choice: { flag: `--date-order ${order}`, description: DESCRIPTIONS[order] },
    types: ['date', 'timestamp', 'timestamptz'],
    read,
    plain: (width) => PLAIN_BY_WIDTH[width],
  };
}
