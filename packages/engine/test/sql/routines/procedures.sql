-- CALL, and transactions that end within a procedure.
CREATE TABLE step (n int);
CREATE PROCEDURE note(n int DEFAULT 0) LANGUAGE sql AS 'INSERT INTO step VALUES (n)';
CALL note();
CALL note(n => 1 + 1);
CREATE PROCEDURE split(whole numeric, OUT units int, INOUT rest numeric) LANGUAGE plpgsql AS $$
BEGIN units := trunc(whole); rest := rest + whole - units; END $$;
CALL split(2.75, NULL, 10);
--| units:int4 | rest:numeric
--| 2 | 10.75
CREATE PROCEDURE latest(INOUT n int) LANGUAGE sql AS 'SELECT max(n) FROM step';
CALL latest(NULL);
--| n:int4
--| 2
CREATE PROCEDURE note_all(VARIADIC ns int[]) LANGUAGE plpgsql AS $$ BEGIN INSERT INTO step SELECT unnest(ns); END $$;
CALL note_all(3, 4);
DO $$
DECLARE
  u int;
  r numeric := 0;
BEGIN
  CALL split(7.5, u, r);
  CALL note(u);
  CALL split(rest => r, units => u, whole => 8.5);
  CALL note(u * 10 + r::int);
END $$;
SELECT * FROM step;
--| n:int4
--| 0
--| 2
--| 3
--| 4
--| 7
--| 81
DO $$ BEGIN CALL split(1, 2, 3); END $$;
--| ERROR 42601
SELECT note(1);
--| ERROR 42809
CALL abs(1);
--| ERROR 42809
CALL missing();
--| ERROR 42883
CALL note((SELECT 1));
--| ERROR 0A000

TRUNCATE step;
CREATE PROCEDURE batches() LANGUAGE plpgsql AS $$
DECLARE
  i int;
BEGIN
  FOR i IN SELECT generate_series(1, 4) LOOP
    INSERT INTO step VALUES (i);
    IF i % 2 = 0 THEN COMMIT; ELSE ROLLBACK; END IF;
  END LOOP;
END $$;
CALL batches();
DO $$ BEGIN CALL batches(); INSERT INTO step VALUES (5); COMMIT AND CHAIN; INSERT INTO step VALUES (6); RAISE 'late'; END $$;
--| ERROR P0001
SELECT * FROM step;
--| n:int4
--| 2
--| 2
--| 4
--| 4
--| 5
DO $$
DECLARE
  steps CURSOR FOR SELECT DISTINCT n FROM step ORDER BY n;
BEGIN
  FOR s IN steps LOOP
    INSERT INTO step VALUES (s.n * 10);
    IF s.n = 2 THEN ROLLBACK; ELSIF s.n = 4 THEN COMMIT; ELSE RAISE 'last'; END IF;
  END LOOP;
END $$;
--| ERROR P0001
SELECT max(n), count(*), (SELECT count(*) FROM pg_cursors) AS cursors FROM step;
--| max:int4 | count:int8 | cursors:int8
--| 40 | 6 | 0
DO $$ BEGIN RAISE 'x'; EXCEPTION WHEN OTHERS THEN DELETE FROM step; COMMIT; END $$;
SELECT count(*) FROM step;
--| count:int8
--| 0
BEGIN;
CALL batches();
--| ERROR 2D000
ROLLBACK;
DO $$ BEGIN COMMIT; EXCEPTION WHEN division_by_zero THEN NULL; END $$;
--| ERROR 2D000
DO $$ BEGIN EXECUTE 'CALL batches()'; END $$;
--| ERROR 2D000
CREATE FUNCTION committing() RETURNS void LANGUAGE plpgsql AS $$ BEGIN CALL batches(); END $$;
SELECT committing();
--| ERROR 2D000
ALTER PROCEDURE batches() SET timezone = 'UTC';
CALL batches();
--| ERROR 2D000
