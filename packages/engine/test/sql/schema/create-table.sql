CREATE TABLE items (id serial PRIMARY KEY, name varchar(5) NOT NULL DEFAULT 'plain', price numeric(6, 2) CHECK (price > 0));
INSERT INTO items (price) VALUES (1.5) RETURNING *;
--| id:int4 | name:varchar | price:numeric
--| 1 | plain | 1.50
--| INSERT 1
CREATE TABLE items (id int);
--| ERROR 42P07
CREATE TABLE IF NOT EXISTS items (other no_such_type);

-- A table shares its name with sequences, indexes and types.
CREATE TABLE items_id_seq (id int);
--| ERROR 42P07
CREATE TABLE items_pkey (id int);
--| ERROR 42P07
CREATE TYPE colour AS ENUM ('red');
CREATE TABLE colour (id int);
--| ERROR 42710

-- Definitions that contradict themselves.
CREATE TABLE bad (a int, a text);
--| ERROR 42701
CREATE TABLE bad (xmin int);
--| ERROR 42701
CREATE TABLE bad (a int NULL NOT NULL);
--| ERROR 42601
CREATE TABLE bad (a serial DEFAULT 1);
--| ERROR 42601
CREATE TABLE bad (a int PRIMARY KEY, b int PRIMARY KEY);
--| ERROR 42P16
CREATE TABLE bad (a int PRIMARY KEY, PRIMARY KEY (a));
--| ERROR 42P16
CREATE TABLE bad (a int, UNIQUE (a, a));
--| ERROR 42701
CREATE TABLE bad (a int, UNIQUE (b));
--| ERROR 42703
CREATE TABLE bad (a json PRIMARY KEY);
--| ERROR 42704
CREATE TABLE bad (a record);
--| ERROR 42P16
CREATE TABLE bad (a int DEFAULT 'x');
--| ERROR 22P02
CREATE TABLE bad (a int DEFAULT true);
--| ERROR 42804
CREATE TABLE bad (a int, b int DEFAULT a);
--| ERROR 0A000
CREATE TABLE bad (a int DEFAULT (SELECT 1));
--| ERROR 0A000
CREATE TABLE bad (a int CHECK (a));
--| ERROR 42804
CREATE TABLE bad (a int CHECK (sum(a) > 0));
--| ERROR 42803
CREATE TABLE bad (a int COLLATE "C");
--| ERROR 42804
CREATE TABLE bad (a int) WITH (fillfactor = 5);
--| ERROR 22023
CREATE TABLE bad (a int) ON COMMIT DROP;
--| ERROR 42P16
CREATE TABLE nowhere.bad (a int);
--| ERROR 3F000
CREATE TABLE pg_catalog.bad (a int);
--| ERROR 42501

-- LIKE copies names, types and NOT NULL, and the rest only on request.
CREATE TABLE bare (extra text, LIKE items);
INSERT INTO bare (id, name, price) VALUES (1, 'a', -1), (1, 'a', -1);
--| INSERT 2
INSERT INTO bare (id) VALUES (2);
--| ERROR 23502
CREATE TABLE whole (extra text, LIKE items INCLUDING ALL);
INSERT INTO whole (price) VALUES (2) RETURNING *;
--| extra:text | id:int4 | name:varchar | price:numeric
--| ∅ | 2 | plain | 2.00
--| INSERT 1
INSERT INTO whole (price) VALUES (-2);
--| ERROR 23514
INSERT INTO whole (id) VALUES (2);
--| ERROR 23505
ALTER TABLE whole DROP CONSTRAINT whole_pkey, DROP COLUMN price;

-- The query of CREATE TABLE AS does not see the table that it fills.
CREATE TEMP TABLE items (key) AS SELECT id, price * 2 AS doubled, 'x' AS mark FROM items;
SELECT * FROM items;
--| key:int4 | doubled:numeric | mark:text
--| 1 | 3.00 | x
DROP TABLE items;
SELECT name INTO names FROM items;
SELECT * FROM names;
--| name:varchar
--| plain
CREATE TABLE nothing AS SELECT 1 / 0 AS a WITH NO DATA;
SELECT * FROM nothing;
--| a:int4
CREATE TABLE bad (a, b) AS SELECT 1;
--| ERROR 42601
CREATE TABLE bad AS SELECT 1 AS a, 2 AS a;
--| ERROR 42701

-- Temporary tables.
CREATE TEMP TABLE public.bad (a int);
--| ERROR 42P16
CREATE TEMP TABLE bad (a int REFERENCES items);
--| ERROR 42P16
CREATE TEMP TABLE emptied (a int) ON COMMIT DELETE ROWS;
BEGIN;
CREATE TEMP TABLE fleeting (a int) ON COMMIT DROP;
INSERT INTO emptied VALUES (1);
--| INSERT 1
SELECT * FROM emptied;
--| a:int4
--| 1
COMMIT;
SELECT * FROM emptied;
--| a:int4
SELECT * FROM fleeting;
--| ERROR 42P01

-- A name cannot reach into another database.
CREATE TABLE here ();
CREATE TABLE elsewhere.public.there ();
--| ERROR 0A000
DROP TABLE elsewhere.public.here;
--| ERROR 0A000
