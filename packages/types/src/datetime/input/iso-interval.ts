/** ISO 8601 durations: `P1Y2M3DT4H5M6S`, `P0001-02-03T04:05:06` and `P00010203T040506`. */
import type { TimeUnit } from '../units.js';
import { expectInRange, expectSyntax } from './faults.js';
import { IntervalSum } from './interval-sum.js';

type Half = Readonly<{
  designators: Readonly<Record<string, TimeUnit>>;
  units: readonly [TimeUnit, TimeUnit, TimeUnit];
  packed: RegExp;
  separated: RegExp;
}>;

const NUMBER = '-?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?';
const separatedBy = (mark: string): RegExp =>
  new RegExp(`^(${NUMBER})(?:${mark}(${NUMBER})(?:${mark}(${NUMBER}))?)?$`);

const DATE_HALF: Half = {
  designators: { Y: 'year', M: 'month', W: 'week', D: 'day' },
  units: ['year', 'month', 'day'],
  packed: /^(-?)(\d{4})(\d\d)(\d\d(?:\.\d*)?)$/,
  separated: separatedBy('-'),
};
const TIME_HALF: Half = {
  designators: { H: 'hour', M: 'minute', S: 'second' },
  units: ['hour', 'minute', 'second'],
  packed: /^(-?)(\d\d)(\d\d)(\d\d(?:\.\d*)?)$/,
  separated: separatedBy(':'),
};
const DESIGNATED = new RegExp(`(${NUMBER})([A-Z])`, 'gy');

function addQuantity(sum: IntervalSum, unit: TimeUnit, text: string): void {
  const value = Number(text);
  expectInRange(Math.abs(value) <= 1e15);
  sum.add(unit, BigInt(Math.trunc(value)), value % 1);
}

function addHalf(sum: IntervalSum, text: string, half: Half): void {
  const packed = half.packed.exec(text);
  const positional =
    packed?.slice(2).map((digits) => packed[1] + digits) ?? half.separated.exec(text)?.slice(1);
  if (positional !== undefined) {
    for (const [index, unit] of half.units.entries()) addQuantity(sum, unit, positional[index] ?? '0');
    return;
  }
  let length = 0;
  for (const [whole, quantity, designator] of text.matchAll(DESIGNATED)) {
    expectSyntax(designator in half.designators);
    addQuantity(sum, half.designators[designator], quantity);
    length += whole.length;
  }
  expectSyntax(length === text.length);
}

export function sumIsoInterval(text: string): IntervalSum {
  expectSyntax(text.length >= 2);
  const sum = new IntervalSum();
  const [date, ...times] = text.slice(1).split('T');
  addHalf(sum, date, DATE_HALF);
  for (const time of times) addHalf(sum, time, TIME_HALF);
  return sum;
}
