-- A view keeps its meaning, whatever columns its tables gain and whatever they come to be called.
CREATE TABLE a (x int, shared int);
CREATE TABLE b (y int, shared int);
CREATE TABLE c (z int, shared int, y int);
INSERT INTO a VALUES (1, 0);
--| INSERT 1
INSERT INTO b VALUES (2, 0);
--| INSERT 1
INSERT INTO c VALUES (3, 0, 2);
--| INSERT 1
CREATE VIEW joined AS SELECT * FROM a JOIN b USING (shared) JOIN c USING (shared, y);
CREATE VIEW aliased AS SELECT * FROM (a NATURAL JOIN b) AS j;
CREATE VIEW spread AS SELECT (a).* FROM a UNION ALL SELECT r.* FROM a AS r (first);
CREATE VIEW fields AS SELECT (whole).x, ROW(whole.*)::text, to_json(whole) FROM a AS whole;
CREATE VIEW correlated AS SELECT (SELECT x FROM b AS t) FROM a, c AS t;
ALTER TABLE a ADD y int DEFAULT 8;
ALTER TABLE b ADD x int DEFAULT 9;
SELECT * FROM joined, aliased, correlated;
--| shared:int4 | y:int4 | x:int4 | z:int4 | shared:int4 | x:int4 | y:int4 | x:int4
--| 0 | 2 | 1 | 3 | 0 | 1 | 2 | 1
ALTER TABLE a RENAME x TO z;
SELECT * FROM joined, aliased, correlated;
--| shared:int4 | y:int4 | x:int4 | z:int4 | shared:int4 | x:int4 | y:int4 | x:int4
--| 0 | 2 | 1 | 3 | 0 | 1 | 2 | 1
SELECT * FROM spread;
--| x:int4 | shared:int4
--| 1 | 0
--| 1 | 0
SELECT * FROM fields;
--| x:int4 | row:text | to_json:json
--| 1 | (1,0) | {"z":1,"shared":0,"y":8}
ALTER TABLE a DROP y;
ALTER TABLE b DROP x;
SELECT * FROM joined, aliased, correlated;
--| shared:int4 | y:int4 | x:int4 | z:int4 | shared:int4 | x:int4 | y:int4 | x:int4
--| 0 | 2 | 1 | 3 | 0 | 1 | 2 | 1

-- Stored records follow their type.
CREATE TYPE address AS (street text, floor int, code int);
CREATE DOMAIN coded AS address CHECK ((VALUE).code > 0);
CREATE TABLE people (home coded UNIQUE, past address[]);
CREATE INDEX ON people (((home).street));
CREATE VIEW codes AS SELECT (home).code FROM people;
CREATE TABLE archive (person people);
INSERT INTO people VALUES (('High', 1, 10), ARRAY[('Low', 2, 20)::address, NULL]), (NULL, NULL);
--| INSERT 2
INSERT INTO archive SELECT people FROM people;
--| INSERT 2
BEGIN;
ALTER TYPE address ADD ATTRIBUTE country text, DROP ATTRIBUTE floor;
SELECT * FROM people, archive;
--| home:custom | past:custom | person:custom
--| (High,10,) | {"(Low,20,)",NULL} | ("(High,10,)","{""(Low,20,)"",NULL}")
--| (High,10,) | {"(Low,20,)",NULL} | (,)
--| ∅ | ∅ | ("(High,10,)","{""(Low,20,)"",NULL}")
--| ∅ | ∅ | (,)
ROLLBACK;
SELECT * FROM people;
--| home:custom | past:custom
--| (High,1,10) | {"(Low,2,20)",NULL}
--| ∅ | ∅
ALTER TYPE address DROP ATTRIBUTE floor;
ALTER TYPE address RENAME ATTRIBUTE code TO zip;
SELECT * FROM codes;
--| code:int4
--| 10
--| ∅
INSERT INTO people VALUES (('High', 10));
--| ERROR 23505
INSERT INTO people VALUES (('High', 0));
--| ERROR 23514
ALTER TYPE address DROP ATTRIBUTE zip;
--| ERROR 2BP01
ALTER TYPE address ALTER ATTRIBUTE street TYPE varchar;
--| ERROR 0A000
ALTER TABLE people ADD age int DEFAULT 1;
--| ERROR 0A000
ALTER TABLE people ADD age int, DROP past;
SELECT * FROM archive;
--| person:custom
--| ("(High,10)",)
--| (,)
ALTER TYPE address DROP ATTRIBUTE zip CASCADE;
INSERT INTO people VALUES (ROW('Side'));
--| INSERT 1
SELECT * FROM people WHERE (home).street >= 'H';
--| home:custom | age:int4
--| (High) | ∅
--| (Side) | ∅
SELECT attnum, attisdropped FROM pg_attribute WHERE attrelid = 'address'::regclass;
--| attnum:int2 | attisdropped:bool
--| 1 | f
--| 2 | t
--| 3 | t

-- System columns cannot be changed.
ALTER TABLE a DROP xmin;
--| ERROR 0A000
ALTER TABLE a ALTER ctid SET NOT NULL;
--| ERROR 0A000
ALTER TABLE a RENAME tableoid TO owner;
--| ERROR 0A000
CREATE INDEX ON a (ctid);
--| ERROR 0A000

-- Nor can a table that a cursor is reading.
BEGIN;
DECLARE reader CURSOR FOR SELECT * FROM joined;
SAVEPOINT opened;
ALTER TABLE c ADD late int;
--| ERROR 55006
ROLLBACK TO opened;
TRUNCATE c;
--| ERROR 55006
ROLLBACK TO opened;
CLOSE reader;
TRUNCATE c;
ROLLBACK;
