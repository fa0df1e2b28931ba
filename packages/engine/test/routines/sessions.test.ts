// What transcripts cannot show: notices, places of errors, cancellation, streams, forks and restarts.
import { open } from '@minisql/engine';
import { expect, test } from 'vitest';
import { temporaryPath } from '../support/temporary-path.js';

const SLUGS = `
  CREATE FUNCTION slug(title text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
    BEGIN RETURN replace(lower(title), ' ', '-'); END $$;
  CREATE TABLE posts (title text, edits integer DEFAULT 0);
  CREATE UNIQUE INDEX ON posts (slug(title));
  CREATE FUNCTION count_edit() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN NEW.edits := OLD.edits + TG_ARGV[0]::integer; RETURN NEW; END $$;
  CREATE TRIGGER edited BEFORE UPDATE OF title ON posts FOR EACH ROW WHEN (OLD.title <> NEW.title)
    EXECUTE FUNCTION count_edit(10);
  CREATE PROCEDURE publish(title text) LANGUAGE sql AS 'INSERT INTO posts VALUES (title)';
  CALL publish('First post')`;

test('RAISE sends notices, down to client_min_messages', async () => {
  const db = await open();
  const notices: unknown[] = [];
  db.onNotice((notice) => notices.push(notice));
  await db.query(`DO $$ BEGIN
    RAISE DEBUG 'unseen';
    RAISE NOTICE '% of %', 1, NULL USING HINT = 'Wait.';
    RAISE WARNING division_by_zero;
  END $$`);
  expect(notices).toEqual([
    { severity: 'NOTICE', code: '00000', message: '1 of <NULL>', hint: 'Wait.' },
    { severity: 'WARNING', code: '22012', message: 'division_by_zero' },
  ]);
});

test('a syntax error in a body points into the statement that holds it', async () => {
  const db = await open();
  const sql = 'CREATE FUNCTION f() RETURNS int LANGUAGE plpgsql AS $$\nBEGIN\n  RETURN 1 + FROM;\nEND $$';
  await expect(db.query(sql)).rejects.toMatchObject({
    code: '42601',
    line: 3,
    position: sql.indexOf('FROM') + 1,
  });
});

test('an error at run time names its line, and has no place in the calling statement', async () => {
  const db = await open();
  await db.query(
    'CREATE FUNCTION f() RETURNS void LANGUAGE plpgsql AS $$\nBEGIN\n  DELETE FROM gone;\nEND $$',
  );
  const error = await db.query('SELECT f()').catch((thrown) => thrown);
  expect(error.where).toBe('SQL statement "DELETE FROM gone"\nPL/pgSQL function f() line 3 at SQL statement');
  expect(error.position).toBeUndefined();
});

test('CALL takes parameters and gives its outputs', async () => {
  const db = await open();
  await db.query(
    'CREATE PROCEDURE add(a int, INOUT sum int) LANGUAGE plpgsql AS $$ BEGIN sum := sum + a; END $$',
  );
  expect(await db.query('CALL add($1, $2)', [1, 2])).toMatchObject({ tag: 'CALL', rows: [{ sum: 3 }] });
});

test('calls nest 2,000 deep and no deeper, and the failure undoes their writes', async () => {
  const db = await open();
  await db.exec(`CREATE TABLE visits (n int);
    CREATE FUNCTION descend(n int) RETURNS int LANGUAGE plpgsql AS $$
    BEGIN
      INSERT INTO visits VALUES (n);
      RETURN CASE WHEN n = 1 THEN 1 ELSE 1 + descend(n - 1) END;
    END $$`);
  expect((await db.query('SELECT descend(2000)')).rows).toEqual([{ descend: 2000 }]);
  await expect(db.query('SELECT descend(2001)')).rejects.toMatchObject({
    code: '54001',
    detail: expect.stringContaining('2000'),
  });
  expect((await db.query('SELECT count(*) FROM visits')).rows).toEqual([{ count: 2000 }]);
});

test.each([
  ['an endless loop', 'DO $$ BEGIN LOOP END LOOP; END $$'],
  ['recursion without a loop', 'SELECT fibonacci(60)'],
])('%s can be cancelled, and other connections run meanwhile', async (_, sql) => {
  const db = await open();
  await db.query(`CREATE FUNCTION fibonacci(n int) RETURNS bigint
    LANGUAGE sql AS 'SELECT CASE WHEN n < 2 THEN n ELSE fibonacci(n - 1) + fibonacci(n - 2) END'`);
  const controller = new AbortController();
  const running = expect(db.query(sql, [], { signal: controller.signal })).rejects.toMatchObject({
    code: '57014',
  });
  await (await db.connect()).query('SELECT pg_sleep(0.02)');
  controller.abort();
  await running;
  expect((await db.query('SELECT fibonacci(20)')).rows).toEqual([{ fibonacci: 6765 }]);
});

