/** The quick way to read `2024-02-29[ 13:45:56[.789][Z|+01[:30]]]`, which is what programs send. */
import { clockMicros, daysFromCivil, daysInMonth, MICROS_PER_SECOND } from '../calendar.js';
import { fixedZone, type TimeZone, UTC } from '../zones/time-zone.js';

/** A local date and time, and the zone that was written with it. `days` may be infinite. */
export type WrittenDatetime = Readonly<{ days: number; micros: number; zone: TimeZone | null }>;

const DATE_LENGTH = 10;
const SECONDS_END = 19;
const MICROS_END = 26;

/** Gives NaN for anything else, which then fails every range check. */
function digitAt(text: string, position: number): number {
  const digit = text.charCodeAt(position) - 48;
  return digit >= 0 && digit <= 9 ? digit : Number.NaN;
}

function pairAt(text: string, position: number): number {
  return digitAt(text, position) * 10 + digitAt(text, position + 1);
}

function zoneAt(text: string, position: number): TimeZone | null {
  const sign = text[position];
  const length = text.length - position;
  if (sign === 'Z') return length === 1 ? UTC : null;
  const hasMinutes = length === 6 && text[position + 3] === ':';
  if ((sign !== '+' && sign !== '-') || (length !== 3 && !hasMinutes)) return null;
  const hours = pairAt(text, position + 1);
  const minutes = hasMinutes ? pairAt(text, position + 4) : 0;
  if (!(hours <= 15 && minutes < 60)) return null;
  const size = hours * 3600 + minutes * 60;
  return size === 0 ? UTC : fixedZone(sign === '-' ? -size : size);
}

/** Gives null for any other form, and for fields out of range, which the general reader then reports. */
export function readIsoDatetime(text: string): WrittenDatetime | null {
  if (text[4] !== '-' || text[7] !== '-') return null;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const month = pairAt(text, 5);
  const day = pairAt(text, 8);
  if (!(year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month))) return null;
  const days = daysFromCivil(year, month, day);
  if (text.length === DATE_LENGTH) return { days, micros: 0, zone: null };

  if ((text[10] !== ' ' && text[10] !== 'T') || text[13] !== ':' || text[16] !== ':') return null;
  const hour = pairAt(text, 11);
  const minute = pairAt(text, 14);
  const second = pairAt(text, 17);
  if (!(hour < 24 && minute < 60 && second < 60)) return null;
  let micros = clockMicros(hour, minute, second * MICROS_PER_SECOND);
  let position = SECONDS_END;
  if (text[position] === '.') {
    position++;
    for (let unit = 100_000; position < MICROS_END && digitAt(text, position) >= 0; unit /= 10) {
      micros += digitAt(text, position++) * unit;
    }
  }
  if (position === text.length) return { days, micros, zone: null };
  const zone = zoneAt(text, position);
  return zone === null ? null : { days, micros, zone };
}
