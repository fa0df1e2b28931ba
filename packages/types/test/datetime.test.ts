import {
  defaultValueContext as context,
  DATE,
  INTERVAL,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  TIMETZ,
  timestamptzToJson,
} from '@minisql/types';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const options = { seed: 7, numRuns: 300 };

function contextWith(settings) {
  return { transactionTime: 0, setting: (name) => settings[name] ?? context.setting(name) };
}

test("the calendar agrees with JavaScript's", () => {
  const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  fc.assert(
    fc.property(dates, (date) => {
      const instant = TIMESTAMPTZ.parse(date.toISOString(), context);
      expect(TIMESTAMPTZ.fromJs(date, context)).toBe(instant);
      expect(TIMESTAMPTZ.toJs(instant, context)).toEqual(date);
      expect(DATE.toJs(DATE.fromJs(date, context), context)).toBe(date.toISOString().slice(0, 10));
    }),
    options,
  );
});

test.each(['ISO, MDY', 'SQL, DMY', 'Postgres, MDY', 'German, DMY'])(
  'an instant is read back from its text in %s',
  (datestyle) => {
    const session = contextWith({ datestyle, timezone: 'America/Chicago' });
    fc.assert(
      fc.property(fc.integer({ min: -9e14, max: 9e15 }), (instant) => {
        expect(TIMESTAMPTZ.parse(TIMESTAMPTZ.format(instant, session), session)).toBe(instant);
      }),
      options,
    );
  },
);

test.each(['postgres', 'postgres_verbose', 'sql_standard', 'iso_8601'])(
  'an interval is read back from its text in %s',
  (intervalstyle) => {
    const session = contextWith({ intervalstyle });
    const part = fc.oneof(fc.constant(0), fc.integer({ min: -2e9, max: 2e9 }));
    fc.assert(
      fc.property(part, part, part, (months, days, micros) => {
        const value = INTERVAL.parse(`${months} mons ${days} days ${micros} us`, context);
        expect(INTERVAL.parse(INTERVAL.format(value, session), session)).toEqual(value);
      }),
      options,
    );
  },
);

test.each([
  ['1999-12-31', DATE, 'ffffffff'],
  ['00:00:01', TIME, '00000000000f4240'],
  ['00:00:01+01', TIMETZ, '00000000000f4240fffff1f0'],
  ['infinity', TIMESTAMP, '7fffffffffffffff'],
  ['-infinity', TIMESTAMPTZ, '8000000000000000'],
  ['1 mon 2 days 00:00:01', INTERVAL, '00000000000f42400000000200000001'],
])("%s has PostgreSQL's binary form", (text, type, hex) => {
  expect(Buffer.from(type.toBinary(type.parse(text, context), context)).toString('hex')).toBe(hex);
  expect(type.format(type.fromBinary(Buffer.from(hex, 'hex'), context), context)).toBe(text);
});

test('an infinite timestamp is an infinite number in JavaScript', () => {
  expect(TIMESTAMP.toJs(TIMESTAMP.parse('-infinity', context), context)).toBe(-Infinity);
  expect(DATE.format(DATE.fromJs(Infinity, context), context)).toBe('infinity');
});

test('JSON has ISO 8601 in any DateStyle', () => {
  const session = contextWith({ datestyle: 'German, DMY', timezone: 'Europe/Oslo' });
  expect(timestamptzToJson(0, session)).toBe('2000-01-01T01:00:00+01:00');
});
