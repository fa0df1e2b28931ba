/** An interval's text in each IntervalStyle. */
import type { Interval } from '../../value.js';
import { MICROS_PER_SECOND, wholeQuotient } from '../calendar.js';
import { clockParts } from '../spans.js';
import { formatClock, formatSeconds } from './datetime.js';

type Quantity = readonly [count: number, unit: string];

function calendarQuantities({ months, days }: Interval): Quantity[] {
  return [
    [wholeQuotient(months, 12), 'year'],
    [months % 12, 'mon'],
    [days, 'day'],
  ];
}

function counted(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}

function postgresStyle(value: Interval): string {
  const parts: string[] = [];
  let positiveSign = '';
  for (const [count, unit] of calendarQuantities(value)) {
    if (count === 0) continue;
    parts.push((count > 0 ? positiveSign : '') + counted(count, unit));
    positiveSign = count < 0 ? '+' : '';
  }
  if (value.micros !== 0 || parts.length === 0)
    parts.push((value.micros < 0 ? '-' : positiveSign) + formatClock(value.micros));
  return parts.join(' ');
}

function verboseStyle(value: Interval): string {
  const { hours, minutes, micros } = clockParts(value.micros);
  const all: Quantity[] = [...calendarQuantities(value), [hours, 'hour'], [minutes, 'min']];
  const quantities = all.filter(([count]) => count !== 0);
  const sign = Math.sign(quantities[0]?.[0] ?? micros);
  const parts = quantities.map(([count, unit]) => counted(count * sign, unit));
  if (micros !== 0) {
    const unit = Math.abs(micros) === MICROS_PER_SECOND ? 'sec' : 'secs';
    parts.push(`${micros * sign < 0 ? '-' : ''}${formatSeconds(micros)} ${unit}`);
  }
  return `@ ${parts.join(' ') || '0'}${sign < 0 ? ' ago' : ''}`;
}

function standardStyle({ months, days, micros }: Interval): string {
  const yearMonth = `${Math.floor(Math.abs(months) / 12)}-${Math.abs(months) % 12}`;
  const clock = formatClock(micros).replace(/^0/, '');
  const hasNegative = months < 0 || days < 0 || micros < 0;
  const hasPositive = months > 0 || days > 0 || micros > 0;
  if ((hasNegative && hasPositive) || (months !== 0 && (days !== 0 || micros !== 0))) {
    const signOf = (part: number | bigint): string => (part < 0 ? '-' : '+');
    return `${signOf(months)}${yearMonth} ${signOf(days)}${Math.abs(days)} ${signOf(micros)}${clock}`;
  }
  const sign = hasNegative ? '-' : '';
  if (months !== 0) return sign + yearMonth;
  if (days !== 0) return `${days} ${clock}`;
  return micros === 0 ? '0' : sign + clock;
}

function isoStyle(value: Interval): string {
  const designated = ([count, unit]: Quantity): string => (count === 0 ? '' : count + unit[0].toUpperCase());
  const { hours, minutes, micros } = clockParts(value.micros);
  const date = calendarQuantities(value).map(designated).join('');
  if (value.micros === 0) return date === '' ? 'PT0S' : `P${date}`;
  const seconds = micros === 0 ? '' : `${micros < 0 ? '-' : ''}${formatSeconds(micros)}S`;
  return `P${date}T${designated([hours, 'hour'])}${designated([minutes, 'min'])}${seconds}`;
}

export function formatInterval(value: Interval, style: string): string {
  if (style === 'postgres_verbose') return verboseStyle(value);
  if (style === 'sql_standard') return standardStyle(value);
  return style === 'iso_8601' ? isoStyle(value) : postgresStyle(value);
}
