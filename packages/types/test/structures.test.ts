import {
  arrayOf,
  assembledJsonb,
  BPCHAR,
  builtinType,
  compareValues,
  defaultValueContext as context,
  enumType,
  FLOAT8,
  hashValue,
  INT4,
  INT8,
  INTERVAL,
  JSON_TYPE,
  JSONB,
  JSONPATH,
  MAX_JSON_DEPTH,
  NO_MODIFIER,
  NUMERIC,
  recordOf,
  type SqlType,
  TEXT,
  TIMETZ,
  valueFromBinary,
  valueFromJs,
  valueToBinary,
  valueToJs,
} from '@minisql/types';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const seeded = { seed: 20, numRuns: 300 };
const failsWith = (code: string) => expect.objectContaining({ name: 'SqlError', code });
const row = (fields: Record<string, SqlType>) =>
  recordOf(Object.entries(fields).map(([name, type]) => ({ name, type, modifier: NO_MODIFIER })));
const throughJs = (type: SqlType, parameter: unknown) =>
  valueToJs(type, valueFromJs(type, parameter, context), context);

const mood = enumType({
  oid: 20000,
  arrayOid: 20001,
  name: 'mood',
  displayName: 'mood',
  labels: [
    { label: 'sad', order: 1 },
    { label: 'glad', order: 2 },
    { label: 'calm', order: 1.5 },
  ],
});

describe('order and hash', () => {
  // Each list ascends, and the texts within one group are equal values.
  const ladders: [SqlType, string[][]][] = [
    [FLOAT8, [['-inf'], ['0', '-0'], ['0.5'], ['inf'], ['NaN', 'nan']]],
    [INT8, [['-9007199254740993'], ['1'], ['9007199254740992'], ['9007199254740993']]],
    [NUMERIC, [['0', '0.000'], ['1', '1.0', '1.00000000000000000000000'], ['10'], ['NaN']]],
    [TEXT, [[''], ['Z'], ['a'], ['\uffff'], ['😀']]],
    [
      INTERVAL,
      [
        ['1 day', '24 hours'],
        ['1 month', '30 days'],
      ],
    ],
    [TIMETZ, [['12:00+02'], ['10:00+00'], ['11:00+00']]],
    [mood, [['sad'], ['calm'], ['glad']]],
    [
      arrayOf(NUMERIC),
      [['{}'], ['[0:0]={1}'], ['{1}', '{1.0}'], ['{{1}}'], ['{1,2}'], ['{1,NULL}'], ['{NULL}']],
    ],
    [row({ a: NUMERIC, b: TEXT }), [['(1,a)'], ['(1,)', '(1.0,)'], ['(,)']]],
    [
      JSONB,
      [
        ['[]'],
        ['null'],
        ['"a"'],
        ['1', '1.0'],
        ['true'],
        ['[9]'],
        ['[1,2]'],
        ['{"a":1,"b":2}', '{"b":2.0,"a":1}'],
      ],
    ],
  ];

  test.each(ladders.map(([type, groups]) => [type.name, type, groups] as const))('%s', (_, type, groups) => {
    const ranked = groups.flatMap((texts, rank) =>
      texts.map((text) => ({ rank, text, value: type.parse(text, context) })),
    );
    for (const left of ranked) {
      for (const right of ranked) {
        const pair = `${left.text} and ${right.text}`;
        expect(Math.sign(compareValues(left.value, right.value)) + 0, pair).toBe(
          Math.sign(left.rank - right.rank),
        );
        if (left.rank === right.rank) expect(hashValue(left.value), pair).toBe(hashValue(right.value));
      }
    }
  });

  test('multiples of a power of two spread over a small table', () => {
    const slots = new Set(Array.from({ length: 256 }, (_, index) => hashValue(index * 2 ** 32) & 255));
    expect(slots.size).toBeGreaterThan(140);
  });

  test('containers compare as their parts do', () => {
    const padded = arrayOf(row({ code: BPCHAR }));
    const key = (text: string) => padded.comparisonKey?.(padded.parse(text, context));
    expect(key('{"(\\"a  \\")"}')).toEqual(padded.parse('{(a)}', context));
    expect(arrayOf(row({ document: JSON_TYPE })).ordering).toBe('none');
  });
});

