-- Parameters, results and traits of functions, in both languages.
CREATE TABLE pet (id int PRIMARY KEY, name varchar(10), weight numeric);
INSERT INTO pet VALUES (1, 'rex', 30), (2, 'tom', 4.5);
--| INSERT 2
CREATE FUNCTION add(a int, b int DEFAULT 10) RETURNS int LANGUAGE sql IMMUTABLE STRICT AS 'SELECT a + $2';
SELECT add(1), add(1, 2), add(b => 1, a => 5), add(NULL);
--| add:int4 | add:int4 | add:int4 | add:int4
--| 11 | 3 | 6 | ∅
CREATE FUNCTION twice(x numeric) RETURNS int RETURN x * 2;
CREATE FUNCTION heaviest() RETURNS pet LANGUAGE sql STABLE AS 'SELECT * FROM pet ORDER BY weight DESC';
CREATE FUNCTION nobody() RETURNS pet LANGUAGE sql AS 'SELECT p FROM pet p WHERE false';
SELECT twice(1.3), heaviest()::text, (heaviest()).name, nobody() IS NULL;
--| twice:int4 | heaviest:text | name:varchar | ?column?:bool
--| 3 | (1,rex,30) | rex | t
SELECT * FROM nobody();
--| id:int4 | name:varchar | weight:numeric
--| ∅ | ∅ | ∅
CREATE FUNCTION named(id int) RETURNS SETOF text LANGUAGE sql AS 'SELECT name FROM pet WHERE id >= named.id ORDER BY id';
SELECT x, named(x) FROM generate_series(1, 3) x;
--| x:int4 | named:text
--| 1 | rex
--| 1 | tom
--| 2 | tom
CREATE FUNCTION label(p pet) RETURNS text LANGUAGE sql AS $$ SELECT p.name || '/' || $1.id $$;
SELECT label(pet) FROM pet;
--| label:text
--| rex/1
--| tom/2
CREATE FUNCTION adopt(OUT id int, name text, OUT total bigint) LANGUAGE sql AS $$
  INSERT INTO pet SELECT max(id) + 1, $1 FROM pet;
  SELECT max(id), count(*) FROM pet;
$$;
SELECT * FROM adopt('kit');
--| id:int4 | total:int8
--| 3 | 3
CREATE FUNCTION feed() RETURNS TABLE (id bigint, weight int) LANGUAGE sql AS 'UPDATE pet SET weight = weight + 1 RETURNING id, weight';
SELECT * FROM feed();
--| id:int8 | weight:int4
--| 1 | 31
--| 2 | 6
--| 3 | ∅
CREATE FUNCTION quiet() RETURNS void LANGUAGE sql AS 'DELETE FROM pet WHERE id = 3';
SELECT quiet();
--| quiet:2278
--| ∅
CREATE FUNCTION pet_count() RETURNS bigint BEGIN ATOMIC SELECT 1; SELECT count(*) FROM pet; END;
SELECT pet_count();
--| pet_count:int8
--| 2
CREATE FUNCTION fact(n int) RETURNS numeric LANGUAGE sql AS 'SELECT CASE WHEN n < 2 THEN 1 ELSE n * fact(n - 1) END';
SELECT fact(25);
--| fact:numeric
--| 15511210043330985984000000
CREATE FUNCTION endless() RETURNS int LANGUAGE sql AS 'SELECT endless()';
SELECT endless();
--| ERROR 54001

CREATE FUNCTION divide(a int, b int, OUT quotient int, OUT int, INOUT note text DEFAULT 'n') LANGUAGE plpgsql AS $$
BEGIN quotient := a / b; $4 := a % b; note := note || '!'; RETURN; END $$;
SELECT * FROM divide(7, 2);
--| quotient:int4 | column2:int4 | note:text
--| 3 | 1 | n!
SELECT divide(7, 2, 'x');
--| divide:2249
--| (3,1,x!)
CREATE FUNCTION pets(least_id int) RETURNS SETOF pet LANGUAGE plpgsql AS $$
BEGIN
  RETURN QUERY SELECT * FROM pet WHERE id >= least_id;
  IF NOT found THEN RETURN; END IF;
  RETURN QUERY EXECUTE 'SELECT id + $1, name, weight FROM pet' USING 10;
  RETURN NEXT (0, 'none'::varchar(10), 0.0);
