CREATE TABLE folders (id integer PRIMARY KEY, parent integer REFERENCES folders ON DELETE CASCADE ON UPDATE CASCADE);
CREATE TABLE files (name text, folder bigint DEFAULT 1 REFERENCES folders ON DELETE SET DEFAULT ON UPDATE SET NULL);

-- Keys are checked when the statement ends, so a row may come before its parent.
INSERT INTO folders SELECT n, nullif(n - 1, 0) FROM generate_series(3000, 1, -1) n;
--| INSERT 3000
INSERT INTO files VALUES ('a', 2), ('b', 3000), ('c', NULL);
--| INSERT 3
INSERT INTO files VALUES ('d', 0);
--| ERROR 23503

-- A cascade may be of any depth.
DELETE FROM folders WHERE id = 4;
--| DELETE 1
UPDATE folders SET id = 20 WHERE id = 2;
--| UPDATE 1
TABLE folders;
--| id:int4 | parent:int4
--| 1 | ∅
--| 20 | 1
--| 3 | 20
TABLE files;
--| name:text | folder:int8
--| a | ∅
--| b | 1
--| c | ∅
DELETE FROM folders WHERE id = 1;
--| ERROR 23503

CREATE TABLE seats (number integer UNIQUE DEFERRABLE, code numeric UNIQUE);
CREATE TABLE tickets (code integer REFERENCES seats (code) DEFERRABLE INITIALLY DEFERRED);
INSERT INTO seats VALUES (1, 1.0), (2, 2);
--| INSERT 2
UPDATE seats SET number = number + 1;
--| UPDATE 2
UPDATE seats SET number = 1;
--| ERROR 23505

-- A deferred check judges the rows as they are at the commit.
BEGIN;
INSERT INTO tickets VALUES (1), (7), (8);
--| INSERT 3
INSERT INTO seats VALUES (7, 7);
--| INSERT 1
DELETE FROM tickets WHERE code = 8;
--| DELETE 1
COMMIT;
BEGIN;
DELETE FROM seats WHERE code = 7;
--| DELETE 1
SET CONSTRAINTS ALL IMMEDIATE;
--| ERROR 23503
ROLLBACK;
