/** The fields of a date and time as they are found, and the rules that say which field a number is. */
import {
  type CivilDate,
  civilFromDays,
  clockMicros,
  daysFromCivil,
  daysInMonth,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
} from '../calendar.js';
import type { DateOrder } from '../date-style.js';
import { type ClockParts, clockParts } from '../spans.js';
import type { TimeZone } from '../zones/time-zone.js';
import { expectInRange, expectSyntax } from './faults.js';
import { findKeyword } from './keywords.js';
import { fractionMicros } from './tokens.js';

export const Field = {
  year: 1,
  month: 2,
  day: 4,
  date: 7,
  hour: 8,
  minute: 16,
  second: 32,
  time: 56,
  zone: 64,
  dayOfYear: 128,
  weekday: 256,
  meridiem: 512,
  era: 1024,
  special: 2048,
  summer: 4096,
} as const;

export function readField(digits: string): number {
  const value = Number(digits);
  expectInRange(value < 2 ** 31);
  return value;
}

export class Draft {
  year = 0;
  month = 0;
  day = 0;
  hour = 0;
  minute = 0;
  /** Includes the seconds. */
  micros = 0;
  zone: TimeZone | null = null;
  isBeforeChrist = false;
  meridiem: string | null = null;
  private seen = 0;
  private dayOfYear = 0;
  private hasShortYear = false;
  private hasMonthName = false;
  private isYearFinal = false;

  constructor(private readonly order: DateOrder) {}

  hasAll(fields: number): boolean {
    return (this.seen & fields) === fields;
  }

  hasAny(fields: number): boolean {
    return (this.seen & fields) !== 0;
  }

  /** No field may be given twice. */
  claim(fields: number): void {
    expectSyntax(!this.hasAny(fields));
    this.seen |= fields;
  }

  set(field: 'year' | 'month' | 'day' | 'hour' | 'minute', value: number): void {
    this.claim(Field[field]);
    this[field] = value;
  }

  setZone(zone: TimeZone): void {
    this.claim(Field.zone);
    this.zone = zone;
  }

  setDays(days: number): void {
    this.setDate(civilFromDays(days));
    this.isYearFinal = true;
  }

  setTime(micros: number): void {
    this.setClock(clockParts(micros));
  }

  setClock({ hours, minutes, micros }: ClockParts): void {
    this.set('hour', hours);
    this.set('minute', minutes);
    this.claim(Field.second);
    this.micros = micros;
  }

  /** In `8 January`, the number that was taken for the month turns out to be the day. */
  setMonthName(month: number): void {
    const wasDay = this.hasAny(Field.month) && !this.hasMonthName && !this.hasAny(Field.day);
    if (wasDay && this.month >= 1 && this.month <= 31) this.set('day', this.month);
    else this.claim(Field.month);
    this.month = month;
    this.hasMonthName = true;
  }

  /** `1999-01-08`, `8/Jan/99` or `1999.008`. */
  addDate(text: string): void {
    const parts = text.match(/\d+|[a-z]+/g) ?? [];
    const hadMonthName = this.hasMonthName;
    this.hasMonthName = false;
    for (const word of parts.filter((part) => part >= 'a')) {
      const keyword = findKeyword(word);
      expectSyntax(keyword?.kind === 'month');
      this.set('month', keyword.month);
      this.hasMonthName = true;
    }
    for (const digits of parts.filter((part) => part < 'a')) this.addNumber(digits);
    this.hasMonthName = hadMonthName;
    expectSyntax((this.seen & ~(Field.dayOfYear | Field.zone)) === Field.date);
  }

  /** Digits without separators: `19990108`, `990108`, `040506.789` or `0405`. */
  addPacked(text: string, mayBeDate: boolean): void {
    const [digits] = text.split('.');
    const part = (start: number, end?: number): number => Number(digits.slice(start, end));
    expectSyntax(/^\d+$/.test(digits));
    if (mayBeDate && digits === text && !this.hasAll(Field.date) && digits.length >= 6) {
      this.setDate({ year: readField(digits.slice(0, -4)), month: part(-4, -2), day: part(-2) });
      this.hasShortYear = digits.length === 6;
      return;
    }
    expectSyntax(digits.length === 4 || digits.length === 6);
    const micros = part(4) * MICROS_PER_SECOND + fractionMicros(text.slice(digits.length));
    this.setClock({ hours: part(0, 2), minutes: part(2, 4), micros });
  }

  /** A lone number, whose meaning depends on its length, on what came before it and on DateStyle. */
  addNumber(text: string): void {
    const [digits] = text.split('.');
    expectSyntax(digits !== '');
    const value = readField(digits);
    const known = this.seen & Field.date;
    if (known === Field.date || (digits !== text && digits.length > 2)) {
      this.addPacked(text, false);
      return;
    }
    if (digits !== text) this.micros = fractionMicros(text.slice(digits.length));
    if (text.length === 3 && known === Field.year && value >= 1 && value <= 366) {
      this.claim(Field.dayOfYear | Field.month | Field.day);
      this.dayOfYear = value;
    } else if (
      known === (Field.year | Field.month) &&
      this.hasMonthName &&
      text.length >= 3 &&
      this.hasShortYear
    ) {
      this.set('day', this.year);
      this.year = value;
      this.hasShortYear = false;
    } else {
      const field = this.nextDateField(known, text.length >= 3);
      this.set(field, value);
      if (field === 'year') this.hasShortYear = text.length <= 2;
    }
  }

  /** Checks the fields of the date that were given, and gives the date if all were. */
  finishDate(): number | null {
    const year = this.hasAny(Field.year) ? this.finalYear() : 0;
    if (this.hasAny(Field.dayOfYear)) return daysFromCivil(year, 1, this.dayOfYear);
    if (this.hasAny(Field.month)) expectInRange(this.month >= 1 && this.month <= 12, 'order');
    if (this.hasAny(Field.day)) expectInRange(this.day >= 1 && this.day <= 31, 'order');
    if (!this.hasAll(Field.date)) return null;
    expectInRange(this.day <= daysInMonth(year, this.month));
    return daysFromCivil(year, this.month, this.day);
  }

  finishTime(): number {
    if (this.meridiem === null) return clockMicros(this.hour, this.minute, this.micros);
    expectInRange(this.hour <= 12);
    return clockMicros((this.hour % 12) + (this.meridiem === 'pm' ? 12 : 0), this.minute, this.micros);
  }

  checkClock(): void {
    expectInRange(
      this.minute < 60 && this.micros <= 61 * MICROS_PER_SECOND && this.finishTime() <= MICROS_PER_DAY,
    );
  }

  private setDate({ year, month, day }: CivilDate): void {
    this.set('year', year);
    this.set('month', month);
    this.set('day', day);
  }

  private nextDateField(known: number, isLong: boolean): 'year' | 'month' | 'day' {
    const looksLikeYear = isLong || this.order === 'YMD';
    switch (known) {
      case 0:
        if (looksLikeYear) return 'year';
        return this.order === 'DMY' ? 'day' : 'month';
      case Field.month:
        return this.hasMonthName && looksLikeYear ? 'year' : 'day';
      case Field.year | Field.month:
        return 'day';
      case Field.month | Field.day:
        return 'year';
      default:
        return 'month';
    }
  }

  private finalYear(): number {
    if (this.isYearFinal) return this.year;
    if (this.hasShortYear && !this.isBeforeChrist) return this.year + (this.year < 70 ? 2000 : 1900);
    expectInRange(this.year > 0);
    return this.isBeforeChrist ? 1 - this.year : this.year;
  }
}
