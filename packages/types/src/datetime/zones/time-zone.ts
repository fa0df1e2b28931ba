import { SECONDS_PER_DAY, twoDigits } from '../calendar.js';

/** Offsets are seconds east of UTC, and instants are seconds since 2000. */
export interface TimeZone {
  readonly name: string;
  /** Null if the offset has ever changed. */
  readonly fixedOffset: number | null;
  /** Whether it stands for an abbreviation whose offset has changed over the years, such as MSK. */
  readonly isAbbreviation?: boolean;
  offsetAt(instant: number): number;
  abbreviationAt(instant: number): string;
}

export function fixedZone(offset: number, name = '', abbreviation = name): TimeZone {
  return { name, fixedOffset: offset, offsetAt: () => offset, abbreviationAt: () => abbreviation };
}

export const UTC = fixedZone(0);

/** A local time that was skipped takes the offset before the change; one that came twice, the offset after. */
export function offsetForLocalTime(zone: TimeZone, localSeconds: number): number {
  if (zone.fixedOffset !== null) return zone.fixedOffset;
  const before = zone.offsetAt(localSeconds - SECONDS_PER_DAY);
  const after = zone.offsetAt(localSeconds + SECONDS_PER_DAY);
  if (before === after || zone.offsetAt(localSeconds - after) === after) return after;
  return zone.isAbbreviation ? zone.offsetAt(localSeconds - before) : before;
}

/** `+05`, `+05:30` or `-07:52:58`. */
export function formatZoneOffset(offset: number, alwaysMinutes = false): string {
  const size = Math.abs(offset);
  let text = (offset < 0 ? '-' : '+') + twoDigits(Math.floor(size / 3600));
  if (alwaysMinutes || size % 3600 !== 0) text += `:${twoDigits(Math.floor(size / 60) % 60)}`;
  return size % 60 === 0 ? text : `${text}:${twoDigits(size % 60)}`;
}

/** Reads `[+-]h[:m[:s]]` as seconds. */
export function readSignedClock(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = text.split(':').map((part) => Math.abs(Number(part)));
  const size = hours * 3600 + minutes * 60 + seconds;
  return text.startsWith('-') ? 0 - size : size;
}
