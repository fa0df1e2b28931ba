/** Reads a text by a template into the fields that it names. What they add up to is decided later. */
import { SqlError, SqlState } from '@minisql/errors';
import { datetimeOverflow, MONTH_NAMES, WEEKDAY_NAMES } from '@minisql/types';
import {
  isSeparator,
  type Literal,
  type Pattern,
  type PatternName,
  parseTemplate,
  ROMAN_MONTHS,
  type TemplateItem,
} from './template.js';

type Slot =
  | 'century'
  | 'year'
  | 'quarter'
  | 'month'
  | 'week'
  | 'weekOfMonth'
  | 'dayOfYear'
  | 'day'
  | 'weekday'
  | 'julianDay'
  | 'hour'
  | 'minute'
  | 'second'
  | 'secondOfDay'
  | 'millis'
  | 'micros'
  | 'isAfternoon'
  | 'isBeforeChrist'
  | 'offsetHours'
  | 'offsetMinutes';

export interface ScannedFields {
  /** Zero counts as not given. Weekdays count from Sunday as 1. */
  readonly values: Partial<Record<Slot, number>>;
  calendar?: 'gregorian' | 'iso';
  isTwelveHour?: boolean;
  yearDigits?: number;
  /** Of the seconds, from `FF1` to `FF6`. */
  precision?: number;
  offsetSign?: number;
}

type ByPattern<Entry> = Partial<Record<PatternName, Entry>>;

const NUMBERS: ByPattern<readonly [Slot, width: number]> = {
  CC: ['century', 2],
  YYYY: ['year', 4],
  YYY: ['year', 3],
  YY: ['year', 2],
  Y: ['year', 1],
  IYYY: ['year', 4],
  IYY: ['year', 3],
  IY: ['year', 2],
  I: ['year', 1],
  Q: ['quarter', 1],
  MM: ['month', 2],
  WW: ['week', 2],
  IW: ['week', 2],
  W: ['weekOfMonth', 1],
  DDD: ['dayOfYear', 3],
  IDDD: ['dayOfYear', 3],
  DD: ['day', 2],
  D: ['weekday', 1],
  ID: ['weekday', 1],
  J: ['julianDay', 1],
  HH: ['hour', 2],
  HH12: ['hour', 2],
  HH24: ['hour', 2],
  MI: ['minute', 2],
  SS: ['second', 2],
  SSSS: ['secondOfDay', 4],
  SSSSS: ['secondOfDay', 5],
  MS: ['millis', 3],
  US: ['micros', 6],
  FF1: ['micros', 1],
  FF2: ['micros', 2],
  FF3: ['micros', 3],
  FF4: ['micros', 4],
  FF5: ['micros', 5],
  FF6: ['micros', 6],
  TZH: ['offsetHours', 2],
  TZM: ['offsetMinutes', 2],
};

const abbreviated = (names: readonly string[]): string[] => names.map((name) => name.slice(0, 3));

const WORDS: ByPattern<readonly [Slot, words: readonly string[], firstValue: number]> = {
  MONTH: ['month', MONTH_NAMES, 1],
  MON: ['month', abbreviated(MONTH_NAMES), 1],
  RM: ['month', ROMAN_MONTHS, 1],
  DAY: ['weekday', WEEKDAY_NAMES, 1],
  DY: ['weekday', abbreviated(WEEKDAY_NAMES), 1],
  AM: ['isAfternoon', ['AM', 'PM'], 0],
  PM: ['isAfternoon', ['AM', 'PM'], 0],
  'A.M.': ['isAfternoon', ['A.M.', 'P.M.'], 0],
  'P.M.': ['isAfternoon', ['A.M.', 'P.M.'], 0],
  AD: ['isBeforeChrist', ['AD', 'BC'], 0],
  BC: ['isBeforeChrist', ['AD', 'BC'], 0],
  'A.D.': ['isBeforeChrist', ['A.D.', 'B.C.'], 0],
  'B.C.': ['isBeforeChrist', ['A.D.', 'B.C.'], 0],
};

