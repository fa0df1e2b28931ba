import { SqlError } from '@minisql/errors';
import { loadCodec, parameterToWire, valueFromWire } from '@minisql/protocol';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const codec = await loadCodec();
const runs = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };
const query = { type: 'query', request: 1, connection: 0, sql: 'SELECT $1' };

function sendAndReceive(value) {
  const message = codec.decodeFromClient(codec.encode({ ...query, params: [parameterToWire(value)] }));
  return valueFromWire(message.params[0]);
}

function codeOf(frame) {
  try {
    codec.decodeFromClient(Uint8Array.from(frame));
    return 'accepted';
  } catch (error) {
    return error instanceof SqlError ? error.code : error;
  }
}

/** A query whose one parameter is the given MessagePack. */
const withParameter = (bytes) => [...codec.encode({ ...query, params: [null] }).slice(0, -1), ...bytes];

test('every value arrives exactly', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, -0, Number.NaN, Infinity, 2n ** 63n, -(2n ** 63n), 1n),
      fc.double(),
      fc.bigInt(),
      fc.string({ unit: 'binary' }),
      fc.date(),
      fc.uint8Array(),
      fc.array(tie('value')),
      fc
        .array(fc.tuple(fc.constantFrom('__proto__', 'constant', 'object', 'a'), tie('value')))
        .map(Object.fromEntries),
    ),
  }));
  fc.assert(
    fc.property(value, (sent) => void expect(sendAndReceive(sent)).toStrictEqual(sent)),
    runs,
  );
});

test('an object keeps its JSON form, and a cycle is an error', () => {
  expect(JSON.stringify(sendAndReceive(new URL('file:///a')))).toBe('"file:///a"');
  const cycle = { self: null };
  cycle.self = cycle;
  expect(() => parameterToWire(cycle)).toThrow(expect.objectContaining({ code: '54001' }));
});

test('a value nested as deeply as JSON may be arrives', () => {
  const text = `${'{"a":'.repeat(1000)}1${'}'.repeat(1000)}`;
  expect(JSON.stringify(sendAndReceive(JSON.parse(text)))).toBe(text);
});

test('unknown keys are skipped', () => {
  expect(codec.decodeFromClient(codec.encode({ ...query, later: [1] }))).toMatchObject(query);
});

test.each([
  ['nothing', []],
  ['an array', [0x90]],
  ['a length that is cut short', [0x92, 0xda, 0]],
  ['an unknown type', codec.encode({ type: 'constructor' })],
  ['a missing key', codec.encode({ ...query, sql: null })],
  ['a fractional id', codec.encode({ ...query, request: 1.5 })],
  ['trailing bytes', withParameter([1, 1])],
  ['a length that lies', withParameter([0xdb, 0xff, 0xff, 0xff, 0xff])],
  ['the unused marker', withParameter([0xc1])],
  ['a private extension', withParameter([0xd4, 0x72, 0x40, 0x91, 0xa1, 0x61, 0x01])],
  ['endless nesting', withParameter([...Array(100_000).fill(0x91), 1])],
])('%s is malformed', (_, frame) => {
  expect(codeOf(frame)).toBe('08P01');
});

test('a message of too many values is refused before it is decoded', () => {
  expect(codeOf(withParameter([0xdd, 0x01, 0, 0, 0]))).toBe('54000');
});

test('a damaged message is valid or a clean error', () => {
  const values = [1.5, 'é', 2n ** 70n, new Date(0), { a: [Uint8Array.of(1)] }].map(parameterToWire);
  const sound = [...codec.encode({ ...query, params: values, batches: 2 })];
  const edits = fc.array(fc.tuple(fc.nat(sound.length), fc.nat(3), fc.uint8Array({ maxLength: 3 })), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(edits, (changes) => {
      const frame = [...sound];
      for (const [at, removed, added] of changes) frame.splice(at, removed, ...added);
      expect(['accepted', '08P01', '54000']).toContain(codeOf(frame));
    }),
    runs,
  );
});
