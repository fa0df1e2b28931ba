CREATE TABLE t (id int PRIMARY KEY, code text, amount text DEFAULT '0');
INSERT INTO t VALUES (1, 'a', '10'), (2, NULL, '20');
--| INSERT 2

-- A new column's default is evaluated for each old row.
ALTER TABLE t ADD n serial, ADD flag boolean NOT NULL DEFAULT true, ADD twice int GENERATED ALWAYS AS (id * 2) STORED;
SELECT * FROM t;
--| id:int4 | code:text | amount:text | n:int4 | flag:bool | twice:int4
--| 1 | a | 10 | 1 | t | 2
--| 2 | ∅ | 20 | 2 | t | 4
ALTER TABLE t ADD late int DEFAULT 1, ALTER late SET DEFAULT 2;
INSERT INTO t (id) VALUES (3);
--| INSERT 1
SELECT id, late FROM t;
--| id:int4 | late:int4
--| 1 | 1
--| 2 | 1
--| 3 | 2
ALTER TABLE t ADD code int;
--| ERROR 42701
ALTER TABLE t ADD IF NOT EXISTS code int UNIQUE;
ALTER TABLE t ADD required int NOT NULL;
--| ERROR 23502
ALTER TABLE t ADD same int DEFAULT 1 UNIQUE;
--| ERROR 23505
ALTER TABLE t ADD small int DEFAULT 5 CHECK (small < 5);
--| ERROR 23514
ALTER TABLE t ADD parent int DEFAULT 9 REFERENCES t;
--| ERROR 23503

-- Dropping a column takes its indexes, constraints and sequence with it, and the others go on working.
CREATE UNIQUE INDEX t_late ON t (late, id) WHERE late > 0;
CREATE INDEX t_code ON t (code, n);
ALTER TABLE t DROP n, DROP flag, DROP IF EXISTS absent;
DROP INDEX t_code;
--| ERROR 42704
SELECT nextval('t_n_seq');
--| ERROR 42P01
SELECT * FROM t WHERE late = 2 AND id = 3;
--| id:int4 | code:text | amount:text | twice:int4 | late:int4
--| 3 | ∅ | 0 | 6 | 2
ALTER TABLE t DROP absent;
--| ERROR 42703
ALTER TABLE t DROP id;
--| ERROR 2BP01

-- A change of type converts the rows, and the default must convert by itself.
ALTER TABLE t ALTER amount TYPE int;
--| ERROR 42804
ALTER TABLE t ALTER amount TYPE int USING amount::int;
--| ERROR 42804
ALTER TABLE t ALTER amount TYPE int USING amount::int + late, ALTER amount DROP DEFAULT, ALTER late TYPE text USING amount;
--| ERROR 42883
DROP INDEX t_late;
ALTER TABLE t ALTER amount TYPE int USING amount::int + late, ALTER amount DROP DEFAULT, ALTER late TYPE text USING amount;
SELECT * FROM t;
--| id:int4 | code:text | amount:int4 | twice:int4 | late:text
--| 1 | a | 11 | 2 | 10
--| 2 | ∅ | 21 | 4 | 20
--| 3 | ∅ | 2 | 6 | 0
ALTER TABLE t ALTER late TYPE varchar(1);
--| ERROR 22001
ALTER TABLE t ALTER id TYPE bigint;
--| ERROR 0A000
ALTER TABLE t DROP twice;
ALTER TABLE t ALTER id TYPE bigint USING 1;
--| ERROR 23505
ALTER TABLE t ALTER id TYPE bigint USING NULL;
--| ERROR 23502
ALTER TABLE t ADD CHECK (amount < 100);
ALTER TABLE t ALTER amount TYPE numeric USING amount * 10;
--| ERROR 23514
ALTER TABLE t ALTER amount TYPE text;
--| ERROR 42883

-- NOT NULL.
ALTER TABLE t ALTER code SET NOT NULL;
--| ERROR 23502
ALTER TABLE t ALTER id DROP NOT NULL;
--| ERROR 42P16
ALTER TABLE t ALTER late SET NOT NULL;
INSERT INTO t (id, late) VALUES (4, NULL);
--| ERROR 23502

-- All of it rolls back.
BEGIN;
ALTER TABLE t DROP code, ADD other int DEFAULT 7;
INSERT INTO t (id, late) VALUES (5, 'x');
--| INSERT 1
SELECT id, other FROM t;
--| id:int4 | other:int4
--| 1 | 7
--| 2 | 7
--| 3 | 7
--| 5 | 7
ROLLBACK;
SELECT * FROM t;
--| id:int4 | code:text | amount:int4 | late:text
--| 1 | a | 11 | 10
--| 2 | ∅ | 21 | 20
--| 3 | ∅ | 2 | 0
ALTER TABLE IF EXISTS absent ADD a int;
ALTER TABLE absent ADD a int;
--| ERROR 42P01
ALTER TABLE t_pkey ADD a int;
--| ERROR 42809