const GREGORIAN_PATTERN = /^(?:Y.*|MM|MON.*|RM|WW?|D|DDD?)$/;

export function invalidFormat(message: string, detail?: string): SqlError {
  return new SqlError(SqlState.invalidDatetimeFormat, message, { detail });
}

/** The year nearest to 2020 that ends in these digits. */
function completeYear(digits: number): number {
  if (digits < 70) return digits + 2000;
  if (digits < 100) return digits + 1900;
  if (digits < 520) return digits + 2000;
  return digits < 1000 ? digits + 1000 : digits;
}

function startsWithDigit(item: TemplateItem | undefined): boolean {
  if (item === undefined) return false;
  if (item.kind !== 'pattern') return /\d/.test(item.character);
  return item.name === 'Y,YYY' || (item.name in NUMBERS && item.name !== 'TZH');
}

class Scanner {
  readonly fields: ScannedFields = { values: {} };
  /** After `FX`, each character of the template stands for exactly one of the text. */
  private isExact = false;
  /** Spaces skipped beyond those in the template, which may stand for its literal text. */
  private surplus = 0;
  private previous = '';

  constructor(private rest: string) {}

  scan(items: readonly TemplateItem[]): void {
    for (const [index, item] of items.entries()) {
      if (this.rest === '') return;
      if (item.kind === 'pattern' && item.name === 'FX') this.isExact = true;
      else {
        if (item.kind === 'pattern' || index === 0) this.skipSpaces();
        if (item.kind !== 'pattern') this.skipLiteral(item);
        else {
          this.readPattern(item, items[index + 1]);
          this.surplus = 0;
          this.skipSpaces();
        }
      }
    }
  }

  /** As the SQL standard has it: the text must be all that the template says, and no more. */
  scanStrictly(items: readonly TemplateItem[]): void {
    this.isExact = true;
    for (const [index, item] of items.entries()) {
      if (this.rest === '') throw invalidFormat('input string is too short for datetime format');
      if (item.kind === 'pattern') {
        if (item.name !== 'FX') this.readPattern(item, items[index + 1]);
      } else if (this.rest.startsWith(item.character)) this.advance(item.character.length);
      else throw invalidFormat(`unmatched format character "${item.character}"`);
    }
    if (this.rest.trim() !== '')
      throw invalidFormat('trailing characters remain in input string after datetime format');
  }

  private advance(length: number): void {
    if (length > 0) this.previous = this.rest.charAt(length - 1);
    this.rest = this.rest.slice(length);
  }

  private leadingSpaces(): number {
    return this.rest.length - this.rest.trimStart().length;
  }

  private skipSpaces(): void {
    if (this.isExact) return;
    this.surplus += this.leadingSpaces();
    this.advance(this.leadingSpaces());
  }

  private skipLiteral({ kind }: Literal): void {
    const [character = ''] = this.rest;
    const matches = kind === 'separator' ? isSeparator(character) : this.surplus <= 0;
    if (this.isExact || matches) this.advance(character.length);
    else this.surplus--;
  }

  private readPattern(pattern: Pattern, next: TemplateItem | undefined): void {
    const { name, written } = pattern;
    this.noteCalendar(name);
    const words = WORDS[name];
    const number = NUMBERS[name];
    if (name.startsWith('TZ') && number !== undefined) this.readOffsetSign(name);
    if (words !== undefined) this.store(words[0], this.readWord(words[1], written) + words[2], written);
    else if (number !== undefined) {
      const isFixedWidth = pattern.prefix !== 'FM' && pattern.ordinal === null && startsWithDigit(next);
      this.readNumber(pattern, number[0], number[1], isFixedWidth);
    } else if (name === 'Y,YYY') this.readYearWithComma();
    else
      throw new SqlError(
        SqlState.featureNotSupported,
        `formatting field "${written}" is only supported in to_char`,
      );
    if (pattern.ordinal !== null && words === undefined) this.advance(2);
    if (name === 'HH' || name === 'HH12' || words?.[0] === 'isAfternoon') this.fields.isTwelveHour = true;
  }

