/** The proleptic Gregorian calendar. Days count from 2000-01-01, and years are astronomical: 0 is 1 BC. */

export type CivilDate = Readonly<{ year: number; month: number; day: number }>;

export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60_000_000;
export const MICROS_PER_HOUR = 3_600_000_000;
export const MICROS_PER_DAY = 86_400_000_000;
export const SECONDS_PER_DAY = 86_400;
/** From 1970-01-01 to 2000-01-01. */
export const UNIX_EPOCH_DAYS = 10_957;
export const UNIX_EPOCH_SECONDS = UNIX_EPOCH_DAYS * SECONDS_PER_DAY;
/** The Julian day of 2000-01-01. */
export const JULIAN_EPOCH = 2_451_545;
/** The calendar, weekdays included, repeats every 400 years. */
export const DAYS_PER_CYCLE = 146_097;
const DAYS_BEFORE_MARCH_2000 = 60;

export const MONTH_NAMES: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAY_NAMES: readonly string[] =
  'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export function floorModulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

/** Rounds toward zero, and never gives -0. */
export function wholeQuotient(value: number, divisor: number): number {
  return Math.trunc(value / divisor) + 0;
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Years are taken to begin in March, which puts the leap day last and makes month lengths regular. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const years = year - (month <= 2 ? 2001 : 2000);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const dayOfYear = Math.floor((153 * (month <= 2 ? month + 9 : month - 3) + 2) / 5) + day - 1;
  return years * 365 + leapDays + dayOfYear + DAYS_BEFORE_MARCH_2000;
}

export function civilFromDays(days: number): CivilDate {
  const cycle = Math.floor((days - DAYS_BEFORE_MARCH_2000) / DAYS_PER_CYCLE);
  const dayOfCycle = (days - DAYS_BEFORE_MARCH_2000 - cycle * DAYS_PER_CYCLE) | 0;
  const century = ((4 * dayOfCycle + 3) / DAYS_PER_CYCLE) | 0;
  const dayOfCentury = dayOfCycle - century * 36_524;
  const yearOfCentury = ((4 * dayOfCentury + 3) / 1461) | 0;
  const dayOfYear = dayOfCentury - ((yearOfCentury * 1461) >> 2);
  const monthFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const isNextYear = monthFromMarch >= 10;
  return {
    year: (cycle * 400 + century * 100 + yearOfCentury + (isNextYear ? 2001 : 2000)) | 0,
    month: isNextYear ? monthFromMarch - 9 : monthFromMarch + 3,
    day: dayOfYear - (((153 * monthFromMarch + 2) / 5) | 0) + 1,
  };
}

/** Sunday is 0. */
export function dayOfWeek(days: number): number {
  return floorModulo(days + 6, 7);
}

/** Monday is 1 and Sunday 7. */
export function isoDayOfWeek(days: number): number {
  return dayOfWeek(days) || 7;
}

export function dayOfYear(days: number): number {
  return days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;
}

/** An ISO week belongs to the year of its Thursday. */
export function isoYear(days: number): number {
  return civilFromDays(days + 4 - isoDayOfWeek(days)).year;
}

export function isoWeek(days: number): number {
  return Math.floor((dayOfYear(days + 4 - isoDayOfWeek(days)) + 6) / 7);
}

/** The Monday on which an ISO year begins. */
export function isoYearStart(year: number): number {
  const fourth = daysFromCivil(year, 1, 4);
  return fourth + 1 - isoDayOfWeek(fourth);
}

export function clockMicros(hour: number, minute: number, micros: number): number {
  return hour * MICROS_PER_HOUR + minute * MICROS_PER_MINUTE + micros;
}

export function twoDigits(value: number): string {
  return value >= 0 && value < 10 ? `0${value}` : `${value}`;
}
