/** Zones written as POSIX does, such as `CET-1CEST,M3.5.0,M10.5.0/3`. Their offsets count west of UTC. */
import {
  civilFromDays,
  dayOfWeek,
  daysFromCivil,
  daysInMonth,
  floorModulo,
  SECONDS_PER_DAY,
} from '../calendar.js';
import { fixedZone, readSignedClock, type TimeZone } from './time-zone.js';

const NAME = '<[^>]*>|[^\\d,+<-]';
const CLOCK = '[+-]?(?:1[0-5]\\d|16[0-7]|0*\\d\\d?)(?::[0-5]?\\d){0,2}';
const RULE = `(?:M(?:1[0-2]|[1-9])\\.[1-5]\\.[0-6]|J?\\d{1,3})(?:/${CLOCK})?`;
const SPECIFICATION = `^(${NAME}*)(${CLOCK})(?:((?!:)(?:${NAME}+))(${CLOCK})?(?:,(${RULE}),(${RULE}))?)?$`;

function ruleDate(rule: string, year: number): number {
  if (rule.startsWith('J')) {
    const day = Number(rule.slice(1));
    return day < 60 ? daysFromCivil(year, 1, day) : daysFromCivil(year, 3, day - 59);
  }
  if (!rule.startsWith('M')) return daysFromCivil(year, 1, Number(rule) + 1);
  const [month, week, weekday] = rule.slice(1).split('.').map(Number);
  const first = daysFromCivil(year, month, 1);
  const daysLater = floorModulo(weekday - dayOfWeek(first), 7) + (week - 1) * 7;
  return first + (daysLater < daysInMonth(year, month) ? daysLater : daysLater - 7);
}

function ruleLocalSeconds(rule: string, year: number): number {
  const [date, time = '2'] = rule.split('/');
  return ruleDate(date, year) * SECONDS_PER_DAY + readSignedClock(time);
}

export function posixZone(name: string): TimeZone | null {
  const match = new RegExp(SPECIFICATION).exec(name);
  if (match === null) return null;
  const [, standardName, standardClock, summerName, summerClock, startRule = 'M3.2.0', endRule = 'M11.1.0'] =
    match;
  const unquote = (text: string): string => text.replace(/^<|>$/g, '');
  const standard = 0 - readSignedClock(standardClock);
  if (summerName === undefined) return fixedZone(standard, name, unquote(standardName));
  const summer = summerClock === undefined ? standard + 3600 : 0 - readSignedClock(summerClock);
  const isSummer = (instant: number): boolean => {
    const { year } = civilFromDays(Math.floor((instant + standard) / SECONDS_PER_DAY));
    const start = ruleLocalSeconds(startRule, year) - standard;
    const end = ruleLocalSeconds(endRule, year) - summer;
    return start < end ? instant >= start && instant < end : instant >= start || instant < end;
  };
  return {
    name,
    fixedOffset: null,
    offsetAt: (instant) => (isSummer(instant) ? summer : standard),
    abbreviationAt: (instant) => unquote(isSummer(instant) ? summerName : standardName),
  };
}
