/** Damaged text and bytes for every type must give a value that works, or a clean error. */
import { SqlError } from '@minisql/errors';
import {
  arrayOf,
  builtinTypes,
  compareValues,
  defaultValueContext as context,
  hashValue,
  type SqlType,
} from '@minisql/types';
import { expect, test } from 'vitest';
import { fuzzRuns, Random } from '../../../storage/test/support/random.js';

const SAMPLES = [
  ...[
    'yes',
    '-32768',
    '9223372036854775807',
    '1.5e-300',
    '-0.000120',
    'NaN',
    '-Infinity',
    '0101',
    'x1F',
    '1 2 3',
    '(0,1)',
  ],
  ...['\\xdeadBEEF', 'a\\001\\\\', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'english', 'héllo 🌍'],
  ...[
    '2024-02-29',
    'January 8, 99 BC',
    'J2451187',
    '1999.008',
    '04:05:06.789 PM',
    '24:00:00-15:59',
    '20240229T235959Z',
  ],
  ...[
    '2024-03-10 02:30 America/New_York',
    'Fri Feb 7 15:23:27 1997 PST',
    '294276-12-31 23:59:59.999999 UTC+3',
  ],
  ...[
    '1 year 2.5 mons -3 days 04:05:06 ago',
    'P1Y2M3DT4H5M6.7S',
    'P0001-02-03T04:05:06',
    '1-2 3 4:05',
    '178000000 years',
  ],
  ...['{"a": [1, 2.50e3, null], "b\\u00e9": {"c": "\\ud83c\\udf0d"}}', '[[], {}, true]'],
  ...[
    'strict $.a[0 to last].** ? (@.b > 1.5 && @.c like_regex "^x+" flag "i").size()',
    '-$x + $."k".datetime("HH24") % 2',
  ],
];

const INSERTIONS = [
  ...'-+.,:/ "\\{}[]()=eTZ09$@?*\n\0é🌍\ud800',
  ...[
    'NULL',
    '99999999999999999999',
    '2147483648',
    'e400',
    'e-99999',
    'e999999999',
    'infinity',
    'BC',
    '[0:1]=',
    '\\u0000',
    '00',
  ],
];

function damagedText(text: string, random: Random): string {
  let damaged = text;
  for (let left = 1 + random.below(3); left > 0; left--) {
    const start = random.below(damaged.length + 1);
    const end = start + random.below(4);
    const piece = random.pick([
      '',
      random.pick(INSERTIONS),
      random.pick(INSERTIONS),
      damaged.slice(start, end).repeat(40),
    ]);
    damaged = damaged.slice(0, start) + piece + damaged.slice(random.pick([start, end]));
  }
  return damaged;
}

function damagedBytes(bytes: Uint8Array, random: Random): Uint8Array {
  const damaged = Uint8Array.from(
    bytes.subarray(0, random.oneIn(5) ? random.below(bytes.length) : undefined),
  );
  for (let left = 1 + random.below(3); left > 0; left--)
    damaged[random.below(damaged.length)] = random.pick([0, 0x7f, 0x80, 0xff, random.below(256)]);
  return damaged;
}

function accepts(type: SqlType, text: string): boolean {
  try {
    return type.parse(text, context) !== undefined;
  } catch {
    return false;
  }
}

function samplesOf(type: SqlType): [SqlType, string[]][] {
  const samples = SAMPLES.filter((sample) => accepts(type, sample));
  if (samples.length === 0 || type.category === 'P') return [];
  const arrays = samples
    .map((sample) => `{{${JSON.stringify(sample)}},{NULL}}`)
    .filter((text) => type.arrayOid !== 0 && accepts(arrayOf(type), text));
  return arrays.length === 0
    ? [[type, samples]]
    : [
        [type, samples],
        [type, samples],
        [arrayOf(type), arrays],
      ];
}

test('damaged input gives a value that can be used, or a clean error', { timeout: 3_600_000 }, () => {
  const cases = builtinTypes.flatMap(samplesOf);
  const faults: string[] = [];
  let acceptedCount = 0;
  for (let seed = 0; seed < fuzzRuns(5000); seed++) {
    const random = new Random(seed);
    const [type, samples] = random.pick(cases);
    const sample = random.pick(samples);
    const bytes =
      (type.element ?? type).fromBinary && random.oneIn(4)
        ? type.toBinary?.(type.parse(sample, context), context)
        : undefined;
    const input = bytes ? damagedBytes(bytes, random) : damagedText(sample, random);
    try {
      const value = typeof input === 'string' ? type.parse(input, context) : type.fromBinary(input, context);
      const text = type.format(value, context);
      type.toJs?.(value, context);
      type.toBinary?.(value, context);
      hashValue(value);
      if (compareValues(value, value) !== 0) throw new Error(`${text} differs from itself`);
      acceptedCount++;
    } catch (error) {
      if (error instanceof SqlError && !error.code.startsWith('XX')) continue;
      faults.push(`seed ${seed}, ${type.name} ${JSON.stringify(bytes ? [...input] : input)}: ${error}`);
    }
  }
  expect(faults.slice(0, 20)).toEqual([]);
  expect(acceptedCount).toBeGreaterThan(500);
});
