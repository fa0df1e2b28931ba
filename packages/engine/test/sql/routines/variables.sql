-- Declarations, scopes, assignments and conversions.
CREATE TABLE item (id int PRIMARY KEY, name varchar(5), price numeric(6, 2), tags text[]);
INSERT INTO item VALUES (1, 'nut', 0.25, '{a,b}'), (2, 'bolt', 1.5, NULL);
--| INSERT 2
CREATE TYPE pair AS (a int, b text);
CREATE DOMAIN positive AS int NOT NULL CHECK (VALUE > 0);
CREATE FUNCTION scopes(n int) RETURNS text LANGUAGE plpgsql AS $$
<<outermost>>
DECLARE
  x int := n + 1;
  y CONSTANT int DEFAULT x * 2;
  m ALIAS FOR $1;
BEGIN
  DECLARE
    x int = x + 100;
    n text := 'hidden';
  BEGIN
    outermost.x := -x;
    RETURN format('%s %s %s %s %s %s', x, outermost.x, y, n, scopes.n, m);
  END;
END outermost $$;
SELECT scopes(1);
--| scopes:text
--| 102 -102 4 hidden 1 1
CREATE FUNCTION copied() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  price item.price%TYPE := 1.005;
  other price%TYPE := 2.999;
  name public.item.name%TYPE := 'abc';
  whole item%ROWTYPE;
  was_null boolean := whole IS NULL;
BEGIN
  whole.price := 3.14159;
  whole.tags[2] := 'x';
  RETURN concat_ws(' ', price, other, name, whole, was_null);
END $$;
SELECT copied();
--| copied:text
--| 1.01 3.00 abc (,,3.14,[2:2]={x}) t
CREATE FUNCTION converted() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  i int := '12';
  j int := 2.5;
  t text := true;
  b boolean := 1;
  d date := '2020-02-29 10:00'::timestamp;
  a int[] := '{1,2}';
  js jsonb := '{"a": 1}';
  c char(3) := 'a';
  p pair := ROW('7', 8);
  q pair;
BEGIN
  q := '(1,one)';
  RETURN concat_ws('|', i, j, t, b, d, a, js, c, p, q);
END $$;
SELECT converted();
--| converted:text
--| 12|3|true|t|2020-02-29|{1,2}|{"a": 1}|a  |(7,8)|(1,one)
CREATE FUNCTION parts() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  a int[];
  m int[] := '{{1,2},{3,4}}';
  ps pair[];
  j jsonb := '{"list": [1, 2]}';
  r record;
BEGIN
  a[2] := 5;
  a[4] = '7';
  a[0:1] := ARRAY[8, 9];
  m[2][1] := 30;
  ps[1].b := 'first';
  ps[2] := (2, 'second');
  j['list'][0] := '"x"';
  j['new'] := to_jsonb(a[2]);
  SELECT 1 AS n, 'x'::text AS s INTO r;
  r.n := r.n + 1.7;
  RETURN concat_ws(' ', a, m, ps, j, r, (ps[2]).b);
END $$;
SELECT parts();
--| parts:text
--| [0:4]={8,9,5,NULL,7} {{1,2},{30,4}} {"(,first)","(2,second)"} {"new": 5, "list": ["x", 2]} (3,x) second

-- A record takes the shape of each row that it is given.
CREATE FUNCTION reshaped() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  r record;
  seen text := '';
BEGIN
  FOR i IN 1..2 LOOP
    IF i = 1 THEN SELECT 1 AS v INTO r; ELSE SELECT 'x' AS pad, 2 AS v INTO r; END IF;
    seen := seen || r.v;
  END LOOP;
  SELECT * INTO r FROM item WHERE false;
  RETURN seen || (r IS NULL) || coalesce(r.name, '-');
END $$;
SELECT reshaped();
--| reshaped:text
--| 12true-
CREATE FUNCTION copy_item() RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
  r item;
BEGIN
  SELECT * INTO r FROM item WHERE id = 1;
  r.id := 3;
  INSERT INTO item VALUES (r.*);
  r.id := 4;
  INSERT INTO item SELECT (r).*;
  RETURN to_jsonb(r);
END $$;
SELECT copy_item();
--| copy_item:jsonb
--| {"id": 4, "name": "nut", "tags": ["a", "b"], "price": 0.25}
SELECT * FROM item;
--| id:int4 | name:varchar | price:numeric | tags:1009
--| 1 | nut | 0.25 | {a,b}
--| 2 | bolt | 1.50 | ∅
--| 3 | nut | 0.25 | {a,b}
--| 4 | nut | 0.25 | {a,b}

