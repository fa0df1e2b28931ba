import { SqlError, SqlState } from '@minisql/errors';
import {
  type CivilDate,
  type ClockParts,
  civilFromDays,
  clockParts,
  dayOfWeek,
  dayOfYear,
  daysFromCivil,
  formatZoneOffset,
  type Integer,
  type Interval,
  isFiniteTimestamp,
  isoDayOfWeek,
  isoWeek,
  isoYear,
  isoYearStart,
  JULIAN_EPOCH,
  MICROS_PER_SECOND,
  MONTH_NAMES,
  type TimeZone,
  timestampDays,
  timestampSeconds,
  timestampTime,
  toLocalTime,
  WEEKDAY_NAMES,
  wholeQuotient,
} from '@minisql/types';
import { periodNumber } from '../fields.js';
import { type Pattern, type PatternName, parseTemplate, ROMAN_MONTHS } from './template.js';

/** What a template prints. An interval has no place in the calendar, and its fields may be negative. */
type Subject = Readonly<{ date: CivilDate; clock: ClockParts; days: number; place: Place | null }>;
type Place = Readonly<{ zone: TimeZone; seconds: number }>;
type Printer = (subject: Subject, pattern: Pattern) => string;

const LONGEST_NAME = 9;

function placeOf({ place }: Subject): Place {
  if (place !== null) return place;
  throw new SqlError(SqlState.invalidDatetimeFormat, 'invalid format specification for an interval value', {
    hint: 'Intervals are not tied to specific calendar dates.',
  });
}

function calendarDays(subject: Subject): number {
  placeOf(subject);
  return subject.days;
}

function offsetOf(subject: Subject): number {
  const { zone, seconds } = placeOf(subject);
  return zone.offsetAt(seconds);
}

function ordinalSuffix(value: number): string {
  const lastTwo = Math.abs(value) % 100;
  return (lastTwo >= 11 && lastTwo <= 13 ? undefined : ['th', 'st', 'nd', 'rd'][lastTwo % 10]) ?? 'th';
}

function withOrdinal(text: string, value: number, { ordinal }: Pattern): string {
  if (ordinal === null) return text;
  return text + (ordinal === 'TH' ? ordinalSuffix(value).toUpperCase() : ordinalSuffix(value));
}

