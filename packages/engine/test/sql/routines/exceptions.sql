-- RAISE, ASSERT and handlers.
CREATE TABLE seat (id int PRIMARY KEY, taker text NOT NULL);
CREATE FUNCTION attempt(code text) RETURNS TABLE (state text, message text, detail text, hint text, about text)
LANGUAGE plpgsql AS $$
DECLARE
  t text;
  c text;
  k text;
BEGIN
  EXECUTE format('DO %L', 'BEGIN ' || code || '; END');
EXCEPTION WHEN OTHERS OR assert_failure THEN
  GET STACKED DIAGNOSTICS state = RETURNED_SQLSTATE, message = MESSAGE_TEXT, detail = PG_EXCEPTION_DETAIL,
    hint = PG_EXCEPTION_HINT, t = TABLE_NAME, c = COLUMN_NAME, k = CONSTRAINT_NAME;
  ASSERT state = SQLSTATE AND message = SQLERRM;
  about := concat_ws('/', t, c, k);
  RETURN NEXT;
END $$;
SELECT * FROM attempt($$RAISE 'at 100%%: %, %, %, %', true, NULL, ARRAY['a b'], ROW(1, 'x')$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| P0001 | at 100%: t, <NULL>, {"a b"}, (1,x) |  |  | //
SELECT * FROM attempt($$RAISE EXCEPTION 'no' USING ERRCODE = 'check_violation', DETAIL = 1 + 1, HINT = 'h', TABLE = 't'$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 23514 | no | 2 | h | t//
SELECT * FROM attempt($$RAISE unique_violation$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 23505 | unique_violation |  |  | //
SELECT * FROM attempt($$RAISE SQLSTATE 'AB123' USING MESSAGE = 'mine'$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| AB123 | mine |  |  | //
SELECT * FROM attempt($$RAISE USING ERRCODE = 'AB124'$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| AB124 | AB124 |  |  | //
SELECT * FROM attempt($$RAISE 'a' USING MESSAGE = 'b'$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 42601 | RAISE option already specified: MESSAGE |  |  | //
SELECT * FROM attempt($$RAISE 'a' USING HINT = NULL$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 22004 | RAISE statement option cannot be null |  |  | //
SELECT * FROM attempt($$RAISE 'a' USING ERRCODE = 'nonsense'$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 42704 | unrecognized exception condition "nonsense" |  |  | //
SELECT * FROM attempt($$RAISE 'a %'$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 42601 | too few parameters specified for RAISE |  |  | //
SELECT * FROM attempt($$RAISE 'a', 1$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 42601 | too many parameters specified for RAISE |  |  | //
SELECT * FROM attempt($$RAISE$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 0Z002 | RAISE without parameters cannot be used outside an exception handler |  |  | //
SELECT * FROM attempt($$RAISE WARNING 'only a warning'$$);
--| state:text | message:text | detail:text | hint:text | about:text
SELECT * FROM attempt($$ASSERT NULL$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| P0004 | assertion failed |  |  | //
SELECT * FROM attempt($$ASSERT 1 > 2, 'one is ' || 1$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| P0004 | one is 1 |  |  | //
SELECT * FROM attempt($$INSERT INTO seat VALUES (1, 'a'), (1, 'b')$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 23505 | duplicate key value violates unique constraint "seat_pkey" | Key (id)=(1) already exists. |  | seat//seat_pkey
SELECT * FROM attempt($$INSERT INTO seat VALUES (1, NULL)$$);
--| state:text | message:text | detail:text | hint:text | about:text
--| 23502 | null value in column "taker" of relation "seat" violates not-null constraint | Failing row contains (1, null). |  | seat/taker/

-- A handler sees the database as it was before its block, and the variables as they are.
CREATE FUNCTION book(wanted int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  steps int := 0;
BEGIN
  INSERT INTO seat VALUES (wanted + 100, 'kept');
  BEGIN
    steps := 1;
    SET LOCAL application_name = 'booking';
    CREATE TABLE receipt (id int);
    INSERT INTO seat VALUES (wanted + 200, 'undone');
    INSERT INTO seat VALUES (wanted + 100, 'again');
  EXCEPTION
    WHEN division_by_zero OR SQLSTATE '22003' THEN RETURN 'wrong handler';
    WHEN integrity_constraint_violation THEN
      RETURN concat_ws(' ', SQLSTATE, steps, to_regclass('receipt') IS NULL, current_setting('application_name') = 'booking');
  END;
END $$;
SELECT book(1);
--| book:text
--| 23505 1 t f
SELECT * FROM seat;
--| id:int4 | taker:text
--| 101 | kept
CREATE FUNCTION nested() RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  BEGIN
    PERFORM 1 / 0;
  EXCEPTION WHEN OTHERS THEN
    BEGIN RAISE 'inner'; EXCEPTION WHEN raise_exception THEN NULL; END;
    RAISE;
  END;
EXCEPTION WHEN data_exception THEN RETURN SQLERRM;
END $$;
SELECT nested();
--| nested:text
--| division by zero
DO $$ DECLARE x int := 1 / 0; BEGIN EXCEPTION WHEN OTHERS THEN NULL; END $$;
--| ERROR 22012
DO $$ BEGIN ASSERT false; EXCEPTION WHEN OTHERS THEN NULL; END $$;
--| ERROR P0004
DO $$ BEGIN RAISE 'x'; EXCEPTION WHEN no_data_found THEN NULL; END $$;
--| ERROR P0001
DO $$ BEGIN EXCEPTION WHEN no_such_condition THEN NULL; END $$;
--| ERROR 42704
DO $$ DECLARE x text; BEGIN GET STACKED DIAGNOSTICS x = MESSAGE_TEXT; END $$;
--| ERROR 0Z002
DO $$ DECLARE x text; BEGIN GET DIAGNOSTICS x = MESSAGE_TEXT; END $$;
--| ERROR 42601
DO $$ BEGIN RAISE invalid_xml_content; EXCEPTION WHEN fdw_error THEN NULL; END $$;
--| ERROR 2200N
SET plpgsql.check_asserts = off;
DO $$ BEGIN ASSERT false; END $$;

-- The context names each call and its line.
CREATE FUNCTION thrower(n int) RETURNS int LANGUAGE plpgsql AS $$
BEGIN
  RAISE 'thrown';
END $$;
CREATE FUNCTION catcher() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  context text;
BEGIN
  UPDATE seat SET id = thrower(id);
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS context = PG_EXCEPTION_CONTEXT;
  RETURN context;
END $$;
SELECT catcher();
--| catcher:text
--| PL/pgSQL function thrower(integer) line 3 at RAISE⏎SQL statement "UPDATE seat SET id = thrower(id)"⏎PL/pgSQL function catcher() line 5 at SQL statement
CREATE FUNCTION whereabouts(OUT context text) LANGUAGE plpgsql AS $$ BEGIN GET DIAGNOSTICS context = PG_CONTEXT; END $$;
SELECT whereabouts();
--| whereabouts:text
--| PL/pgSQL function whereabouts() line 1 at GET DIAGNOSTICS
