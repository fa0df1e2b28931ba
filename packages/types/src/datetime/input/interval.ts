/** Intervals as PostgreSQL and the SQL standard write them: `1 year 2 mons ago`, `1-2 3 4:05:06`. */
import type { Interval } from '../../value.js';
import { MICROS_PER_HOUR, MICROS_PER_MINUTE } from '../calendar.js';
import { findTimeUnit, type TimeUnit } from '../units.js';
import { expectInRange, expectSyntax, reportingFaults } from './faults.js';
import { IntervalSum } from './interval-sum.js';
import { sumIsoInterval } from './iso-interval.js';
import { readClock, readFraction, type Token, tokenize } from './tokens.js';

/** What a last number without a unit counts. With `minute to second`, `1:02` is also read as such. */
export type BareUnit = TimeUnit | 'minute to second';

const SECOND_UNITS: readonly TimeUnit[] = ['second', 'millisecond', 'microsecond'];

/** Each of these adds a token to the sum, and gives the units that it used up. */
function addClock(sum: IntervalSum, text: string, sign: number, bareUnit: BareUnit): readonly TimeUnit[] {
  const { hours, minutes, micros } = readClock(text, bareUnit === 'minute to second');
  const size = BigInt(hours) * BigInt(MICROS_PER_HOUR) + BigInt(minutes * MICROS_PER_MINUTE + micros);
  expectInRange(size < 2n ** 63n);
  sum.add('microsecond', size * BigInt(sign));
  return ['hour', 'minute', ...SECOND_UNITS];
}

function addNumber(sum: IntervalSum, text: string, sign: number, unit: TimeUnit | null): readonly TimeUnit[] {
  const match = /^(\d*)(?:-(\d*)|(\.\d*))?$/.exec(text);
  expectSyntax(match);
  const [, digits, months, fractionText = ''] = match;
  if (months !== undefined) {
    expectInRange(Number(months) < 12);
    sum.add('month', (BigInt(digits) * 12n + BigInt(months)) * BigInt(sign));
    return ['month'];
  }
  expectSyntax(unit);
  const fraction = readFraction(fractionText);
  sum.add(unit, BigInt(digits) * BigInt(sign), fraction * sign);
  return unit === 'second' && fraction !== 0 ? SECOND_UNITS : [unit];
}

/** Goes from the right, since a unit follows its number. */
function sumTokens(tokens: readonly Token[], bareUnit: BareUnit, isStandardStyle: boolean): IntervalSum {
  const signCount = tokens.filter((token) => token.kind === 'signed').length;
  const isAllNegative = isStandardStyle && signCount === 1 && tokens[0].text.startsWith('-');
  const sum = new IntervalSum();
  const used = new Set<TimeUnit>();
  let unit: TimeUnit | null = bareUnit === 'minute to second' ? 'second' : bareUnit;
  for (const { kind, text } of tokens.toReversed()) {
    if (kind === 'word') {
      unit = findTimeUnit(text) ?? null;
      expectSyntax(unit !== null || text === 'ago');
      continue;
    }
    const sign = isAllNegative || text.startsWith('-') ? -1 : 1;
    const size = kind === 'signed' ? text.slice(1) : text;
    const units: readonly TimeUnit[] = size.includes(':')
      ? addClock(sum, size, sign, bareUnit)
      : addNumber(sum, size, sign, unit);
    expectSyntax(!units.some((each) => used.has(each)));
    for (const each of units) used.add(each);
    unit = units[0] === 'hour' ? 'day' : units[0];
  }
  expectSyntax(used.size > 0);
  if (tokens.some((token) => token.text === 'ago')) sum.negate();
  return sum;
}

/** In the standard's style, a leading minus applies to every field unless another has a sign. */
export function readInterval(text: string, bareUnit: BareUnit, isStandardStyle: boolean): Interval {
  return reportingFaults('interval', text, () =>
    text.startsWith('P') ? sumIsoInterval(text) : sumTokens(tokenize(text), bareUnit, isStandardStyle),
  ).total();
}