END $$;
SELECT * FROM pets(2);
--| id:int4 | name:varchar | weight:numeric
--| 0 | none | 0.0
--| 11 | rex | 31
--| 12 | tom | 5.5
--| 2 | tom | 5.5
SELECT * FROM pets(9);
--| id:int4 | name:varchar | weight:numeric
CREATE FUNCTION squares(n int) RETURNS TABLE (root int, square bigint) LANGUAGE plpgsql AS $$
BEGIN FOR i IN 1..n LOOP root := i; square := i * i; RETURN NEXT; END LOOP; END $$;
SELECT p.id, s.* FROM pet p, squares(p.id) s;
--| id:int4 | root:int4 | square:int8
--| 1 | 1 | 1
--| 2 | 1 | 1
--| 2 | 2 | 4
CREATE FUNCTION anything() RETURNS record LANGUAGE plpgsql AS $$
DECLARE r record; BEGIN SELECT 1 AS a, 'x'::text AS b INTO r; RETURN r; END $$;
SELECT * FROM anything() AS (a int, b text);
--| a:int4 | b:text
--| 1 | x
SELECT * FROM anything() AS (a int, b int);
--| ERROR 42804
CREATE FUNCTION any_rows() RETURNS SETOF record LANGUAGE sql AS 'SELECT id, name FROM pet';
SELECT anything(), to_jsonb(anything()), any_rows();
--| anything:2249 | to_jsonb:jsonb | any_rows:2249
--| (1,x) | {"a": 1, "b": "x"} | (1,rex)
--| (1,x) | {"a": 1, "b": "x"} | (2,tom)
DO $$ DECLARE r record := anything(); BEGIN ASSERT r.b = 'x'; END $$;
CREATE FUNCTION field_of(r record) RETURNS text LANGUAGE plpgsql AS $$ BEGIN RETURN r.name; END $$;
SELECT field_of(pet) FROM pet;
--| field_of:text
--| rex
--| tom
CREATE FUNCTION nothing() RETURNS void LANGUAGE plpgsql AS $$ BEGIN END $$;
SELECT nothing(), nothing() IS NULL;
--| nothing:2278 | ?column?:bool
--|  | f

-- Polymorphic and variadic parameters.
CREATE FUNCTION total(VARIADIC xs anyarray) RETURNS anyelement LANGUAGE plpgsql AS $$
DECLARE
  x $0%TYPE;
  sum x%TYPE := 0;
BEGIN FOREACH x IN ARRAY xs LOOP sum := sum + x; END LOOP; RETURN sum; END $$;
SELECT total(1, 2, 3), total(1.5, 2.25), total(VARIADIC ARRAY[4::bigint]);
--| total:int4 | total:numeric | total:int8
--| 6 | 3.75 | 4
CREATE FUNCTION how_many(first int DEFAULT 0, VARIADIC rest int[] DEFAULT '{7,8,9}') RETURNS int RETURN first + cardinality(rest);
SELECT how_many(), how_many(10), how_many(10, 1);
--| how_many:int4 | how_many:int4 | how_many:int4
--| 3 | 13 | 11
CREATE FUNCTION wrap(x anyelement, OUT same anyelement, OUT list anyarray) LANGUAGE sql AS 'SELECT x, ARRAY[x, x]';
SELECT * FROM wrap(1), wrap('a'::text) w;
--| same:int4 | list:1007 | same:text | list:1009
--| 1 | {1,1} | a | {a,a}
CREATE FUNCTION larger(a anycompatible, b anycompatible) RETURNS anycompatible LANGUAGE plpgsql AS $$ BEGIN RETURN greatest(a, b); END $$;
SELECT larger(1, 2.5), larger('a', 'b');
--| larger:numeric | larger:text
--| 2.5 | b

-- A volatile function sees its statement's writes so far. A stable one sees what the statement does, and cannot write.
CREATE TABLE seen (by_volatile bigint, by_stable bigint);
CREATE FUNCTION count_volatile() RETURNS bigint LANGUAGE plpgsql AS $$ BEGIN RETURN (SELECT count(*) FROM seen); END $$;
CREATE FUNCTION count_stable() RETURNS bigint LANGUAGE plpgsql STABLE AS $$ BEGIN RETURN (SELECT count(*) FROM seen); END $$;
INSERT INTO seen SELECT count_volatile(), count_stable() FROM generate_series(1, 3);
--| INSERT 3
SELECT * FROM seen;
--| by_volatile:int8 | by_stable:int8
--| 0 | 0
--| 1 | 0
--| 2 | 0
CREATE FUNCTION weight_of(int) RETURNS numeric LANGUAGE sql STABLE AS 'SELECT weight FROM pet WHERE id = $1';
UPDATE pet SET weight = 50 WHERE id = 1 RETURNING weight, weight_of(id);
--| weight:numeric | weight_of:numeric
--| 50 | 31
--| UPDATE 1
DO $$ BEGIN UPDATE pet SET weight = 60 WHERE id = 1; RAISE 'undo'; EXCEPTION WHEN OTHERS THEN NULL; END $$;
DO $$ BEGIN UPDATE pet SET weight = 70 WHERE id = 1; ROLLBACK; END $$;
SELECT weight_of(1);
--| weight_of:numeric
--| 50
CREATE FUNCTION sneaky() RETURNS int LANGUAGE plpgsql STABLE AS $$ BEGIN DELETE FROM seen; RETURN 1; END $$;
SELECT sneaky();
--| ERROR 0A000
BEGIN READ ONLY;
SELECT quiet();
--| ERROR 25006
ROLLBACK;

