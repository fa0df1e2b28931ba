CREATE SCHEMA shop CREATE VIEW names AS SELECT name FROM goods CREATE TABLE goods (id serial PRIMARY KEY, name text);
CREATE TYPE shop.size AS ENUM ('s', 'm');
CREATE SEQUENCE shop.tickets;
CREATE FUNCTION shop.is_even(n int) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT n % 2 = 0';
CREATE TABLE orders (good int REFERENCES shop.goods, sizes shop.size[], ticket bigint DEFAULT nextval('shop.tickets'));
INSERT INTO orders (sizes) VALUES ('{s}');
--| INSERT 1
CREATE TABLE evens (n int CHECK (shop.is_even(n)));

-- Without CASCADE, whatever is needed elsewhere stays.
DROP TABLE shop.goods;
--| ERROR 2BP01
DROP TYPE shop.size;
--| ERROR 2BP01
DROP SEQUENCE shop.tickets;
--| ERROR 2BP01
DROP SEQUENCE shop.goods_id_seq;
--| ERROR 2BP01
DROP FUNCTION shop.is_even;
--| ERROR 2BP01
DROP SCHEMA shop;
--| ERROR 2BP01
DROP TYPE orders;
--| ERROR 2BP01
DROP TYPE int4;
--| ERROR 2BP01

-- CASCADE takes only the parts that depend: a column, a default, a constraint.
DROP SCHEMA shop CASCADE;
INSERT INTO orders (good) VALUES (42);
--| INSERT 1
INSERT INTO evens VALUES (1);
--| INSERT 1
SELECT * FROM orders;
--| good:int4 | ticket:int8
--| 42 | ∅
--| ∅ | 1
SELECT * FROM shop.names;
--| ERROR 42P01

-- Objects that need only each other can go together.
CREATE TABLE hen (id int PRIMARY KEY, egg int);
CREATE TABLE egg (id int PRIMARY KEY, hen int REFERENCES hen);
ALTER TABLE hen ADD FOREIGN KEY (egg) REFERENCES egg;
DROP TABLE hen;
--| ERROR 2BP01
DROP TABLE hen, egg, hen;

-- Each kind has its own SQLSTATE for being absent.
DROP TABLE absent;
--| ERROR 42P01
DROP TABLE absent.absent;
--| ERROR 3F000
DROP INDEX absent;
--| ERROR 42704
DROP TYPE absent;
--| ERROR 42704
DROP SCHEMA absent;
--| ERROR 3F000
DROP FUNCTION absent(int);
--| ERROR 42883
DROP TRIGGER absent ON orders;
--| ERROR 42704
DROP EXTENSION absent;
--| ERROR 42704
DROP VIEW orders;
--| ERROR 42809
DROP TABLE IF EXISTS absent, absent.absent, evens;
DROP FUNCTION IF EXISTS absent(no_such_type);
DROP TRIGGER IF EXISTS absent ON absent;

-- Test suites start afresh like this.
DROP SCHEMA public CASCADE;
CREATE TABLE homeless (a int);
--| ERROR 3F000
CREATE SCHEMA public;
CREATE TABLE orders (a int);