-- A name that is both a column and a variable.
CREATE FUNCTION clash(id int) RETURNS text LANGUAGE plpgsql AS $$ BEGIN RETURN (SELECT name FROM item WHERE id = 1); END $$;
SELECT clash(2);
--| ERROR 42702
CREATE OR REPLACE FUNCTION clash(id int) RETURNS text LANGUAGE plpgsql AS $$
#variable_conflict use_variable
BEGIN RETURN (SELECT name FROM item WHERE item.id = id); END $$;
SELECT clash(2);
--| clash:text
--| bolt
CREATE OR REPLACE FUNCTION clash(id int) RETURNS text LANGUAGE plpgsql AS $$
#variable_conflict use_column
BEGIN RETURN (SELECT name FROM item WHERE id = clash.id - 1); END $$;
SELECT clash(2);
--| clash:text
--| nut
DO $$ DECLARE item int := 2; open int; "Odd Name" int := 1; BEGIN open := "Odd Name"; PERFORM FROM item WHERE item.id = open; ASSERT found; END $$;
CREATE FUNCTION same(same int) RETURNS int LANGUAGE plpgsql AS $$ BEGIN same.same := same + 1; RETURN same; END $$;
SELECT same(1);
--| same:int4
--| 2

-- Mistakes.
DO $$ DECLARE x int NOT NULL := 1; BEGIN x := NULL; END $$;
--| ERROR 22004
DO $$ DECLARE x int NOT NULL; BEGIN END $$;
--| ERROR 22004
DO $$ DECLARE x CONSTANT int := 1; BEGIN x := 2; END $$;
--| ERROR 22005
DO $$ DECLARE x int; x text; BEGIN END $$;
--| ERROR 42601
DO $$ DECLARE x nothing; BEGIN END $$;
--| ERROR 42704
DO $$ DECLARE x nothing%ROWTYPE; BEGIN END $$;
--| ERROR 42P01
DO $$ DECLARE x anyelement; BEGIN END $$;
--| ERROR 0A000
DO $$ DECLARE x varchar(2); BEGIN x := 'abc'; END $$;
--| ERROR 22001
DO $$ DECLARE x smallint; BEGIN x := 40000; END $$;
--| ERROR 22003
DO $$ DECLARE x int; BEGIN x := 'abc'; END $$;
--| ERROR 22P02
DO $$ DECLARE x positive; BEGIN END $$;
--| ERROR 23502
DO $$ DECLARE x positive := 1; BEGIN x := x - 1; END $$;
--| ERROR 23514
DO $$ DECLARE r record; BEGIN PERFORM r.a; END $$;
--| ERROR 55000
DO $$ DECLARE r record; BEGIN r.a := 1; END $$;
--| ERROR 55000
DO $$ DECLARE r record := 1; BEGIN END $$;
--| ERROR 42804
DO $$ DECLARE r item; BEGIN r.missing := 1; END $$;
--| ERROR 42703
DO $$ DECLARE r item; BEGIN PERFORM r.missing; END $$;
--| ERROR 42703
DO $$ DECLARE a int[]; BEGIN a[NULL] := 1; END $$;
--| ERROR 22004
DO $$ DECLARE x int; BEGIN x[1] := 1; END $$;
--| ERROR 42804
DO $$ BEGIN y := 1; END $$;
--| ERROR 42601
DO $$ BEGIN PERFORM $1; END $$;
--| ERROR 42P02
DO $$ DECLARE x int; BEGIN x := 1, 2; END $$;
--| ERROR 42601
DO $$ DECLARE x int; BEGIN x := id FROM item; END $$;
--| ERROR 21000
DO $$ BEGIN NULL END $$;
--| ERROR 42601
DO $$ BEGIN IF true THEN NULL; END; END $$;
--| ERROR 42601
DO $$ BEGIN END; garbage $$;
--| ERROR 42601
DO $$ BEGIN SELEC 1; END $$;
--| ERROR 42601
DO $$ BEGIN PERFORM (1; END $$;
--| ERROR 42601
DO $$ <<a>> BEGIN END b $$;
--| ERROR 42601
DO $$ $$;
--| ERROR 42601
DO LANGUAGE sql $$ SELECT 1 $$;
--| ERROR 0A000
DO LANGUAGE perl $$ 1 $$;
--| ERROR 42704
