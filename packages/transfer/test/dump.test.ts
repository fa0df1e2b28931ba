import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { dump, runScript, schemaOf } from '@minisql/transfer';
import { expect, onTestFinished, test } from 'vitest';
import { database, failure, file, joined, rows } from './support.js';

const LIBRARY = join(import.meta.dirname, 'fixtures/library.sql');
const UNSIGNED = `
  CREATE DOMAIN age AS u8;
  CREATE TABLE persons (id u32 PRIMARY KEY, name String, levels u8[], age age);
  CREATE FUNCTION twice(u8 u8) RETURNS u32 LANGUAGE sql AS 'SELECT u8 * 2';
  CREATE VIEW small AS SELECT id::u8 AS id FROM persons;
  INSERT INTO persons VALUES (4294967295, 'u32', '{0,255}', 255)`;

async function loaded(source) {
  const db = await database();
  await runScript(db, source);
  return db;
}

const restored = async (db, options) => loaded(file('dump.sql', await joined(dump(db, options))));

test('every kind of object comes back, and dumps alike', async () => {
  const original = await loaded(LIBRARY);
  const copy = await restored(original);
  expect(await joined(dump(copy))).toBe(await joined(dump(original)));
  expect(await rows(copy, 'TABLE books')).toEqual(await rows(original, 'TABLE books'));
  expect(await rows(copy, 'TABLE count_of_prolific')).toEqual([['1']]);
  const insert = "INSERT INTO books (writer, title) VALUES (1, 'new') RETURNING id, ticket, title_length";
  expect(await rows(copy, insert)).toEqual([['120', '46', '3']]);
  expect(await rows(copy, 'TABLE "Back Office"."log;\n\\."')).toEqual([['added 100;'], ['added 120;']]);
  expect(await failure(copy.query('INSERT INTO loans VALUES (8)'))).toMatchObject({ constraint: 'a_week' });
  expect(await failure(copy.query('INSERT INTO books (writer) VALUES (9)'))).toMatchObject({ code: '23503' });
});

test('routines and triggers work after a restore, which does not fire them', async () => {
  const copy = await restored(
    await database(`
      CREATE TABLE notes (body text, edits int DEFAULT 0);
      CREATE VIEW shouted AS SELECT upper(body) AS body FROM notes;
      CREATE FUNCTION note_count() RETURNS bigint BEGIN ATOMIC SELECT count(*) FROM notes; END;
      CREATE FUNCTION edit() RETURNS trigger LANGUAGE plpgsql SET search_path = public AS $body$
        DECLARE step notes.edits%TYPE := TG_ARGV[0];
        BEGIN NEW.edits := NEW.edits + step; NEW.body := NEW.body || $$!$$; RETURN NEW; END $body$;
      CREATE FUNCTION add_note() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN INSERT INTO notes VALUES (NEW.body); RETURN NEW; END $$;
      CREATE TRIGGER edit BEFORE INSERT ON notes FOR EACH ROW WHEN (NEW.body <> '') EXECUTE FUNCTION edit(2);
      CREATE TRIGGER silent BEFORE INSERT ON notes FOR EACH ROW EXECUTE FUNCTION edit(100);
      ALTER TABLE notes DISABLE TRIGGER silent;
      CREATE TRIGGER add INSTEAD OF INSERT ON shouted FOR EACH ROW EXECUTE FUNCTION add_note();
      CREATE PROCEDURE write(body text DEFAULT 'b') LANGUAGE sql AS 'INSERT INTO shouted VALUES (body)';
      CALL write('a')`),
  );
  await copy.query('CALL write()');
  expect(await rows(copy, 'SELECT *, note_count() FROM notes ORDER BY 1')).toEqual([
    ['a!', '2', '2'],
    ['b!', '2', '2'],
  ]);
});

test('u32 and u8 become checked integers', async () => {
  const copy = await restored(await database(UNSIGNED));
  expect(await rows(copy, 'SELECT pg_typeof(id), id, pg_typeof(twice(2::int2)) FROM persons')).toEqual([
    ['bigint', '4294967295', 'bigint'],
  ]);
  for (const values of ["-1, '', '{}', 0", "1, '', '{256}', 0", "1, '', '{}', 256"]) {
    expect(await failure(copy.query(`INSERT INTO persons VALUES (${values})`))).toMatchObject({
      code: '23514',
    });
  }
});

test('a dump sees one moment, and leaves the session as it was', async () => {
  const db = await database("CREATE TABLE a (n int); CREATE TABLE b (n int); SET timezone = 'Asia/Tokyo'");
  const writer = await db.connect();
  let text = '';
  for await (const chunk of dump(db)) {
    text += chunk;
    await writer.exec('INSERT INTO a VALUES (1); INSERT INTO b VALUES (1)');
  }
  expect(text).toContain('COPY public.a (n) FROM stdin;\n\\.\n\nCOPY public.b (n) FROM stdin;\n\\.\n');
  expect([db.transactionStatus, await rows(db, 'SHOW timezone')]).toEqual(['idle', [['Asia/Tokyo']]]);
});

test('a dump that was cut short restores nothing', async () => {
  const text = await joined(dump(await database('CREATE TABLE t AS SELECT generate_series(1, 100) AS n')));
  const db = await database();
  const session = await db.connect();
  await runScript(session, file('cut.sql', text.slice(0, -100)));
  await session.close();
  expect(await failure(db.query('TABLE t'))).toMatchObject({ code: '42P01' });
});

test('schemaOnly leaves out the rows', async () => {
  const copy = await restored(await loaded(LIBRARY), { schemaOnly: true });
  expect(await rows(copy, "SELECT count(*), nextval('writers_id_seq') FROM writers")).toEqual([['0', '1']]);
});

test('the schema of one table has its own types and indexes', async () => {
  const db = await database(`${UNSIGNED}; CREATE INDEX by_name ON persons USING hash (name)`);
  expect(await schemaOf(db, 'Persons')).toBe(`CREATE TABLE public.persons (
  id u32 NOT NULL,
  name text,
  levels u8[],
  age public.age,
  CONSTRAINT persons_pkey PRIMARY KEY (id)
);

CREATE INDEX by_name ON public.persons USING hash (name);
`);
  expect(await failure(schemaOf(db, 'nobody'))).toMatchObject({ code: '42P01' });
});

const { POSTGRES_URL } = process.env;

function psql(url, input) {
  execFileSync('psql', ['-qX', '-v', 'ON_ERROR_STOP=1', url], { input });
}

test.skipIf(!POSTGRES_URL)('a database comes back unchanged through PostgreSQL and pg_dump', async () => {
  const url = new URL(POSTGRES_URL);
  url.pathname = `minisql_dump_${process.pid}`;
  psql(POSTGRES_URL, `CREATE DATABASE ${url.pathname.slice(1)}`);
  onTestFinished(() => psql(POSTGRES_URL, `DROP DATABASE ${url.pathname.slice(1)}`));
  const original = await loaded(LIBRARY);
  psql(url.href, await joined(dump(original)));
  const copy = await loaded(file('pg_dump.sql', execFileSync('pg_dump', [url.href])));
  expect(await joined(dump(copy))).toBe(await joined(dump(original)));
  psql(url.href, await joined(dump(await database(UNSIGNED))));
});
