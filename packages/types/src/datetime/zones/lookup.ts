import { invalidParameter, type SqlError } from '@minisql/errors';
import type { ValueContext } from '../../sql-type.js';
import { civilFromDays, daysFromCivil, SECONDS_PER_DAY } from '../calendar.js';
import { findAbbreviation } from './abbreviations.js';
import { ianaZone } from './iana-zone.js';
import { posixZone } from './posix-zone.js';
import { fixedZone, readSignedClock, type TimeZone } from './time-zone.js';

const UTC_NAMES = ['UTC', 'Etc/UTC', 'GMT', 'Etc/GMT', 'UCT', 'Universal', 'Zulu'];
const MAX_NAME_LENGTH = 255;
const MAX_CACHED_ZONES = 2000;
const zones = new Map<string, TimeZone | null>();

function loadZone(name: string): TimeZone | null {
  const utcName = UTC_NAMES.find((known) => known.toLowerCase() === name.toLowerCase());
  if (utcName !== undefined) return fixedZone(0, utcName, utcName.endsWith('GMT') ? 'GMT' : 'UTC');
  const etcetera = /^etc\/gmt([+-](?:1[0-4]|\d))$/i.exec(name);
  const zone = ianaZone(name);
  if (zone === null || etcetera === null) return zone ?? posixZone(name.toUpperCase());
  return fixedZone(zone.offsetAt(0), zone.name, zone.abbreviationAt(0));
}

/** A zone by its IANA name or POSIX specification, in any case. */
export function findTimeZone(name: string): TimeZone | null {
  let zone = zones.get(name);
  if (zone === undefined) {
    if (name.length > MAX_NAME_LENGTH) return null;
    if (zones.size >= MAX_CACHED_ZONES) zones.clear();
    zone = loadZone(name);
    zones.set(name, zone);
  }
  return zone;
}

/** The offset of a northern zone without its summer time. */
function standardOffsetAt(zone: TimeZone, instant: number): number {
  const { year } = civilFromDays(Math.floor(instant / SECONDS_PER_DAY));
  const winters = [year, year + 1].map((each) => zone.offsetAt(daysFromCivil(each, 1, 1) * SECONDS_PER_DAY));
  return Math.min(zone.offsetAt(instant), Math.max(...winters));
}

export function abbreviatedZone(lowerCaseWord: string): TimeZone | null {
  const abbreviation = findAbbreviation(lowerCaseWord);
  if (abbreviation === undefined) return null;
  if (abbreviation.kind === 'offset') return fixedZone(readSignedClock(abbreviation.meaning));
  const zone = findTimeZone(abbreviation.meaning);
  if (zone === null) return null;
  const name = lowerCaseWord.toUpperCase();
  return {
    name,
    fixedOffset: null,
    isAbbreviation: true,
    // Moscow's summer time has an abbreviation of its own.
    offsetAt: (instant) => (name === 'MSK' ? standardOffsetAt(zone, instant) : zone.offsetAt(instant)),
    abbreviationAt: () => name,
  };
}

export function unknownTimeZone(name: string): SqlError {
  return invalidParameter(`time zone "${name}" not recognized`);
}

let lastNamed: Readonly<{ name: string; zone: TimeZone }> | undefined;

/** The zone of `AT TIME ZONE`, where an abbreviation comes before a zone of the same name. */
export function namedTimeZone(name: string): TimeZone {
  if (lastNamed?.name === name) return lastNamed.zone;
  const zone = abbreviatedZone(name.toLowerCase()) ?? findTimeZone(name);
  if (zone === null) throw unknownTimeZone(name);
  lastNamed = { name, zone };
  return zone;
}

export function sessionTimeZone(context: ValueContext): TimeZone {
  const name = context.setting('timezone');
  const zone = findTimeZone(name);
  if (zone === null) throw unknownTimeZone(name);
  return zone;
}
