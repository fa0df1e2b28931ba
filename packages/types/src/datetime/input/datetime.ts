/** Reads dates and times in every form that appendix B of PostgreSQL's manual describes. */
import type { ValueContext } from '../../sql-type.js';
import { TimeWithZone } from '../../value.js';
import { JULIAN_EPOCH, MICROS_PER_DAY, MICROS_PER_SECOND, UNIX_EPOCH_DAYS } from '../calendar.js';
import { toLocalTime, zoneOffsetAt } from '../conversions.js';
import { sessionDateStyle } from '../date-style.js';
import { joinTimestamp, timestampDays, timestampSeconds, timestampTime } from '../instants.js';
import { abbreviatedZone, findTimeZone, sessionTimeZone, unknownTimeZone } from '../zones/lookup.js';
import { fixedZone, offsetForLocalTime } from '../zones/time-zone.js';
import { Draft, Field, readField } from './draft.js';
import { expectSyntax, reportingFaults } from './faults.js';
import { readIsoDatetime, type WrittenDatetime } from './iso.js';
import { findKeyword } from './keywords.js';
import { fractionMicros, readClock, readFraction, readOffset, type Token, tokenize } from './tokens.js';

const CONSTANTS: Readonly<Record<string, WrittenDatetime>> = {
  epoch: { days: -UNIX_EPOCH_DAYS, micros: 0, zone: fixedZone(0) },
  infinity: { days: Infinity, micros: 0, zone: null },
  '-infinity': { days: -Infinity, micros: 0, zone: null },
};
const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };

class DatetimeReader {
  readonly draft: Draft;
  constant: WrittenDatetime | null = null;
  private readonly tokens: readonly Token[];
  /** The letter that says what the next token is, as in `J2451187` or `T040506`. */
  private label: string | null = null;

  constructor(
    text: string,
    private readonly context: ValueContext,
    private readonly isTimeOnly: boolean,
  ) {
    this.draft = new Draft(sessionDateStyle(context).order);
    this.tokens = tokenize(text);
    for (const [index, token] of this.tokens.entries()) this.read(token, index);
  }

  private read({ kind, text }: Token, index: number): void {
    if (kind === 'word') this.readWord(text, this.tokens[index + 1]);
    else if (kind === 'signed') this.draft.setZone(fixedZone(readOffset(text)));
    else {
      if (kind === 'number') this.readNumber(text, index);
      else if (kind === 'compound') this.readCompound(text, index);
      else {
        expectSyntax(this.label === null || this.label === 't');
        this.draft.setClock(readClock(text));
        this.draft.checkClock();
      }
      this.label = null;
    }
  }

  private readCompound(text: string, index: number): void {
    const { draft, tokens, label } = this;
    const isDate = this.isTimeOnly
      ? index === 0 &&
        tokens.length >= 2 &&
        (tokens.at(-1)?.kind === 'compound' || tokens[1].kind === 'clock')
      : label === null && !draft.hasAll(Field.month | Field.day);
    if (isDate) draft.addDate(text);
    else if (text >= 'a' && label === null) {
      const zone = findTimeZone(text);
      if (zone === null) throw unknownTimeZone(text);
      draft.setZone(zone);
    } else {
      const offsetStart = text.indexOf('-');
      expectSyntax(offsetStart > 0 && !draft.hasAll(Field.time));
      draft.setZone(fixedZone(readOffset(text.slice(offsetStart))));
      if (label === null) draft.addPacked(text.slice(0, offsetStart), !this.isTimeOnly);
      else this.readLabelled(label, text.slice(0, offsetStart));
    }
  }

  private readNumber(text: string, index: number): void {
    const { draft } = this;
    const point = text.indexOf('.');
    if (this.label !== null) this.readLabelled(this.label, text);
    else if (this.isTimeOnly) {
      if (point >= 0 && index === 0 && this.tokens.at(-1)?.kind === 'compound') draft.addDate(text);
      else draft.addPacked(text, false);
    } else if (point >= 0 && !draft.hasAny(Field.date)) draft.addDate(text);
    else if (point > 2 || (text.length >= 6 && !(draft.hasAny(Field.date) && draft.hasAny(Field.time)))) {
      draft.addPacked(text, true);
    } else draft.addNumber(text);
  }

