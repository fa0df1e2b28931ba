-- Branches and loops.
CREATE TABLE n (v int);
INSERT INTO n VALUES (1), (2), (3);
--| INSERT 3
CREATE FUNCTION grade(x int) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  IF x < 0 THEN RETURN 'negative';
  ELSIF x = 0 THEN RETURN 'zero';
  ELSEIF count(*) > 0 FROM n WHERE v = x THEN RETURN 'listed';
  END IF;
  CASE x
    WHEN 4, 5 THEN RETURN 'small';
    WHEN (SELECT 6) THEN RETURN 'six';
    ELSE NULL;
  END CASE;
  CASE WHEN x IS NULL THEN RETURN 'null'; WHEN x < 100 THEN RETURN CASE WHEN x = 7 THEN 'seven' ELSE 'large' END; END CASE;
END $$;
SELECT x, grade(x) FROM unnest(ARRAY[-1, 0, 2, 5, 6, 7, 8, NULL]) x ORDER BY x;
--| x:int4 | grade:text
--| -1 | negative
--| 0 | zero
--| 2 | listed
--| 5 | small
--| 6 | six
--| 7 | seven
--| 8 | large
--| ∅ | null
SELECT grade(100);
--| ERROR 20000
CREATE FUNCTION loops() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  i int := 0;
  s text := '';
BEGIN
  LOOP
    i := i + 1;
    CONTINUE WHEN i % 2 = 0;
    EXIT WHEN i > 6;
    s := s || i;
  END LOOP;
  RETURN NEXT 'loop ' || s;
  WHILE i > 4 LOOP i := i - 1; END LOOP;
  WHILE NULL LOOP i := 0; END LOOP;
  s := '';
  FOR i IN REVERSE 10..1 BY 4 LOOP s := s || i || ','; i := 0; END LOOP;
  RETURN NEXT format('range %s %s %s', s, i, found);
  FOR j IN 1..0 LOOP END LOOP;
  RETURN NEXT 'empty ' || found;
  FOR j IN 2147483646..2147483647 LOOP RETURN NEXT j; END LOOP;
  s := '';
  <<across>>
  FOR a IN 1..4 LOOP
    FOR b IN 1.6..'4' LOOP
      CONTINUE across WHEN b > a;
      EXIT across WHEN a = 4;
      s := s || across.a || b || ' ';
    END LOOP;
  END LOOP across;
  RETURN NEXT 'labels ' || s;
  <<early>> BEGIN EXIT early; RETURN NEXT 'never'; END;
END $$;
SELECT * FROM loops() WITH ORDINALITY ORDER BY 2;
--| loops:text | ordinality:int8
--| loop 135 | 1
--| range 10,6,2, 4 t | 2
--| empty false | 3
--| 2147483646 | 4
--| 2147483647 | 5
--| labels 22 32 33  | 6
CREATE FUNCTION over_rows() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  r record;
  a int;
  b text;
BEGIN
  FOR r IN SELECT v, v * v AS square FROM n ORDER BY v LOOP
    INSERT INTO n VALUES (r.square + 10);
    RETURN NEXT r.square;
  END LOOP;
  RETURN NEXT r::text;
  FOR a, b IN VALUES (1, 'x'), (2, 'y') LOOP RETURN NEXT a || b; END LOOP;
  FOR a IN EXECUTE 'SELECT v FROM n WHERE v > $1 ORDER BY 1' USING 11 LOOP RETURN NEXT a; END LOOP;
  FOR r IN DELETE FROM n WHERE v = 11 RETURNING * LOOP RETURN NEXT 'deleted ' || r.v; END LOOP;
  FOR a IN SELECT 1 WHERE false LOOP END LOOP;
  RETURN NEXT format('%s %L', found, a);
