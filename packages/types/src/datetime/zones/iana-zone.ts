/** IANA zones. `Intl` takes microseconds to answer, so each stretch of time is asked about only once. */
import { DAYS_PER_CYCLE, daysFromCivil, SECONDS_PER_DAY, UNIX_EPOCH_SECONDS } from '../calendar.js';
import { formatZoneOffset, readSignedClock, type TimeZone } from './time-zone.js';

/** A week, within which no zone has changed its offset twice. */
const STRETCH_SECONDS = 7 * SECONDS_PER_DAY;
const CYCLE_SECONDS = DAYS_PER_CYCLE * SECONDS_PER_DAY;
/** No zone had left local mean time by 1800. */
const EARLIEST_SECONDS = -CYCLE_SECONDS / 2;

type Stretch = Readonly<{ before: number; changeAt: number; after: number }>;

/** The other three-letter names that `Intl` takes are ICU's own. */
const THREE_LETTER_ZONES = /^(?:[cemw]et|[ehm]st|prc|ro[ck])$/i;
/** How the English names begin whose initials are IANA's abbreviation. */
const NAMED_BY_INITIALS = [
  'Eastern',
  'Central',
  'Mountain',
  'Pacific',
  'Atlantic',
  'Newfoundland',
  'Greenwich',
  'British Summer',
  'Irish',
  'Western European',
  'Japan',
  'Korean',
  'China',
  'India S',
  'Israel',
  'Australian Eastern',
  'Australian Western',
  'Australian Central S',
  'Australian Central D',
  'New Zealand',
  'South Africa',
  'East Africa',
];
const IRREGULAR_ABBREVIATIONS: Readonly<Record<string, string>> = {
  'Alaska Daylight Time': 'AKDT',
  'Alaska Standard Time': 'AKST',
  'Central European Standard Time': 'CET',
  'Central Indonesia Time': 'WITA',
  'Eastern European Standard Time': 'EET',
  'Eastern Indonesia Time': 'WIT',
  'Hawaii-Aleutian Daylight Time': 'HDT',
  'Hawaii-Aleutian Standard Time': 'HST',
  'Hong Kong Standard Time': 'HKT',
  'Moscow Standard Time': 'MSK',
  'Moscow Summer Time': 'MSD',
  'Pakistan Standard Time': 'PKT',
  'Philippine Standard Time': 'PST',
  'Taipei Standard Time': 'CST',
  'West Africa Standard Time': 'WAT',
  'Western European Standard Time': 'WET',
  'Western Indonesia Time': 'WIB',
};

/** Moves an instant into the years that a `Date` can hold, to one with the same offset. */
function representative(instant: number): number {
  if (instant < 2 * CYCLE_SECONDS) return Math.max(instant, EARLIEST_SECONDS);
  return CYCLE_SECONDS + (instant % CYCLE_SECONDS);
}

function zoneFormat(timeZone: string, timeZoneName: 'long' | 'longOffset'): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName, year: 'numeric' });
}

function zoneText(format: Intl.DateTimeFormat, instant: number): string {
  const parts = format.formatToParts((instant + UNIX_EPOCH_SECONDS) * 1000);
  return parts.find((part) => part.type === 'timeZoneName')?.value ?? '';
}

class IanaZone implements TimeZone {
  readonly fixedOffset = null;
  private readonly stretches = new Map<number, Stretch>();
  private readonly earliest: number;
  private names: Intl.DateTimeFormat | undefined;

  constructor(
    readonly name: string,
    private readonly offsets: Intl.DateTimeFormat,
  ) {
    // `Intl` takes PST8PDT for Los Angeles, but a zone that is named by its rule has no local mean time.
    this.earliest = /^[a-z]{3}\d[a-z]{3}$/i.test(name)
      ? daysFromCivil(1900, 1, 1) * SECONDS_PER_DAY
      : -Infinity;
  }

  offsetAt(instant: number): number {
    const moved = representative(Math.max(instant, this.earliest));
    const index = Math.floor(moved / STRETCH_SECONDS);
    const stretch = this.stretches.get(index) ?? this.survey(index);
    return moved < stretch.changeAt ? stretch.before : stretch.after;
  }

  /** `Intl` names no time before 1970, so such a time is named as a recent one with the same offset. */
  abbreviationAt(instant: number): string {
    const offset = this.offsetAt(instant);
    if (offset % 60 !== 0) return 'LMT';
    this.names ??= zoneFormat(this.name, 'long');
    const recent = [1, 7].map((month) => daysFromCivil(2020, month, 1) * SECONDS_PER_DAY);
    for (const candidate of [representative(instant), ...recent]) {
      if (this.offsetAt(candidate) !== offset) continue;
      const name = zoneText(this.names, candidate);
      if (name in IRREGULAR_ABBREVIATIONS) return IRREGULAR_ABBREVIATIONS[name];
      if (NAMED_BY_INITIALS.some((start) => name.startsWith(start))) return name.replace(/[^A-Z]/g, '');
    }
    return formatZoneOffset(offset).replace(':', '');
  }

  private lookUpOffset(instant: number): number {
    return readSignedClock(zoneText(this.offsets, instant).slice('GMT'.length).replace('\u2212', '-'));
  }

  private survey(index: number): Stretch {
    let low = index * STRETCH_SECONDS;
    let high = low + STRETCH_SECONDS;
    const before = this.stretches.get(index - 1)?.after ?? this.lookUpOffset(low);
    const after = this.stretches.get(index + 1)?.before ?? this.lookUpOffset(high);
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.lookUpOffset(middle) === before) low = middle;
      else high = middle;
    }
    const stretch = { before, changeAt: high, after };
    this.stretches.set(index, stretch);
    return stretch;
  }
}

/** `Intl` corrects a name's case, but also swaps it for an older alias, which PostgreSQL does not. */
function spelling(written: string, resolved: string): string {
  if (resolved.toLowerCase() === written.toLowerCase()) return resolved;
  const capitalized = written.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  return capitalized.replace(/^(?:Us(?=\/)|\w{2,3}$|\w+\d\w+$)/, (letters) => letters.toUpperCase());
}

export function ianaZone(name: string): TimeZone | null {
  if (!/^[a-z][\w/+-]+$/i.test(name) || (name.length === 3 && !THREE_LETTER_ZONES.test(name))) return null;
  try {
    const offsets = zoneFormat(name, 'longOffset');
    return new IanaZone(spelling(name, offsets.resolvedOptions().timeZone), offsets);
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}
