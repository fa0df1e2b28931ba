-- SQL within procedural code: INTO, FOUND, EXECUTE and cursors.
CREATE TABLE account (id int PRIMARY KEY, owner text, balance int);
INSERT INTO account VALUES (1, 'ann', 10), (2, 'bob', 20), (3, 'cy', 30);
--| INSERT 3
CREATE FUNCTION tour() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  a int;
  b text;
  c bigint;
  r account;
BEGIN
  RETURN NEXT found;
  SELECT id, owner INTO a, b FROM account ORDER BY id DESC;
  GET DIAGNOSTICS c = ROW_COUNT;
  RETURN NEXT concat_ws(' ', a, b, c, found);
  SELECT INTO a, b id FROM account WHERE id = 2;
  RETURN NEXT format('%s %L', a, b);
  SELECT * FROM account WHERE id = 9 INTO r;
  RETURN NEXT concat_ws(' ', r, found);
  UPDATE account SET balance = balance + a WHERE id > 1;
  GET CURRENT DIAGNOSTICS c := ROW_COUNT;
  RETURN NEXT concat_ws(' ', c, found);
  INSERT INTO account VALUES (4, 'di', a) RETURNING balance, owner INTO STRICT r.balance, r.owner;
  RETURN NEXT r::text;
  INSERT INTO account VALUES (4, 'di', 0) ON CONFLICT DO NOTHING;
  RETURN NEXT found;
  WITH gone AS (DELETE FROM account WHERE id = 4 RETURNING owner) SELECT owner INTO b FROM gone;
  RETURN NEXT b;
  MERGE INTO account USING (SELECT 3 AS id) s ON s.id = account.id WHEN MATCHED THEN UPDATE SET balance = a;
  PERFORM FROM account WHERE balance = a;
  RETURN NEXT found;
  EXECUTE format('SELECT count(*) FROM %I WHERE owner <> %L AND id < $1', 'account', 'ann') INTO c USING a + 1;
  RETURN NEXT c;
  EXECUTE 'SELECT ($1).owner, $2' USING r, 5 INTO b, a;
  RETURN NEXT b || a;
  EXECUTE 'UPDATE account SET balance = 0 WHERE false; UPDATE account SET balance = balance';
  GET DIAGNOSTICS c = ROW_COUNT;
  RETURN NEXT c;
  SHOW timezone INTO b;
  RETURN NEXT b;
END $$;
SELECT * FROM tour() WITH ORDINALITY ORDER BY 2;
--| tour:text | ordinality:int8
--| false | 1
--| 3 cy 1 t | 2
--| 2 NULL | 3
--| (,,) f | 4
--| 2 t | 5
--| (,di,2) | 6
--| false | 7
--| di | 8
--| true | 9
--| 1 | 10
--| di5 | 11
--| 3 | 12
--| UTC | 13
DO $$ DECLARE a int; BEGIN SELECT id INTO STRICT a FROM account; END $$;
--| ERROR P0003
DO $$ DECLARE a int; BEGIN SELECT id INTO STRICT a FROM account WHERE false; END $$;
--| ERROR P0002
DO $$ DECLARE a int; BEGIN EXECUTE 'SELECT id FROM account' INTO STRICT a; END $$;
--| ERROR P0003
DO $$ DECLARE a int; BEGIN UPDATE account SET balance = 0 RETURNING id INTO a; END $$;
--| ERROR P0003
DO $$ DECLARE a int; BEGIN DELETE FROM account INTO a; END $$;
--| ERROR 42601
DO $$ BEGIN SELECT 1; END $$;
--| ERROR 42601
DO $$ BEGIN EXECUTE NULL; END $$;
--| ERROR 22004
DO $$ BEGIN EXECUTE ''; END $$;
DO $$ DECLARE a int := 1; BEGIN EXECUTE 'SELECT a'; END $$;
--| ERROR 42703
DO $$ BEGIN EXECUTE 'SELECT $2' USING 1; END $$;
--| ERROR 42P02
DO $$ BEGIN EXECUTE 'COMMIT'; END $$;
--| ERROR 0A000
DO $$ BEGIN SAVEPOINT s; END $$;
--| ERROR 0A000
DO $$ BEGIN VACUUM; END $$;
--| ERROR 25001
DO $$ BEGIN CREATE INDEX CONCURRENTLY ON account (owner); END $$;
--| ERROR 25001
DO $$ BEGIN COPY account TO STDOUT; END $$;
--| ERROR 0A000

-- What migrations do: look at the catalog, change the schema, and use it at once.
DO $$
DECLARE
  least_balance int := 5;
  t record;
BEGIN
  IF NOT EXISTS (SELECT 1 FROM information_schema.columns WHERE table_name = 'account' AND column_name = 'note') THEN
    ALTER TABLE account ADD COLUMN note text;
    UPDATE account SET note = upper(owner);
  END IF;
  CREATE TEMP TABLE rich ON COMMIT DROP AS SELECT * FROM account WHERE balance > least_balance;
  CREATE TABLE kept AS SELECT note FROM rich;
  FOR t IN SELECT tablename FROM pg_tables WHERE schemaname = current_schema() LOOP
    EXECUTE format('ALTER TABLE %I ADD COLUMN version int DEFAULT 1', t.tablename);
  END LOOP;
  DO $inner$ BEGIN UPDATE kept SET version = 2; END $inner$;
