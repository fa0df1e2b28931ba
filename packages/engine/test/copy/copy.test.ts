import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from '@minisql/engine';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';

const TEXT_ROWS = { rowMode: 'array', format: 'text' } as const;

async function database(path?: string) {
  const db = await open(path);
  onTestFinished(() => db.close());
  await db.exec('CREATE TABLE t (a smallint, b text, c numeric, d bigint CHECK (d <> 13))');
  return db;
}

async function* chunksOf(text: string, size = Number.POSITIVE_INFINITY) {
  const bytes = Buffer.from(text);
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

async function copiedOut(db, options: string) {
  const chunks = [];
  for await (const chunk of db.copyTo(`COPY t TO STDOUT (${options})`)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

test.each(['FORMAT text', 'FORMAT csv', "FORMAT csv, DELIMITER ';', NULL '0', QUOTE '''', ESCAPE '\\'"])(
  'rows come back unchanged, wherever the chunks end: %s',
  async (options) => {
    const db = await database();
    const text = fc.string({ unit: fc.constantFrom(...'ab0 ,;"\'\\.N\t\r\né😀'), maxLength: 4 });
    const decimal = fc.stringMatching(/^-?\d{1,17}(\.\d{1,3})?$/);
    const values = [fc.integer({ min: -32768, max: 32767 }), text, decimal, fc.bigInt(14n, 2n ** 63n - 1n)];
    const rows = fc.array(fc.tuple(...values.map((value) => fc.option(value))));
    await fc.assert(
      fc.asyncProperty(rows, fc.integer({ min: 1, max: 300 }), async (given, chunkSize) => {
        await db.exec('TRUNCATE t');
        for (const row of given) await db.query('INSERT INTO t VALUES ($1, $2, $3, $4)', row);
        const before = await db.query('TABLE t', [], TEXT_ROWS);
        const data = await copiedOut(db, options);
        await db.exec('TRUNCATE t');
        await db.copyFrom(`COPY t FROM STDIN (${options})`, chunksOf(data, chunkSize));
        expect((await db.query('TABLE t', [], TEXT_ROWS)).rows).toEqual(before.rows);
      }),
      { seed: 1, numRuns: 40 },
    );
  },
);

test('reads CRLF, spaces and signs, and stops at the end marker', async () => {
  const db = await database();
  await db.copyFrom('COPY t FROM STDIN CSV', chunksOf('1,a,1,1\r\n007,,-0.0, +2 \r\n\\.\r\n3,c,3,3\r\n'));
  expect((await db.query('TABLE t', [], TEXT_ROWS)).rows).toEqual([
    ['1', 'a', '1', '1'],
    ['7', null, '0.0', '2'],
  ]);
});

test.each([
  ['32768,a,1,1', '22003', 'COPY t, line 4, column a: "32768"'],
  ['1,a,1.2.3,1', '22P02', 'COPY t, line 4, column c: "1.2.3"'],
  ['1,a,1,1x', '22P02', 'COPY t, line 4, column d: "1x"'],
  ['1,a,1', '22P04', 'COPY t, line 4'],
  ['1,a,1,1,', '22P04', 'COPY t, line 4'],
  ['1,a\rb,1,1', '22P04', 'COPY t, line 4'],
  ['1,a,1,13', '23514', 'COPY t, line 4'],
])('%j is refused with its line, and nothing is kept', async (line, code, where) => {
  const db = await database();
  const data = chunksOf(`1,a,1,1\n2,"two\nlines",2,2\n${line}\n3,c,3,3\n`);
  await expect(db.copyFrom('COPY t FROM STDIN CSV', data)).rejects.toMatchObject({ code, where });
  expect((await db.query('TABLE t')).rows).toEqual([]);
});

test('a commit of several megabytes is recovered from the log', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'minisql-copy-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const db = await database(join(folder, 'a.db'));
  const lines = Array.from(
    { length: 5000 },
    (_, n) => `${n}\t${n % 999 ? '' : 'é'}${'x'.repeat(1000)}${n}\t${n}.5\t-${n}\n`,
  );
  await db.copyFrom('COPY t FROM STDIN', chunksOf(lines.join('')));
  await db.exec('INSERT INTO t (a) VALUES (-1)');
  for (const suffix of ['', '-wal'])
    copyFileSync(join(folder, `a.db${suffix}`), join(folder, `b.db${suffix}`));
  const recovered = await open(join(folder, 'b.db'));
  onTestFinished(() => recovered.close());
  expect((await copiedOut(recovered, 'FORMAT text')) === (await copiedOut(db, 'FORMAT text'))).toBe(true);
});
