CREATE TABLE items (id integer, name text);
PREPARE add AS INSERT INTO items VALUES ($1, $2) RETURNING *;
EXECUTE add(1.6, 'a');
--| id:int4 | name:text
--| 2 | a
--| INSERT 1
EXECUTE add(1);
--| ERROR 42601
EXECUTE add(true, 'a');
--| ERROR 42804
EXECUTE add((SELECT 1), 'a');
--| ERROR 0A000
PREPARE add AS SELECT 1;
--| ERROR 42P05
PREPARE gap AS SELECT $2::integer;
--| ERROR 42P18

PREPARE find (bigint) AS SELECT * FROM items WHERE id = $1 AND name <> $2;
SELECT name, parameter_types::text FROM pg_prepared_statements;
--| name:text | parameter_types:text
--| add | {integer,text}
--| find | {bigint,text}
CREATE TABLE found AS EXECUTE find(2, '');
TABLE found;
--| id:int4 | name:text
--| 2 | a
ALTER TABLE items ADD extra integer;
EXECUTE find(2, '');
--| ERROR 0A000

-- Nothing is computed until it is executed.
PREPARE broken AS SELECT 1 / 0;
EXECUTE broken;
--| ERROR 22012
DEALLOCATE broken;
DEALLOCATE broken;
--| ERROR 26000
DEALLOCATE ALL;
EXECUTE add(1, 'a');
--| ERROR 26000

-- Each mention of a parameter needs a type by the time it is read, and all need the same.
PREPARE p AS SELECT json_build_object('a', $1);
--| ERROR 42P18
PREPARE p AS SELECT FROM items WHERE $1 IS NULL OR id = $1;
--| ERROR 42P08
PREPARE p AS INSERT INTO items VALUES ($1, $1);
--| ERROR 42P08
PREPARE p AS SELECT FROM items WHERE id = $1 OR $1 IS NULL;