  private noteCalendar(name: PatternName): void {
    const calendar = name.startsWith('I') ? 'iso' : 'gregorian';
    if (calendar === 'gregorian' && !GREGORIAN_PATTERN.test(name)) return;
    this.fields.calendar ??= calendar;
    if (this.fields.calendar !== calendar) {
      throw new SqlError(SqlState.invalidDatetimeFormat, 'invalid combination of date conventions', {
        hint: 'Do not mix Gregorian and ISO week date conventions in a formatting template.',
      });
    }
  }

  /** A minus that was just skipped as a separator, with none left in the template, was the sign. */
  private readOffsetSign(name: PatternName): void {
    if (name === 'TZM') this.fields.offsetSign ??= 1;
    else if (/^[-+ ]/.test(this.rest)) {
      this.fields.offsetSign = this.rest.startsWith('-') ? -1 : 1;
      this.advance(1);
    } else this.fields.offsetSign = this.surplus > 0 && this.previous === '-' ? -1 : 1;
  }

  /** Gives the index of the longest word that the text goes on with. */
  private readWord(words: readonly string[], written: string): number {
    const matches = words.filter(
      (word) => this.rest.slice(0, word.length).toLowerCase() === word.toLowerCase(),
    );
    const [longest] = matches.sort((left, right) => right.length - left.length);
    if (longest === undefined) {
      throw invalidFormat(
        `invalid value "${this.rest.split(/\s/, 1)[0]}" for "${written}"`,
        'The given value did not match any of the allowed values for this field.',
      );
    }
    this.advance(longest.length);
    return words.indexOf(longest);
  }

  private readNumber({ name, written }: Pattern, slot: Slot, width: number, isFixedWidth: boolean): void {
    const spaces = this.leadingSpaces();
    const field = this.rest.slice(spaces, spaces + width);
    if (isFixedWidth && field.length < width) {
      throw invalidFormat(
        `source string too short for "${written}" formatting field`,
        `Field requires ${width} characters, but only ${field.length} remain.`,
      );
    }
    const digits = /^[+-]?\d+/.exec(isFixedWidth ? field : this.rest.slice(spaces))?.[0];
    if (digits === undefined || (isFixedWidth && digits.length < width)) {
      const detail =
        digits === undefined
          ? 'Value must be an integer.'
          : `Field requires ${width} characters, but only ${digits.length} could be parsed.`;
      throw invalidFormat(`invalid value "${field}" for "${written}"`, detail);
    }
    const length = spaces + digits.length;
    this.advance(length);
    let value = Number(digits) + 0;
    if ((value | 0) !== value)
      throw datetimeOverflow(`value for "${written}" in source string is out of range`);
    if (slot === 'year') {
      this.fields.yearDigits = width;
      if (width < 4 && length < 4) value = completeYear(value);
    } else if (slot === 'millis' || slot === 'micros') {
      value *= 10 ** Math.max((slot === 'millis' ? 3 : 6) - length, 0);
      if (name.startsWith('FF')) this.fields.precision = width;
    } else if (name === 'ID') value = value >= 7 ? 1 : value + 1;
    if (slot !== 'quarter') this.store(slot, value, written);
  }

  private readYearWithComma(): void {
    const match = /^([+-]?\d{1,7}),(\d{1,3})/.exec(this.rest);
    if (match === null) throw invalidFormat('invalid input string for "Y,YYY"');
    this.advance(match[0].length);
    this.store('year', Number(match[1]) * 1000 + Number(match[2]), 'Y,YYY');
    this.fields.yearDigits = 4;
  }

  private store(slot: Slot, value: number, written: string): void {
    const known = this.fields.values[slot];
    if (known && known !== value) {
      throw invalidFormat(
        `conflicting values for "${written}" field in formatting string`,
        'This value contradicts a previous setting for the same field type.',
      );
    }
    this.fields.values[slot] = value;
  }
}

export function scanFields(text: string, template: string, isStrict = false): ScannedFields {
  const scanner = new Scanner(text);
  if (isStrict) scanner.scanStrictly(parseTemplate(template));
  else scanner.scan(parseTemplate(template));
  return scanner.fields;
}
