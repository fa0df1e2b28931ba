CREATE TABLE a (id int PRIMARY KEY, x text);
CREATE TABLE b (id int, y text);
INSERT INTO a VALUES (1, 'one'), (2, 'two');
--| INSERT 2
INSERT INTO b VALUES (1, 'uno');
--| INSERT 1

-- A view means what it meant when it was made, whatever is added later.
CREATE VIEW joined AS SELECT * FROM a NATURAL JOIN b;
CREATE VIEW bare (key) AS SELECT a.id, x FROM a, b WHERE y = 'uno' ORDER BY x DESC LIMIT 1;
ALTER TABLE b ADD x text DEFAULT 'late';
CREATE TEMP TABLE a (id int);
SELECT * FROM joined;
--| id:int4 | x:text | y:text
--| 1 | one | uno
SELECT * FROM bare;
--| key:int4 | x:text
--| 2 | two
DROP TABLE pg_temp.a;

-- OR REPLACE may only add columns at the end.
CREATE VIEW v AS SELECT id FROM a;
CREATE VIEW v AS SELECT id FROM a;
--| ERROR 42P07
CREATE OR REPLACE VIEW v AS SELECT x FROM a;
--| ERROR 42P16
CREATE OR REPLACE VIEW v AS SELECT id::bigint FROM a;
--| ERROR 42P16
CREATE OR REPLACE VIEW v AS SELECT id, 'literal' AS word FROM a WHERE id > 1;
CREATE OR REPLACE VIEW v AS SELECT id FROM a;
--| ERROR 42P16
CREATE OR REPLACE VIEW a AS SELECT 1;
--| ERROR 42809
SELECT * FROM v;
--| id:int4 | word:text
--| 2 | literal
CREATE VIEW bad (a, b) AS SELECT 1;
--| ERROR 42601
CREATE VIEW bad AS SELECT 1 AS a, 2 AS a;
--| ERROR 42701
CREATE VIEW bad AS WITH gone AS (DELETE FROM a RETURNING id) SELECT * FROM gone;
--| ERROR 0A000
CREATE RECURSIVE VIEW counted (n) AS SELECT 1 UNION ALL SELECT n + 1 FROM counted WHERE n < 3;
SELECT * FROM counted;
--| n:int4
--| 1
--| 2
--| 3

-- Only the columns that a view reads are held.
CREATE TABLE wide (unused int, first int, second int);
INSERT INTO wide VALUES (0, 1, 2);
--| INSERT 1
CREATE VIEW aliased AS SELECT q, second FROM wide AS w (p, q);
ALTER TABLE wide DROP first;
--| ERROR 2BP01
ALTER TABLE wide ALTER first TYPE bigint;
--| ERROR 0A000
ALTER TABLE wide DROP unused;
SELECT * FROM aliased;
--| q:int4 | second:int4
--| 1 | 2

-- A materialized view changes only when it is refreshed.
CREATE MATERIALIZED VIEW total AS SELECT count(*) AS n FROM a;
INSERT INTO a VALUES (3, 'three');
--| INSERT 1
SELECT * FROM total;
--| n:int8
--| 2
REFRESH MATERIALIZED VIEW CONCURRENTLY total;
--| ERROR 55000
CREATE UNIQUE INDEX ON total (n);
REFRESH MATERIALIZED VIEW CONCURRENTLY total;
SELECT * FROM total WHERE n = 3;
--| n:int8
--| 3
DELETE FROM total;
--| ERROR 42809
TRUNCATE total;
--| ERROR 42809
DROP TABLE total;
--| ERROR 42809
REFRESH MATERIALIZED VIEW total WITH NO DATA;
SELECT * FROM total;
--| ERROR 55000
REFRESH MATERIALIZED VIEW a;
--| ERROR 0A000

-- Tables of one name in two schemas stay apart.
CREATE SCHEMA east CREATE TABLE stock (id int, amount int);
CREATE SCHEMA west CREATE TABLE stock (id int, amount int);
INSERT INTO east.stock VALUES (1, 10);
--| INSERT 1
INSERT INTO west.stock VALUES (1, 20);
--| INSERT 1
CREATE VIEW compared (id, here, other_id, there) AS SELECT * FROM east.stock JOIN west.stock ON east.stock.id = west.stock.id
WHERE EXISTS (SELECT FROM west.stock WHERE amount > east.stock.amount);
SELECT * FROM compared;
--| id:int4 | here:int4 | other_id:int4 | there:int4
--| 1 | 10 | 1 | 20
ALTER TABLE west.stock RENAME TO spare;
ALTER TABLE east.stock SET SCHEMA west;
SELECT * FROM compared;
--| id:int4 | here:int4 | other_id:int4 | there:int4
--| 1 | 10 | 1 | 20