END $$;
SELECT * FROM kept;
--| note:text | version:int4
--| ANN | 2
--| BOB | 2
DO $$ BEGIN CREATE TYPE mood AS ENUM ('ok'); EXCEPTION WHEN duplicate_object THEN null; END $$;
DO $$ BEGIN CREATE TYPE mood AS ENUM ('other'); EXCEPTION WHEN duplicate_object THEN null; END $$;
SELECT enum_range(NULL::mood)::text;
--| enum_range:text
--| {ok}
CREATE FUNCTION wipe() RETURNS int LANGUAGE plpgsql AS $$ BEGIN TRUNCATE kept; RETURN 1; END $$;
SELECT wipe() FROM kept;
--| ERROR 55006
SELECT wipe();
--| wipe:int4
--| 1

-- A plan follows the schema.
CREATE FUNCTION first_account() RETURNS text LANGUAGE plpgsql AS $$
DECLARE r record; BEGIN SELECT * INTO r FROM account WHERE id = 1; RETURN to_jsonb(r); END $$;
SELECT first_account();
--| first_account:text
--| {"id": 1, "note": "ANN", "owner": "ann", "balance": 10, "version": 1}
ALTER TABLE account DROP COLUMN version;
SELECT first_account();
--| first_account:text
--| {"id": 1, "note": "ANN", "owner": "ann", "balance": 10}

-- Cursors.
CREATE FUNCTION walk() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  above CURSOR (low int, skipped text) FOR SELECT owner FROM account WHERE id > low AND owner <> skipped ORDER BY id;
  loose refcursor;
  name text;
  c int;
BEGIN
  FOR r IN above(skipped := 'cy', low := 0) LOOP RETURN NEXT r.owner; END LOOP;
  OPEN above(1, '');
  LOOP
    FETCH above INTO name;
    EXIT WHEN NOT found;
    RETURN NEXT above::text || ' ' || name;
  END LOOP;
  CLOSE above;
  OPEN loose SCROLL FOR EXECUTE 'SELECT owner FROM account WHERE id >= $1 ORDER BY id' USING 1;
  FETCH LAST FROM loose INTO name;
  RETURN NEXT name;
  FETCH PRIOR FROM loose INTO name;
  RETURN NEXT name;
  FETCH RELATIVE -1 IN loose INTO name;
  RETURN NEXT name;
  MOVE FORWARD ALL IN loose;
  GET DIAGNOSTICS c = ROW_COUNT;
  RETURN NEXT c;
END $$;
SELECT * FROM walk() WITH ORDINALITY ORDER BY 2;
--| walk:text | ordinality:int8
--| ann | 1
--| bob | 2
--| above bob | 3
--| above cy | 4
--| cy | 5
--| bob | 6
--| ann | 7
--| 2 | 8
DO $$
DECLARE
  each_account CURSOR FOR SELECT * FROM account FOR UPDATE;
  endless refcursor;
  n int := 7;
BEGIN
  OPEN endless FOR WITH RECURSIVE r (i) AS (SELECT n UNION ALL SELECT i + n FROM r) SELECT i FROM r;
  FOR a IN each_account LOOP
    FETCH endless INTO n;
    UPDATE account SET balance = n WHERE CURRENT OF each_account;
  END LOOP;
END $$;
SELECT sum(balance) FROM account;
--| sum:int8
--| 42
CREATE FUNCTION owners(c refcursor) RETURNS refcursor LANGUAGE plpgsql AS $$
BEGIN OPEN c FOR SELECT id, owner FROM account ORDER BY id; RETURN c; END $$;
BEGIN;
SELECT owners('mine');
--| owners:1790
--| mine
FETCH 2 FROM mine;
--| id:int4 | owner:text
--| 1 | ann
--| 2 | bob
FETCH ALL FROM mine;
--| id:int4 | owner:text
--| 3 | cy
SELECT owners('mine');
--| ERROR 42P03
ROLLBACK;
FETCH mine;
--| ERROR 34000
DO $$ DECLARE c refcursor; BEGIN CLOSE c; END $$;
--| ERROR 22004
DO $$ DECLARE c CURSOR FOR SELECT 1; x int; BEGIN FETCH c INTO x; END $$;
--| ERROR 34000
DO $$ DECLARE c CURSOR (a int) FOR SELECT a; BEGIN OPEN c; END $$;
--| ERROR 42601
DO $$ DECLARE c int; BEGIN OPEN c FOR SELECT 1; END $$;
--| ERROR 42804
DO $$ DECLARE c refcursor; BEGIN OPEN c FOR EXECUTE 'SELECT 1; SELECT 2'; END $$;
--| ERROR 42P11
DO $$ DECLARE c refcursor; BEGIN OPEN c FOR DELETE FROM account; END $$;
--| ERROR 42P11
DO $$ DECLARE c refcursor; z text; BEGIN OPEN c FOR SHOW timezone; FETCH c INTO z; ASSERT z = 'UTC'; END $$;
CREATE FUNCTION run(command text) RETURNS int LANGUAGE plpgsql AS $$ BEGIN EXECUTE command; RETURN 1; END $$;
DO $$ DECLARE c CURSOR FOR SELECT run('CLOSE c'); BEGIN OPEN c; MOVE c; END $$;
--| ERROR 24000
DO $$ DECLARE c CURSOR FOR SELECT run('MOVE c'); BEGIN OPEN c; MOVE c; END $$;
--| ERROR 55000

-- A routine cannot take a table from under the statement that calls it.
CREATE INDEX by_owner ON account (owner);
UPDATE account SET balance = run('ALTER TABLE account ADD COLUMN extra int');
--| ERROR 55006
UPDATE account SET balance = run('CREATE INDEX ON account (balance)');
--| ERROR 55006
UPDATE account SET balance = run('DROP INDEX IF EXISTS by_owner') WHERE owner > '';
--| UPDATE 3
UPDATE account SET balance = run('DROP SCHEMA public CASCADE');
--| ERROR 55006
UPDATE account SET balance = run('DELETE FROM account');
--| ERROR 27000
