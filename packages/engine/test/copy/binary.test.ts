import { buffer } from 'node:stream/consumers';
import { type Database, open } from '@minisql/engine';
import { beforeEach, describe, expect, test } from 'vitest';

const SIGNATURE = '5047434f50590aff0d0a00';
const HEADER = `${SIGNATURE} 00000000 00000000`;
const FIRST_ROW = '0002 00000004 00000001 00000002 c3a9';
const SECOND_ROW = '0002 00000004 00000002 ffffffff';
const END = 'ffff';

const bytesOf = (...parts: string[]): Buffer => Buffer.from(parts.join('').replaceAll(' ', ''), 'hex');

let db: Database;

beforeEach(async () => {
  db = await open();
  await db.query('CREATE TABLE t (id integer PRIMARY KEY, note varchar(1))');
  return () => db.close();
});

describe.each([1, 7, 1000])('in pieces of %i bytes', (size) => {
  async function* pieces(bytes: Uint8Array): AsyncIterable<Uint8Array> {
    for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
  }
  const load = (parts: string[]) =>
    db.copyFrom('COPY t FROM STDIN (FORMAT binary)', pieces(bytesOf(...parts)));

  test.each([
    ['rows', [HEADER, FIRST_ROW, SECOND_ROW, END]],
    ['rows without the end', [HEADER, FIRST_ROW, SECOND_ROW]],
    ['a header with an extension', [SIGNATURE, '00000001 00000002 abcd', FIRST_ROW, SECOND_ROW, END]],
  ])('reads %s', async (_, parts) => {
    await load(parts);
    expect((await db.query('TABLE t', [], { rowMode: 'array' })).rows).toEqual([
      [1, 'é'],
      [2, null],
    ]);
  });

  test.each([
    ['no header', [FIRST_ROW, SECOND_ROW], '22P04'],
    ['nothing', [], '22P04'],
    ['an unknown flag', [SIGNATURE, '00020000 00000000', END], '22P04'],
    ['too few fields', [HEADER, '0001 ffffffff', END], '22P04'],
    ['half a row', [HEADER, FIRST_ROW, '0002 00000004 00'], '22P04'],
    ['a negative length', [HEADER, '0002 fffffffe'], '22P04'],
    ['an absurd length', [HEADER, '0002 7fffffff'], '54000'],
    ['data after the end', [HEADER, FIRST_ROW, END, '00'], '22P04'],
    ['a long integer', [HEADER, '0002 00000005 0000000001 ffffffff'], '22P03'],
    ['a long text', [HEADER, '0002 00000004 00000001 00000002 6162'], '22001'],
  ])('refuses %s, and keeps no row', async (_, parts, code) => {
    await expect(load(parts)).rejects.toMatchObject({ code });
    expect((await db.query('TABLE t')).rows).toEqual([]);
  });

  test('says which row broke a constraint', async () => {
    const loading = load([HEADER, FIRST_ROW, SECOND_ROW, FIRST_ROW, END]);
    await expect(loading).rejects.toMatchObject({ code: '23505', where: 'COPY t, line 3' });
  });
});

test('writes a table, empty or not', async () => {
  const dump = () => buffer(db.copyTo('COPY t TO STDOUT (FORMAT binary)'));
  expect(await dump()).toEqual(bytesOf(HEADER, END));
  await db.query("INSERT INTO t VALUES (1, 'é'), (2, NULL)");
  expect(await dump()).toEqual(bytesOf(HEADER, FIRST_ROW, SECOND_ROW, END));
});

test('refuses the options of the text formats', async () => {
  const dump = (option: string) => buffer(db.copyTo(`COPY t TO STDOUT (FORMAT binary, ${option})`));
  await expect(dump("DELIMITER ','")).rejects.toMatchObject({ code: '42601' });
  await expect(dump('HEADER')).rejects.toMatchObject({ code: '0A000' });
});
