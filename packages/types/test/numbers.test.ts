import {
  addIntegers,
  defaultValueContext,
  divideIntegers,
  FLOAT4,
  FLOAT8,
  formatNumeric,
  integerRemainder,
  multiplyIntegers,
  NUMERIC,
  Numeric,
  toInteger,
} from '@minisql/types';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const options = { seed: 1, numRuns: 500 };
const integers = fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt(-(2n ** 54n), 2n ** 54n), fc.bigInt());

test('integer arithmetic is exact, and each result has its one form', () => {
  const property = fc.property(integers, integers, (left, right) => {
    const [a, b] = [toInteger(left), toInteger(right)];
    expect(addIntegers(a, b)).toBe(toInteger(left + right));
    expect(multiplyIntegers(a, b)).toBe(toInteger(left * right));
    if (right === 0n) return;
    expect(divideIntegers(a, b)).toBe(toInteger(left / right));
    expect(integerRemainder(a, b)).toBe(toInteger(left % right));
  });
  fc.assert(property, options);
});

test.each([
  ['real', FLOAT4, fc.float()],
  ['double precision', FLOAT8, fc.double()],
  [
    'numeric',
    NUMERIC,
    fc.tuple(integers, fc.nat(30)).map(([digits, scale]) => new Numeric(toInteger(digits), scale)),
  ],
])('%s comes back unchanged from its text and binary forms', (_, type, values) => {
  const property = fc.property(values, (value) => {
    expect(type.parse(type.format(value, defaultValueContext))).toEqual(value);
    expect(type.fromBinary(type.toBinary(value))).toEqual(value);
  });
  fc.assert(property, options);
});

test("numeric's binary form is PostgreSQL's", () => {
  const bytes = Buffer.from('0003000140000003000109291a7c', 'hex');
  expect(formatNumeric(NUMERIC.fromBinary(bytes))).toBe('-12345.678');
  expect(() => NUMERIC.fromBinary(bytes.subarray(2))).toThrow('incorrect binary data format');
});