describe('text and binary forms', () => {
  const awkwardText = fc.option(
    fc.oneof(fc.constant('NULL'), fc.string({ unit: fc.constantFrom(...'a "\\,{}()\n') })),
  );

  test('arrays of records of arrays read back as they were written', () => {
    const type = arrayOf(row({ name: TEXT, tags: arrayOf(TEXT) }));
    const records = fc.array(fc.option(fc.record({ name: awkwardText, tags: fc.array(awkwardText) })));
    const readsBack = fc.property(records, (parameter) => {
      const value = type.fromJs?.(parameter, context) ?? expect.fail('the array was not read');
      expect(type.parse(type.format(value, context), context)).toEqual(value);
      expect(valueFromBinary(type, valueToBinary(type, value, context), context)).toEqual(value);
      expect(valueToJs(type, value, context)).toEqual(parameter);
    });
    fc.assert(readsBack, seeded);
  });

  test('an array has the binary form that PostgreSQL sends', () => {
    const bytes = valueToBinary(arrayOf(INT4), arrayOf(INT4).parse('[0:1]={7,NULL}', context), context);
    const words = '00000001 00000001 00000017 00000002 00000000 00000004 00000007 ffffffff';
    expect(Buffer.from(bytes).toString('hex')).toBe(words.replaceAll(' ', ''));
    expect(() => valueFromBinary(arrayOf(INT4), bytes.subarray(0, -1), context)).toThrow(failsWith('22P03'));
    expect(() => valueFromBinary(arrayOf(TEXT), bytes, context)).toThrow(failsWith('42804'));
  });

  const pieces = [...'{}[](),:"\\ =$@.*?-1a', 'null', '\\u00', '"a"', '1e9', 'last', '&&', '=='];
  const scraps = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(''));

  test.each([JSON_TYPE, JSONB, JSONPATH, arrayOf(TEXT), row({ a: TEXT })] as SqlType[])(
    'any text is a $name or a clean error',
    (type) => {
      const readsOrRefuses = fc.property(scraps, (text) => {
        let printed: string;
        try {
          printed = type.format(type.parse(text, context), context);
        } catch (error) {
          return void expect(error).toHaveProperty('name', 'SqlError');
        }
        expect(type.format(type.parse(printed, context), context)).toBe(printed);
      });
      fc.assert(readsOrRefuses, { ...seeded, numRuns: 2000 });
    },
  );
});

describe('JavaScript values', () => {
  test.each([JSON_TYPE, JSONB] as SqlType[])('$name takes values, and strings as JSON text', (type) => {
    expect(throughJs(type, [{ when: new Date(0), gone: undefined, big: 5n }])).toEqual([
      { when: '1970-01-01T00:00:00.000Z', big: 5 },
    ]);
    expect(throughJs(type, '{"a": false}')).toEqual({ a: false });
    expect(throughJs(type, false)).toBe(false);
    expect(() => throughJs(type, 'plain words')).toThrow(failsWith('22P02'));
  });

  test('__proto__ stays an ordinary key', () => {
    const object = throughJs(JSONB, '{"__proto__": {"admin": true}}');
    expect(Object.keys(object as object)).toEqual(['__proto__']);
    expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
  });

  test('nested arrays are dimensions', () => {
    expect(throughJs(arrayOf(mood), [['sad'], [null]])).toEqual([['sad'], [null]]);
    expect(throughJs(arrayOf(INT4), '{1,2}')).toEqual([1, 2]);
    expect(() => throughJs(arrayOf(INT4), [[1], [2, 3]])).toThrow(failsWith('22P02'));
  });

  test('undefined is refused, inside an array too', () => {
    expect(() => throughJs(TEXT, undefined)).toThrow(failsWith('22023'));
    expect(() => throughJs(arrayOf(TEXT), ['a', undefined])).toThrow(failsWith('22023'));
  });
});

describe('limits', () => {
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);

  test.each([JSON_TYPE, JSONB] as SqlType[])('$name nests up to the limit and no further', (type) => {
    const deepest = nested(MAX_JSON_DEPTH);
    expect(type.format(type.parse(deepest, context), context)).toBe(deepest);
    expect(() => type.parse(nested(MAX_JSON_DEPTH + 1), context)).toThrow(failsWith('54001'));
    const cycle: unknown[] = [];
    cycle.push(cycle);
    expect(() => valueFromJs(type, cycle, context)).toThrow(failsWith('54001'));
  });

  test('wrapping the deepest jsonb is refused', () => {
    const { root } = JSONB.parse(nested(MAX_JSON_DEPTH), context);
    expect(() => assembledJsonb([root])).toThrow(failsWith('54001'));
  });

  test.each(['(', '-', '$[', '1+'])('a path of endless %s is refused', (opening) => {
    expect(() => JSONPATH.parse(opening.repeat(10_000), context)).toThrow(failsWith('54001'));
  });
});

test('array types are found by OID and by name', () => {
  expect(builtinType(1007)).toBe(arrayOf(INT4));
  expect(builtinType('_jsonb')?.element).toBe(JSONB);
  expect(builtinType('no such type')).toBeUndefined();
});