-- SET clauses.
CREATE SCHEMA other;
CREATE TABLE other.pet AS SELECT 'elsewhere' AS name;
CREATE FUNCTION elsewhere() RETURNS text LANGUAGE sql SET search_path = other SET timezone TO 'Asia/Tokyo' AS $$
  SELECT name || ' ' || '2020-01-01 00:00Z'::timestamptz FROM pet $$;
SELECT elsewhere(), current_setting('timezone'), current_setting('search_path');
--| elsewhere:text | current_setting:text | current_setting:text
--| elsewhere 2020-01-01 09:00:00+09 | UTC | "$user", public
CREATE FUNCTION pathless() RETURNS bigint LANGUAGE plpgsql SECURITY DEFINER SET search_path = '' AS $$
BEGIN PERFORM set_config('app.mark', 'stays', false); RETURN (SELECT count(*) FROM public.pet); END $$;
SELECT pathless();
--| pathless:int8
--| 2
SELECT current_setting('app.mark'), current_setting('search_path');
--| current_setting:text | current_setting:text
--| stays | "$user", public
CREATE FUNCTION bad_setting() RETURNS int LANGUAGE sql SET nonsense = 1 AS 'SELECT 1';
--| ERROR 42704

-- Functions in a table's definition.
CREATE FUNCTION slug(t text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$ BEGIN RETURN replace(lower(t), ' ', '-'); END $$;
CREATE TABLE post (
  title text CHECK (slug(title) <> 'bad'),
  rank int DEFAULT add(1),
  path text GENERATED ALWAYS AS (slug(title)) STORED
);
CREATE UNIQUE INDEX ON post (slug(title)) WHERE add(rank) > 0;
INSERT INTO post VALUES ('A b');
--| INSERT 1
INSERT INTO post VALUES ('a B');
--| ERROR 23505
INSERT INTO post VALUES ('BAD');
--| ERROR 23514
SELECT * FROM post WHERE slug(title) = 'a-b' AND add(rank) > 0;
--| title:text | rank:int4 | path:text
--| A b | 11 | a-b

-- Mistakes.
CREATE FUNCTION wrong() RETURNS int LANGUAGE sql AS 'SELEC 1';
--| ERROR 42601
CREATE FUNCTION wrong() RETURNS int LANGUAGE sql AS 'SELECT x FROM missing';
--| ERROR 42P01
CREATE FUNCTION wrong() RETURNS int LANGUAGE sql AS 'SELECT $1';
--| ERROR 42P02
CREATE FUNCTION wrong() RETURNS int LANGUAGE sql AS 'SELECT 1, 2';
--| ERROR 42P13
CREATE FUNCTION wrong() RETURNS int LANGUAGE sql AS 'SELECT now()';
--| ERROR 42P13
CREATE FUNCTION wrong() RETURNS int LANGUAGE sql AS 'DELETE FROM pet';
--| ERROR 42P13
CREATE FUNCTION wrong() RETURNS pet LANGUAGE sql AS 'SELECT id, name FROM pet';
--| ERROR 42P13
CREATE FUNCTION wrong() RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN 1 +; END';
--| ERROR 42601
CREATE FUNCTION wrong() RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN; END';
--| ERROR 42601
CREATE FUNCTION wrong() RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN NEXT 1; END';
--| ERROR 42804
CREATE FUNCTION wrong() RETURNS void LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
--| ERROR 42804
CREATE FUNCTION wrong() RETURNS SETOF int LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
--| ERROR 42804
CREATE FUNCTION wrong(OUT x int) LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
--| ERROR 42804
CREATE FUNCTION wrong() RETURNS int LANGUAGE plpgsql AS 'DECLARE x missing; BEGIN END';
--| ERROR 42704
CREATE FUNCTION wrong() RETURNS int LANGUAGE plpgsql AS 'BEGIN END';
SELECT wrong();
--| ERROR 2F005
CREATE FUNCTION mismatched() RETURNS TABLE (name text) LANGUAGE plpgsql AS 'BEGIN RETURN QUERY SELECT pet.name FROM pet; END';
SELECT mismatched();
--| ERROR 42804
CREATE FUNCTION not_a_row() RETURNS pet LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
SELECT not_a_row();
--| ERROR 42804
SET check_function_bodies = off;
CREATE FUNCTION later() RETURNS int LANGUAGE sql AS 'SELECT x FROM future';
SELECT later();
--| ERROR 42P01
CREATE TABLE future AS SELECT 7 AS x;
SELECT later();
--| later:int4
--| 7
