import { SqlError } from '@minisql/errors';
import { MessageReader, MessageWriter, valueWriters } from '@minisql/pgwire';
import { defaultValueContext, INT8, TEXT } from '@minisql/types';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const runs = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 2000) };

function frame(type, body) {
  const head = Buffer.from(`${type}\0\0\0\0`);
  head.writeInt32BE(body.length + 4, 1);
  return Buffer.concat([head, Buffer.from(body, 'latin1')]);
}

function readAll(chunks) {
  const reader = new MessageReader(1000);
  const messages = [];
  for (const chunk of chunks) {
    reader.push(Buffer.from(chunk));
    for (let message = reader.next(); message !== null; message = reader.next()) messages.push(message);
  }
  return messages;
}

const conversation = Buffer.concat([
  frame('P', 's\0SELECT $1, $2\0\0\x01\0\0\0\x17'),
  frame('B', '\0s\0\0\x02\0\x01\0\0\0\x02\0\0\0\x01\x07\0\0\0\x02\xc3\xa9\0\x01\0\x01'),
  frame('D', 'P\0'),
  frame('E', '\0\0\0\0\0'),
  frame('S', ''),
]);

test('messages are read the same wherever the chunks end', () => {
  for (let cut = 0; cut <= conversation.length; cut++) {
    expect(
      readAll([conversation.subarray(0, cut), ...Array.from(conversation.subarray(cut), (byte) => [byte])]),
    ).toEqual([
      { kind: 'parse', statement: 's', sql: 'SELECT $1, $2', parameterOids: [23] },
      {
        kind: 'bind',
        portal: '',
        statement: 's',
        parameters: [Buffer.of(7), 'é'],
        resultFormats: ['binary'],
      },
      { kind: 'describe', target: 'portal', name: '' },
      { kind: 'execute', portal: '', maxRows: Infinity },
      { kind: 'sync' },
    ]);
  }
});

test('a bad body spoils one message, and a bad frame the connection', () => {
  expect(readAll([frame('Q', '\xff\0'), frame('E', 'unended'), frame('S', '')])).toMatchObject([
    { kind: 'invalid', error: { code: '22021' }, endsCycle: true },
    { kind: 'invalid', error: { code: '08P01' }, endsCycle: false },
    { kind: 'sync' },
  ]);
  expect(() => readAll([frame('?', '')])).toThrow('invalid frontend message type 63');
  expect(() => readAll(['Q\0\0\0\x03'])).toThrow('invalid message length');
  expect(() => readAll(['Q\x7f\0\0\0'])).toThrow('larger than the limit');
});

test('damaged input gives messages or a clean error', () => {
  const edits = fc.array(fc.tuple(fc.nat(conversation.length - 1), fc.nat(255)), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(edits, (changes) => {
      const bytes = Buffer.from(conversation);
      for (const [at, byte] of changes) bytes[at] = byte;
      let errors = [];
      try {
        errors = readAll([bytes]).flatMap((message) => message.error ?? []);
      } catch (error) {
        errors = [error];
      }
      return errors.every((error) => error instanceof SqlError && error.code !== 'XX000');
    }),
    runs,
  );
});

test('rows are written whole, and bytes once taken never change', () => {
  const columns = [INT8, TEXT].map((type) => ({ name: 'c', type, modifier: -1 }));
  const writers = valueWriters(columns, [], defaultValueContext);
  const writer = new MessageWriter();
  const rows = fc.sample(
    fc.tuple(fc.oneof(fc.integer(), fc.maxSafeInteger()), fc.string({ unit: 'binary', maxLength: 80 })),
    runs,
  );
  rows.push([0, 'é'.repeat(100_000)], [1_000_000_000, '']);
  const taken = rows.flatMap((row, index) => {
    writer.dataRow(row, writers);
    return index % 7 === 0 ? [writer.take()] : [];
  });
  const expected = rows.map((row) => {
    const fields = row.map((value) => {
      const bytes = Buffer.from(`\0\0\0\0${value}`);
      bytes.writeInt32BE(bytes.length - 4);
      return bytes.toString('latin1');
    });
    return frame('D', `\0\x02${fields.join('')}`);
  });
  expect(Buffer.concat([...taken, writer.take()]).equals(Buffer.concat(expected))).toBe(true);
});
