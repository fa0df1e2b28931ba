import { open } from '@minisql/engine';
import { describe, expect, test } from 'vitest';

async function* pieces(data: string, size: number): AsyncIterable<Uint8Array> {
  const bytes = new TextEncoder().encode(data);
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

async function openWithTable() {
  const db = await open();
  await db.query('CREATE TABLE t (id integer DEFAULT 7 CHECK (id > 0), note text)');
  return db;
}

/** The outcome is the rows as JSON, or a SQLSTATE. */
const READS: [clauses: string, data: string, outcome: string][] = [
  ['FROM STDIN', '1\té\\t\\101\\x42\n2\t\\N\n3\t\n', '[[1,"é\\tAB"],[2,null],[3,""]]'],
  ['FROM STDIN', '1\ta\r\n2\tb\r\n\\.\r\n', '[[1,"a"],[2,"b"]]'],
  ['FROM STDIN', '1\ta\\\nb', '[[1,"a\\nb"]]'],
  ["FROM STDIN (DELIMITER '|', NULL 'z')", 'z|\\z\n', '[[null,"z"]]'],
  ['(note) FROM STDIN', 'a\n\n', '[[7,"a"],[7,""]]'],
  ['FROM STDIN CSV HEADER', 'any,thing\n1,"a,""\r\nc"\n2,\n3,""\n', '[[1,"a,\\"\\r\\nc"],[2,null],[3,""]]'],
  ["FROM STDIN (FORMAT csv, QUOTE '~', ESCAPE '!')", '1,a~b!~c~d\n', '[[1,"ab~cd"]]'],
  ['FROM STDIN (FORMAT csv, FORCE_NULL (id), FORCE_NOT_NULL (note))', '"",\n', '[[null,""]]'],
  ['(note) FROM STDIN CSV', '"\\."\n', '[[7,"\\\\."]]'],
  ['FROM STDIN CSV WHERE id > 1', '0,a\n2,b\n', '[[2,"b"]]'],
  ["(note) FROM STDIN WHERE t.id = 7 AND note < 'b'", 'a\nb\n', '[[7,"a"]]'],
  ['FROM STDIN WHERE id IN (SELECT 1)', '', '0A000'],
  ['FROM STDIN WHERE count(*) > 0', '', '42803'],
  ['FROM STDIN (FORMAT csv, HEADER match)', 'id,name\n', '22P04'],
  ['FROM STDIN', '1\ta\n2\n', '22P04'],
  ['FROM STDIN', '1\ta\tb\n', '22P04'],
  ['FROM STDIN CSV', '1,"open\n', '22P04'],
  ['FROM STDIN', 'one\ta\n', '22P02'],
  ['FROM STDIN', '1\t\\000\n', '22021'],
  ['FROM STDIN', '1\t\\377\n', '22021'],
  ['FROM STDIN', '1\ta\n0\tb\n', '23514'],
  ['(id, id) FROM STDIN', '', '42701'],
  ['FROM STDIN (FORMAT csv, FORMAT csv)', '', '42601'],
];

describe.each([1, 1000])('COPY FROM in pieces of %i bytes', (size) => {
  test.each(READS)('%s reads %j', async (clauses, data, outcome) => {
    const db = await openWithTable();
    const copying = db.copyFrom(`COPY t ${clauses}`, pieces(data, size));
    const rows = outcome.startsWith('[') ? JSON.parse(outcome) : [];
    if (rows.length === 0) await expect(copying).rejects.toMatchObject({ code: outcome });
    else expect((await copying).tag).toBe(`COPY ${rows.length}`);
    expect((await db.query('TABLE t', [], { rowMode: 'array' })).rows).toEqual(rows);
    await db.close();
  });
});

test('a failed COPY names the line', async () => {
  const db = await openWithTable();
  const data = `${'1\ta\n'.repeat(2000)}0\tb\n`;
  await expect(db.copyFrom('COPY t FROM STDIN WHERE id < 1', pieces(data, 999))).rejects.toMatchObject({
    where: 'COPY t, line 2001',
  });
  await db.close();
});

test.each([
  ['t TO STDOUT', '1\ta,"b"\\n\\\\\n2\t\n3\t\\N\n'],
  ['t TO STDOUT CSV HEADER', 'id,note\n1,"a,""b""\n\\"\n2,""\n3,\n'],
  ["t (id) TO STDOUT (FORMAT csv, FORCE_QUOTE *, QUOTE '~')", '~1~\n~2~\n~3~\n'],
  ["(SELECT '\\.') TO STDOUT CSV", '"\\."\n'],
  ["(DELETE FROM t WHERE id = 3 RETURNING *) TO STDOUT (DELIMITER ';', NULL '-')", '3;-\n'],
])('COPY %s', async (clauses, expected) => {
  const db = await openWithTable();
  await db.query("INSERT INTO t VALUES (1, $1), (2, ''), (3, NULL)", ['a,"b"\n\\']);
  const chunks: Uint8Array[] = [];
  for await (const chunk of db.copyTo(`COPY ${clauses}`)) chunks.push(chunk);
  expect(Buffer.concat(chunks).toString()).toBe(expected);
  await db.close();
});
