-- A label can be added anywhere without disturbing the stored ones.
CREATE TYPE size AS ENUM ('s', 'l');
CREATE TABLE shirts (size size PRIMARY KEY);
INSERT INTO shirts VALUES ('l'), ('s');
--| INSERT 2
ALTER TYPE size ADD VALUE 'm' BEFORE 'l';
ALTER TYPE size ADD VALUE 'xs' BEFORE 's';
ALTER TYPE size ADD VALUE 'xl';
ALTER TYPE size ADD VALUE 'xl';
--| ERROR 42710
ALTER TYPE size ADD VALUE IF NOT EXISTS 'xl';
ALTER TYPE size ADD VALUE 'xxl' AFTER 'absent';
--| ERROR 22023
INSERT INTO shirts VALUES ('xl'), ('m'), ('xs');
--| INSERT 3
SELECT * FROM shirts ORDER BY size;
--| size:custom
--| xs
--| s
--| m
--| l
--| xl
CREATE TYPE bad AS ENUM ('a', 'a');
--| ERROR 23505

-- To remove a label, migrations swap the type for a new one.
DELETE FROM shirts WHERE size = 'xs';
--| DELETE 1
BEGIN;
CREATE TYPE size_new AS ENUM ('xl', 'l', 'm', 's');
ALTER TABLE shirts ALTER size TYPE size_new USING size::text::size_new;
ALTER TYPE size RENAME TO size_old;
ALTER TYPE size_new RENAME TO size;
DROP TYPE size_old;
COMMIT;
SELECT * FROM shirts ORDER BY size;
--| size:custom
--| xl
--| l
--| m
--| s

-- A domain's new rules are checked against the columns that have it.
CREATE DOMAIN quantity AS int DEFAULT 1 CHECK (VALUE > 0);
CREATE TABLE stock (n quantity);
INSERT INTO stock VALUES (DEFAULT), (50), (NULL);
--| INSERT 3
INSERT INTO stock VALUES (0);
--| ERROR 23514
ALTER DOMAIN quantity SET NOT NULL;
--| ERROR 23502
ALTER DOMAIN quantity ADD CONSTRAINT small CHECK (VALUE < 10);
--| ERROR 23514
ALTER DOMAIN quantity ADD CONSTRAINT small CHECK (VALUE < 10) NOT VALID;
INSERT INTO stock VALUES (20);
--| ERROR 23514
ALTER DOMAIN quantity VALIDATE CONSTRAINT small;
--| ERROR 23514
ALTER DOMAIN quantity DROP CONSTRAINT quantity_check;
INSERT INTO stock VALUES (0);
--| INSERT 1
SELECT * FROM stock;
--| n:int4
--| 0
--| 1
--| 50
--| ∅
CREATE DOMAIN bad AS int PRIMARY KEY;
--| ERROR 42601
ALTER DOMAIN size SET NOT NULL;
--| ERROR 42809

-- Composite types.
CREATE TYPE spot AS (x int, y int);
ALTER TYPE spot ADD ATTRIBUTE z text, DROP ATTRIBUTE y;
ALTER TYPE spot ADD ATTRIBUTE inner_spot spot;
--| ERROR 42P16
CREATE TABLE marks (at spot CHECK ((at).x > 0));
ALTER TYPE spot RENAME ATTRIBUTE x TO across;
INSERT INTO marks VALUES ((1, 'a')) RETURNING (at).*;
--| across:int4 | z:text
--| 1 | a
--| INSERT 1
INSERT INTO marks VALUES ((0, 'a'));
--| ERROR 23514
ALTER TYPE spot ALTER ATTRIBUTE across TYPE text;
--| ERROR 0A000

-- Each element of an array of a domain is held to it.
CREATE DOMAIN initials AS varchar(2) NOT NULL CHECK (VALUE <> '');
CREATE TABLE signed (names initials[] DEFAULT '{zz}' CHECK (names <> ARRAY['no']::initials[]));
INSERT INTO signed VALUES (ARRAY['ab']), ('{cd,ef}'), (DEFAULT), (NULL);
--| INSERT 4
INSERT INTO signed VALUES (ARRAY['abc']);
--| ERROR 22001
INSERT INTO signed VALUES ('{""}');
--| ERROR 23514
INSERT INTO signed VALUES ('{NULL}');
--| ERROR 23502
INSERT INTO signed VALUES ('{no}');
--| ERROR 23514
UPDATE signed SET names[1] = '';
--| ERROR 23514
UPDATE signed SET names[1] = 'xy' WHERE names IS NOT NULL RETURNING *;
--| names:custom
--| {xy,ef}
--| {xy}
--| {xy}
--| UPDATE 3
SELECT words::initials[] FROM (VALUES (ARRAY['long'])) AS given (words);
--| words:custom
--| {lo}

-- An added label cannot be used before it is committed.
CREATE TYPE stage AS ENUM ('draft');
BEGIN;
ALTER TYPE stage ADD VALUE 'final';
SELECT enum_first(NULL::stage);
--| enum_first:custom
--| draft
SAVEPOINT added;
SELECT 'final'::stage;
--| ERROR 55P04
ROLLBACK TO added;
SELECT enum_range(NULL::stage);
--| ERROR 55P04
ROLLBACK TO added;
COMMIT;
SELECT enum_range('final'::stage, NULL);
--| enum_range:custom
--| {final}

-- So is each field of a record.
CREATE DOMAIN positive_list AS int[] CHECK (VALUE[1] > 0);
CREATE TYPE signature AS (signer initials, witnesses initials[], pages positive_list);
SELECT '(ab,{cd},{1})'::signature, NULL::signature;
--| signature:custom | signature:custom
--| (ab,{cd},{1}) | ∅
SELECT '(,{cd},{1})'::signature;
--| ERROR 23502
SELECT '(ab,{cd},{0})'::signature;
--| ERROR 23514
SELECT written::signature FROM (VALUES ('(ab,{NULL},{1})')) AS given (written);
--| ERROR 23502
SELECT '{"(ab,,{1})","(ab,,{0})"}'::signature[];
--| ERROR 23514
