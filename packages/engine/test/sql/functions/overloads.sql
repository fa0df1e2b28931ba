CREATE FUNCTION pick(integer, integer = 1) RETURNS integer LANGUAGE sql RETURN 1;
CREATE FUNCTION pick(integer) RETURNS integer LANGUAGE sql RETURN 2;
CREATE FUNCTION pick(VARIADIC integer[]) RETURNS integer LANGUAGE sql RETURN 3;
SELECT pick(1);
--| ERROR 42725
SELECT pick(1, 2) AS fixed, pick(1, 2, 3) AS spread;
--| fixed:int4 | spread:int4
--| 1 | 3

-- pg_catalog comes first, unless the path gives it a place.
CREATE FUNCTION length(text) RETURNS integer LANGUAGE sql RETURN 9;
SELECT length('a');
--| length:int4
--| 1
SET search_path = public, pg_catalog;
SELECT length('a');
--| length:int4
--| 9
RESET search_path;

CREATE FUNCTION total(first integer, VARIADIC rest integer[]) RETURNS integer LANGUAGE sql RETURN first + cardinality(rest);
SELECT total(first => 1, VARIADIC rest => ARRAY[5, 6]);
--| total:int4
--| 3
SELECT total(first => 1, rest => 5);
--| ERROR 42883

CREATE FUNCTION pair(anycompatiblenonarray, anycompatiblenonarray) RETURNS anycompatiblearray LANGUAGE sql AS 'SELECT ARRAY[$1, $2]';
SELECT pair(1, 2.5);
--| pair:1231
--| {1,2.5}
SELECT pair(ARRAY[1], ARRAY[2]);
--| ERROR 42883