  private readLabelled(label: string, text: string): void {
    const { draft } = this;
    const [digits] = text.split('.');
    const fraction = text.slice(digits.length);
    expectSyntax(/^\d*$/.test(digits));
    const value = readField(digits);
    if (label === 't') draft.addPacked(text, false);
    else if (label.startsWith('j')) {
      draft.setDays(value - JULIAN_EPOCH);
      if (fraction !== '') draft.setTime(Math.trunc(readFraction(fraction) * MICROS_PER_DAY));
    } else if (label === 's') {
      draft.claim(Field.second);
      draft.micros = value * MICROS_PER_SECOND + fractionMicros(fraction);
    } else {
      expectSyntax(fraction === '');
      if (label === 'm') draft.set(draft.hasAll(Field.month | Field.hour) ? 'minute' : 'month', value);
      else if (label === 'mm') draft.set('minute', value);
      else if (label === 'h') draft.set('hour', value);
      else draft.set(label === 'y' ? 'year' : 'day', value);
    }
  }

  private readWord(word: string, next: Token | undefined): void {
    const { draft } = this;
    const keyword = findKeyword(word);
    switch (keyword?.kind) {
      case undefined: {
        const zone = abbreviatedZone(word) ?? findTimeZone(word);
        expectSyntax(zone);
        draft.setZone(zone);
        break;
      }
      case 'month':
        expectSyntax(!this.isTimeOnly);
        draft.setMonthName(keyword.month);
        break;
      case 'weekday':
        expectSyntax(!this.isTimeOnly);
        draft.claim(Field.weekday);
        break;
      case 'meridiem':
        draft.claim(Field.meridiem);
        draft.meridiem = word;
        break;
      case 'era':
        draft.claim(Field.era);
        draft.isBeforeChrist = word === 'bc';
        break;
      case 'summer':
        draft.claim(Field.summer);
        expectSyntax(draft.zone !== null && draft.zone.fixedOffset !== null);
        draft.zone = fixedZone(draft.zone.fixedOffset + 3600);
        break;
      case 'label':
        if (word === 't') {
          expectSyntax(next !== undefined && next.kind !== 'word' && next.kind !== 'signed');
          expectSyntax(this.isTimeOnly || draft.hasAll(Field.date));
        }
        this.label = word;
        break;
      case 'special':
        this.readSpecial(word);
    }
  }

  private readSpecial(word: string): void {
    const { draft, context } = this;
    const zone = sessionTimeZone(context);
    const now = toLocalTime(context.transactionTime, zone);
    if (word === 'allballs') {
      draft.setTime(0);
      draft.setZone(fixedZone(0));
    } else if (word === 'now') {
      draft.setTime(timestampTime(now));
      if (this.isTimeOnly) return;
      draft.setDays(timestampDays(now));
      draft.setZone(fixedZone(zoneOffsetAt(context.transactionTime, zone)));
    } else {
      expectSyntax(!this.isTimeOnly);
      if (word in CONSTANTS) {
        draft.claim(Field.special);
        this.constant = CONSTANTS[word];
      } else draft.setDays(timestampDays(now) + DAYS_FROM_TODAY[word]);
    }
  }
}

function readAnyDatetime(text: string, typeName: string, context: ValueContext): WrittenDatetime {
  return reportingFaults(typeName, text, () => {
    const { draft, constant } = new DatetimeReader(text, context, false);
    const days = draft.finishDate();
    const micros = draft.finishTime();
    if (constant !== null) return constant;
    expectSyntax(days !== null);
    return { days, micros, zone: draft.zone };
  });
}

export function readDatetime(text: string, typeName: string, context: ValueContext): WrittenDatetime {
  return readIsoDatetime(text) ?? readAnyDatetime(text, typeName, context);
}

/** A date may come with the time, and must if the time names a zone whose offset varies. */
export function readTime(text: string, typeName: string, context: ValueContext): TimeWithZone {
  return reportingFaults(typeName, text, () => {
    const { draft } = new DatetimeReader(text, context, true);
    const days = draft.finishDate();
    draft.checkClock();
    expectSyntax(draft.hasAll(Field.time) && (days !== null || !draft.hasAny(Field.date)));
    expectSyntax(days !== null || draft.zone?.fixedOffset !== null || draft.zone.isAbbreviation);
    const micros = draft.finishTime();
    const zone = draft.zone ?? sessionTimeZone(context);
    const date = days ?? timestampDays(toLocalTime(context.transactionTime, zone));
    return new TimeWithZone(micros, offsetForLocalTime(zone, timestampSeconds(joinTimestamp(date, micros))));
  });
}