END $$;
SELECT * FROM over_rows() WITH ORDINALITY ORDER BY 2;
--| over_rows:text | ordinality:int8
--| 1 | 1
--| 4 | 2
--| 9 | 3
--| (3,9) | 4
--| 1x | 5
--| 2y | 6
--| 14 | 7
--| 19 | 8
--| deleted 11 | 9
--| f NULL | 10
CREATE TYPE pair AS (a int, b text);
CREATE FUNCTION over_arrays() RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  x int;
  y text;
  line int[];
  p pair;
BEGIN
  FOREACH x IN ARRAY ARRAY[[1, 2], [NULL, 4]] LOOP RETURN NEXT x; END LOOP;
  FOREACH line SLICE 1 IN ARRAY ARRAY[[1, 2], [3, 4]] LOOP RETURN NEXT line; END LOOP;
  FOREACH p IN ARRAY ARRAY[(1, 'a')::pair] LOOP RETURN NEXT p.b; END LOOP;
  FOREACH x, y IN ARRAY ARRAY[(2, 'b')::pair] LOOP RETURN NEXT x || y; END LOOP;
  FOREACH x IN ARRAY '{}'::int[] LOOP RETURN NEXT 'never'; END LOOP;
END $$;
SELECT * FROM over_arrays() WITH ORDINALITY ORDER BY 2;
--| over_arrays:text | ordinality:int8
--| 1 | 1
--| 2 | 2
--| ∅ | 3
--| 4 | 4
--| {1,2} | 5
--| {3,4} | 6
--| a | 7
--| 2b | 8

-- Mistakes.
DO $$ BEGIN EXIT; END $$;
--| ERROR 42601
DO $$ BEGIN LOOP EXIT nowhere; END LOOP; END $$;
--| ERROR 42601
DO $$ <<b>> BEGIN LOOP CONTINUE b; END LOOP; END $$;
--| ERROR 42601
DO $$ BEGIN FOR i IN 1..NULL LOOP END LOOP; END $$;
--| ERROR 22004
DO $$ BEGIN FOR i IN 1..2 BY 0 LOOP END LOOP; END $$;
--| ERROR 22023
DO $$ BEGIN FOR r IN SELECT 1 LOOP END LOOP; END $$;
--| ERROR 42601
DO $$ DECLARE r record; BEGIN FOR r IN DELETE FROM n LOOP END LOOP; END $$;
--| ERROR 42P11
DO $$ DECLARE x int; BEGIN FOREACH x IN ARRAY NULL::int[] LOOP END LOOP; END $$;
--| ERROR 22004
DO $$ DECLARE x int; BEGIN FOREACH x IN ARRAY 1 LOOP END LOOP; END $$;
--| ERROR 42804
DO $$ DECLARE x int; BEGIN FOREACH x SLICE 1 IN ARRAY ARRAY[1] LOOP END LOOP; END $$;
--| ERROR 42804
DO $$ DECLARE x int[]; BEGIN FOREACH x SLICE 2 IN ARRAY ARRAY[1] LOOP END LOOP; END $$;
--| ERROR 2202E
DO $$ BEGIN IF 'maybe' THEN END IF; END $$;
--| ERROR 22P02

-- Recursion has a limit, and the limit can be caught.
CREATE FUNCTION sum_to(n int) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
  IF n = 0 THEN RETURN 0; END IF;
  RETURN n + sum_to(n - 1);
END $$;
SELECT sum_to(500);
--| sum_to:int8
--| 125250
SELECT sum_to(-1);
--| ERROR 54001
DO $$ BEGIN PERFORM sum_to(-1); EXCEPTION WHEN statement_too_complex THEN INSERT INTO n VALUES (sum_to(20)); END $$;
SELECT max(v) FROM n;
--| max:int4
--| 210
SET statement_timeout = 50;
DO $$ BEGIN LOOP END LOOP; END $$;
--| ERROR 57014
DO $$ BEGIN LOOP BEGIN LOOP END LOOP; EXCEPTION WHEN OTHERS THEN END; END LOOP; END $$;
--| ERROR 57014
