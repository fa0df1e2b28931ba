import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runScript } from '@minisql/transfer';
import { expect, test } from 'vitest';
import { database, failure, file, rows, scratchFolder } from './support.js';

const DUMP = String.raw`-- a comment; with a semicolon
\restrict abc
SET client_encoding = 'LATIN1';
CREATE TABLE notes (id int, body text);
COPY notes (id, body) FROM stdin; -- rows follow
1	é; 😀
2	\\.
\.
/* a; b */ INSERT INTO notes VALUES (3, 'two
lines'), (4, $q$;
\q
$q$);
\unrestrict abc
INSERT INTO notes VALUES (5, NULL)`;

const NOTES = [
  ['1', 'é; 😀'],
  ['2', '\\.'],
  ['3', 'two\nlines'],
  ['4', ';\n\\q\n'],
  ['5', null],
];

const savedForms = {
  'UTF-8': DUMP,
  'a byte-order mark': `\ufeff${DUMP}`,
  CRLF: DUMP.replaceAll('\n', '\r\n'),
  CR: DUMP.replaceAll('\n', '\r'),
  'UTF-16LE': Buffer.from(`\ufeff${DUMP.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE without a mark': Buffer.from(DUMP, 'utf16le').swap16(),
};

test.each(Object.entries(savedForms))('a dump with %s loads, wherever its chunks end', async (_, content) => {
  for (const size of [1, 7, 4096]) {
    const db = await database();
    await runScript(db, file('dump.sql', content, size));
    expect(await rows(db, 'SELECT * FROM notes ORDER BY id')).toEqual(NOTES);
  }
});

test('results, COPY output and progress reach the caller', async () => {
  const script = 'CREATE TABLE t AS SELECT 1 AS n; SELECT n, NULL FROM t; COPY (SELECT n FROM t) TO STDOUT;';
  const path = join(scratchFolder(), 'a.sql');
  writeFileSync(path, script);
  const seen = [];
  await runScript(await database(), path, {
    async onRows(stream) {
      for await (const row of stream) seen.push(row);
    },
    onDone: ({ tag }) => seen.push(tag),
    onCopyData: (chunk) => void seen.push(Buffer.from(chunk).toString()),
    onProgress: (progress) => seen.push(progress),
  });
  const whole = { bytes: script.length, totalBytes: script.length };
  expect(seen).toEqual(['SELECT 1', ['1', null], 'SELECT 1', '1\n', whole]);
});

test('a statement runs before the next one has arrived', async () => {
  const db = await database();
  async function* data() {
    yield 'CREATE TABLE early (n int);';
    yield `INSERT INTO early VALUES (${(await rows(db, 'SELECT count(*) + 7 FROM early'))[0][0]})`;
  }
  await runScript(db, { name: 'pipe', data: data() });
  expect(await rows(db, 'TABLE early')).toEqual([['7']]);
});

test('an error names file, line and column, and ends the script', async () => {
  const db = await database();
  const script = 'CREATE TABLE t (n int);\n\n  SELECT nope\nFROM t; INSERT INTO t VALUES (1);';
  const error = await failure(runScript(db, file('a.sql', script)));
  expect(error).toMatchObject({ code: '42703', fileName: 'a.sql', line: 3 });
  expect(error.render()).toContain('--> a.sql:3:10\n3 |   SELECT nope\n  |          ^^^^');
  expect(await rows(db, 'TABLE t')).toEqual([]);
});

test.each([
  ['an error without a place', 'SELECT 1;\nSELECT 1 / 0;', '22012', 2],
  ['a bad row of COPY', 'CREATE TABLE t (n int);\nCOPY t FROM stdin;\n1\nx\n\\.\n', '22P02', 4],
  ['an open quote', "SELECT 1;\nSELECT 'a;\nSELECT 2;", '42601', 2],
  ['an unknown command', 'SELECT 1;\n\n\\gexec\n', '42601', 3],
  ['a second database', '\\connect a\n\\connect a\n\\connect b\n', '0A000', 3],
])('%s is named by line', async (_, script, code, line) => {
  const error = await failure(runScript(await database(), file('a.sql', script)));
  expect(error).toMatchObject({ code, line });
  expect(error.render()).toContain(`a.sql:${line}`);
});

test.each([
  ['SELECT\u00a01', 'no-break'],
  ['SELECT ‘a’', 'curly'],
])('%s, as pasted from a web page, gets a hint', async (script, hint) => {
  expect((await failure(runScript(await database(), file('a.sql', script)))).hint).toContain(hint);
});

test('commands go to the caller, who can end the script', async () => {
  const commands = [];
  const onCommand = async (line) => (commands.push(line) === 2 ? 'exit' : 'done');
  await runScript(await database(), file('a.sql', '.mode csv\nSELECT .5; \\dt a;b\nnonsense;'), {
    onCommand,
  });
  expect(commands).toEqual(['.mode csv', '\\dt a;b']);
});

test('bytes that are not UTF-8 are named, and an encoding reads them', async () => {
  const script = file('a.sql', Buffer.from("SELECT 1;\nCREATE TABLE t AS SELECT 'caf\xe9 \x80';", 'latin1'));
  const db = await database();
  const error = await failure(runScript(db, script));
  expect(error.message).toBe('a.sql, line 2: invalid byte 0xe9 for encoding UTF-8');
  await runScript(db, script, { encoding: 'windows-1252' });
  expect(await rows(db, 'TABLE t')).toEqual([['café €']]);
});

test('a file that is missing or is not text is named', async () => {
  const db = await database();
  expect(await failure(runScript(db, join(scratchFolder(), 'none.sql')))).toMatchObject({ code: '58P01' });
  expect((await failure(runScript(db, file('a.dump', 'PGDMP\x01\x0e')))).hint).toContain('pg_restore');
});