function padded(value: number, width: number): string {
  return (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');
}

/** In a few patterns a minus sign takes the place of a leading zero. */
function digits(width: number, read: (subject: Subject) => number, signWithinWidth = false): Printer {
  return (subject, pattern) => {
    const value = read(subject);
    const digitCount = signWithinWidth && value < 0 ? width - 1 : width;
    return withOrdinal(padded(value, pattern.prefix === 'FM' ? 0 : digitCount), value, pattern);
  };
}

function fraction(width: number): Printer {
  return ({ clock }, pattern) => {
    const value = wholeQuotient(clock.micros % MICROS_PER_SECOND, 10 ** (6 - width));
    return withOrdinal(padded(value, value < 0 ? width - 1 : width), value, pattern);
  };
}

/** `text` is capitalized or in upper case. */
function inCaseOf({ written, name }: Pattern, text: string): string {
  if (written === name) return text.toUpperCase();
  return written[0] === name[0] ? text : text.toLowerCase();
}

function word(read: (subject: Subject) => string, width = 0): Printer {
  return (subject, pattern) => inCaseOf(pattern, read(subject)).padEnd(pattern.prefix === null ? width : 0);
}

function printedYear(subject: Subject, year = subject.date.year): number {
  return subject.place === null || year > 0 ? year : 1 - year;
}

function yearDigits(width: number, read: (subject: Subject) => number): Printer {
  return digits(width, (subject) => (width < 4 ? read(subject) % 10 ** width : read(subject)));
}

function ordinalDay({ date, days, place }: Subject): number {
  return place === null ? (date.year * 12 + date.month) * 30 + date.day : dayOfYear(days);
}

function romanMonth({ date: { year, month } }: Subject): string {
  if (month !== 0) return ROMAN_MONTHS[month > 0 ? month - 1 : month + 12];
  if (year === 0) return '';
  return year > 0 ? 'XII' : 'I';
}

const seconds = ({ clock }: Subject): number => wholeQuotient(clock.micros, MICROS_PER_SECOND);
const printedIsoYear = (subject: Subject): number => printedYear(subject, isoYear(subject.days));
const monthName = (subject: Subject): string => MONTH_NAMES[civilFromDays(calendarDays(subject)).month - 1];
const weekdayName = (subject: Subject): string => WEEKDAY_NAMES[dayOfWeek(calendarDays(subject))];
const era = (before: string, after: string): Printer =>
  word((subject) => (civilFromDays(calendarDays(subject)).year > 0 ? after : before));
const meridiem = (before: string, after: string): Printer =>
  word(({ clock }) => (clock.hours % 24 >= 12 ? after : before));
const hourOfTwelve = digits(2, ({ clock }) => clock.hours % 12 || 12);
const secondOfDay = digits(
  0,
  (subject) => subject.clock.hours * 3600 + subject.clock.minutes * 60 + seconds(subject),
);
const quarter = digits(0, ({ date }) => wholeQuotient(date.month - 1, 3) + 1);

const PRINTERS: Readonly<Record<PatternName, Printer>> = {
  HH: hourOfTwelve,
  HH12: hourOfTwelve,
  HH24: digits(2, ({ clock }) => clock.hours),
  MI: digits(2, ({ clock }) => clock.minutes),
  SS: digits(2, seconds),
  SSSS: secondOfDay,
  SSSSS: secondOfDay,
  MS: fraction(3),
  US: fraction(6),
  FF1: fraction(1),
  FF2: fraction(2),
  FF3: fraction(3),
  FF4: fraction(4),
  FF5: fraction(5),
  FF6: fraction(6),
  AM: meridiem('AM', 'PM'),
  PM: meridiem('AM', 'PM'),
  'A.M.': meridiem('A.M.', 'P.M.'),
  'P.M.': meridiem('A.M.', 'P.M.'),
  AD: era('BC', 'AD'),
  BC: era('BC', 'AD'),
  'A.D.': era('B.C.', 'A.D.'),
  'B.C.': era('B.C.', 'A.D.'),
  CC: digits(2, ({ date, place }) =>
    place === null ? wholeQuotient(date.year, 100) : periodNumber(date.year, 100),
  ),
  'Y,YYY'(subject, pattern) {
    const year = printedYear(subject);
    return withOrdinal(
      `${wholeQuotient(year, 1000)},${padded(year % 1000, year < 0 ? 2 : 3)}`,
      year,
      pattern,
    );
  },
  YYYY: yearDigits(4, printedYear),
  YYY: yearDigits(3, printedYear),
  YY: yearDigits(2, printedYear),
  Y: yearDigits(1, printedYear),
  IYYY: yearDigits(4, printedIsoYear),
  IYY: yearDigits(3, printedIsoYear),
  IY: yearDigits(2, printedIsoYear),
  I: yearDigits(1, printedIsoYear),
  Q: (subject, pattern) => (subject.date.month === 0 ? '' : quarter(subject, pattern)),
  MONTH: word(monthName, LONGEST_NAME),
  MON: word((subject) => monthName(subject).slice(0, 3)),
  MM: digits(2, ({ date }) => date.month),
  RM(subject, pattern) {
    const numeral = inCaseOf(pattern, romanMonth(subject));
    return numeral === '' || pattern.prefix === 'FM' ? numeral : numeral.padEnd(4);
  },
  WW: digits(2, (subject) => wholeQuotient(ordinalDay(subject) - 1, 7) + 1, true),
  IW: digits(2, ({ days }) => isoWeek(days)),
  W: digits(0, ({ date }) => wholeQuotient(date.day - 1, 7) + 1),
  DAY: word(weekdayName, LONGEST_NAME),
  DY: word((subject) => weekdayName(subject).slice(0, 3)),
  DDD: digits(3, ordinalDay, true),
  IDDD: digits(3, ({ days }) => days - isoYearStart(isoYear(days)) + 1),
  DD: digits(2, ({ date }) => date.day, true),
  D: digits(0, (subject) => dayOfWeek(calendarDays(subject)) + 1),
  ID: digits(0, (subject) => isoDayOfWeek(calendarDays(subject))),
  J: digits(0, ({ days }) => days + JULIAN_EPOCH),
  TZ: word((subject) => placeOf(subject).zone.abbreviationAt(placeOf(subject).seconds)),
  TZH: (subject) => formatZoneOffset(offsetOf(subject)).split(':')[0],
  TZM: (subject) => formatZoneOffset(offsetOf(subject), true).split(':')[1],
  OF(subject, { prefix }) {
    const offset = formatZoneOffset(offsetOf(subject)).split(':', 2).join(':');
    return prefix === 'FM' ? offset.replace(/^([+-])0/, '$1') : offset;
  },
  FX: () => '',
};

function print(subject: Subject, template: string): string | null {
  if (template === '') return null;
  let text = '';
  for (const item of parseTemplate(template))
    text += item.kind === 'pattern' ? PRINTERS[item.name](subject, item) : item.character;
  return text;
}

export function printTimestamp(instant: Integer, template: string, zone: TimeZone): string | null {
  if (!isFiniteTimestamp(instant)) return null;
  const local = toLocalTime(instant, zone);
  const days = timestampDays(local);
  const place = { zone, seconds: timestampSeconds(instant) };
  return print({ date: civilFromDays(days), clock: clockParts(timestampTime(local)), days, place }, template);
}

export function printInterval(span: Interval, template: string): string | null {
  const date = { year: wholeQuotient(span.months, 12), month: span.months % 12, day: span.days };
  const days = daysFromCivil(date.year, date.month, date.day);
  return print({ date, clock: clockParts(span.micros), days, place: null }, template);
}