test('no handler keeps a connection from being ended', async () => {
  const db = await open();
  const other = await db.connect();
  const sql =
    'DO $$ BEGIN LOOP BEGIN LOOP END LOOP; EXCEPTION WHEN OTHERS OR query_canceled THEN END; END LOOP; END $$';
  const running = expect(other.query(sql)).rejects.toMatchObject({ code: '57P01' });
  await db.query('SELECT pg_sleep(0.01)');
  await db.close();
  await running;
});

test('a cursor never rests halfway through a call', async () => {
  const db = await open();
  await db.exec(`CREATE FUNCTION slow(n int) RETURNS int LANGUAGE plpgsql SET application_name = 'inside' AS $$
      BEGIN FOR i IN 1..300 LOOP END LOOP; RETURN n; END $$;
    BEGIN;
    DECLARE numbers CURSOR FOR SELECT slow(n) FROM generate_series(1, 20) AS n`);
  expect((await db.query('FETCH numbers')).rows).toEqual([{ slow: 1 }]);
  expect((await db.query('SHOW application_name')).rows).toEqual([{ application_name: '' }]);
  expect((await db.query('FETCH ALL FROM numbers')).rowCount).toBe(19);
});

test('a fork has the routines, and replaces them for itself alone', async () => {
  const template = await open();
  await template.exec(SLUGS);
  const [changed, kept] = [await template.fork(), await template.fork()];
  await template.close();
  await changed.query(`CREATE OR REPLACE FUNCTION count_edit() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN NEW.edits := -1; RETURN NEW; END $$`);
  const edit = "UPDATE posts SET title = 'Edited' RETURNING edits";
  expect((await changed.query(edit)).rows).toEqual([{ edits: -1 }]);
  expect((await kept.query(edit)).rows).toEqual([{ edits: 10 }]);
  await expect(kept.query("CALL publish('EDITED')")).rejects.toMatchObject({ code: '23505' });
});

test('routines, triggers and an index over a function survive a restart', async () => {
  const path = temporaryPath();
  const first = await open(path);
  await first.exec(SLUGS);
  const failing = "DO $$ BEGIN CALL publish('Kept'); COMMIT; CALL publish('Lost'); RAISE 'stop'; END $$";
  await expect(first.query(failing)).rejects.toMatchObject({ code: 'P0001' });
  await first.close();

  const db = await open(path);
  await expect(db.query("CALL publish('first POST')")).rejects.toMatchObject({ code: '23505' });
  await db.query("UPDATE posts SET title = 'Second' WHERE slug(title) = 'first-post'");
  expect((await db.query('SELECT * FROM posts ORDER BY title')).rows).toEqual([
    { title: 'Kept', edits: 0 },
    { title: 'Second', edits: 10 },
  ]);
  await db.close();
});

test('an index cannot use a function that reads a table or never ends', async () => {
  const db = await open();
  await db.exec(`CREATE TABLE t AS SELECT 1 AS n;
    CREATE FUNCTION reading(n int) RETURNS bigint LANGUAGE sql IMMUTABLE AS 'SELECT count(*) FROM t';
    CREATE FUNCTION endless(n int) RETURNS int LANGUAGE plpgsql IMMUTABLE AS 'BEGIN LOOP END LOOP; END'`);
  await expect(db.query('CREATE INDEX ON t (reading(n))')).rejects.toMatchObject({ code: '0A000' });
  await expect(db.query('CREATE INDEX ON t (endless(n))')).rejects.toMatchObject({ code: '57014' });
});

test('COPY fires triggers', async () => {
  const db = await open();
  await db.exec(`CREATE TABLE t (n int);
    CREATE FUNCTION doubled() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN NEW.n := NEW.n * 2; RETURN CASE WHEN NEW.n > 2 THEN NEW END; END $$;
    CREATE TRIGGER doubled BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION doubled()`);
  async function* lines() {
    yield '1\n2\n3\n';
  }
  expect((await db.copyFrom('COPY t FROM STDIN', lines())).tag).toBe('COPY 2');
  expect((await db.query('SELECT n FROM t ORDER BY n')).rows).toEqual([{ n: 4 }, { n: 6 }]);
});
