CREATE TABLE parent (id int, code text);
CREATE TABLE child (id int, parent_id bigint, code text);
INSERT INTO parent VALUES (1, 'a'), (2, 'a');
--| INSERT 2
INSERT INTO child VALUES (-1, 1, NULL), (2, 3, 'b');
--| INSERT 2

-- A foreign key needs a unique index over exactly its columns, of comparable types.
ALTER TABLE child ADD FOREIGN KEY (parent_id) REFERENCES parent;
--| ERROR 42704
ALTER TABLE child ADD FOREIGN KEY (parent_id) REFERENCES parent (id);
--| ERROR 42830
ALTER TABLE parent ADD UNIQUE (code);
--| ERROR 23505
CREATE UNIQUE INDEX parent_by_id ON parent (id);
ALTER TABLE parent ADD CONSTRAINT parent_key PRIMARY KEY USING INDEX parent_by_id;
INSERT INTO parent VALUES (NULL, 'c');
--| ERROR 23502
DROP INDEX parent_key;
--| ERROR 2BP01
ALTER TABLE child ADD FOREIGN KEY (code) REFERENCES parent;
--| ERROR 42804
ALTER TABLE child ADD FOREIGN KEY (id, code) REFERENCES parent;
--| ERROR 42830
ALTER TABLE child ADD FOREIGN KEY (absent) REFERENCES parent;
--| ERROR 42703

-- NOT VALID spares the old rows until VALIDATE.
ALTER TABLE child ADD FOREIGN KEY (parent_id) REFERENCES parent;
--| ERROR 23503
ALTER TABLE child ADD CONSTRAINT has_parent FOREIGN KEY (parent_id) REFERENCES parent NOT VALID;
ALTER TABLE child ADD CONSTRAINT positive CHECK (id > 0) NOT VALID;
ALTER TABLE child ADD CONSTRAINT positive CHECK (id > 1);
--| ERROR 42710
INSERT INTO child VALUES (3, 4, NULL);
--| ERROR 23503
INSERT INTO child VALUES (-3, 1, NULL);
--| ERROR 23514
ALTER TABLE child ADD note text;
ALTER TABLE child VALIDATE CONSTRAINT has_parent;
--| ERROR 23503
ALTER TABLE child VALIDATE CONSTRAINT positive;
--| ERROR 23514
INSERT INTO parent VALUES (3, 'b');
--| INSERT 1
ALTER TABLE child VALIDATE CONSTRAINT has_parent;
ALTER TABLE parent VALIDATE CONSTRAINT parent_key;
--| ERROR 42809

-- MATCH FULL refuses a key that is only partly null.
ALTER TABLE parent ADD UNIQUE (code, id);
ALTER TABLE child ADD FOREIGN KEY (parent_id, code) REFERENCES parent (id, code) MATCH FULL;
--| ERROR 23503
ALTER TABLE child ADD CONSTRAINT pair FOREIGN KEY (parent_id, code) REFERENCES parent (id, code);

-- A table with deferred checks outstanding cannot be changed.
ALTER TABLE child ALTER CONSTRAINT positive DEFERRABLE;
--| ERROR 42809
ALTER TABLE child ALTER CONSTRAINT has_parent DEFERRABLE INITIALLY DEFERRED;
BEGIN;
INSERT INTO child VALUES (9, 9, NULL);
--| INSERT 1
ALTER TABLE child DROP note;
--| ERROR 55006
ROLLBACK;

-- A key that a foreign key uses goes only under CASCADE, and a new type must still compare.
ALTER TABLE parent ALTER id TYPE text;
--| ERROR 42804
ALTER TABLE parent ALTER id TYPE bigint USING id + 10;
--| ERROR 23503
ALTER TABLE parent DROP CONSTRAINT parent_key;
--| ERROR 2BP01
ALTER TABLE parent DROP CONSTRAINT parent_key CASCADE;
ALTER TABLE child DROP CONSTRAINT has_parent;
--| ERROR 42704
ALTER TABLE child DROP CONSTRAINT IF EXISTS has_parent;

-- TRUNCATE takes all the tables that refer to one, or none.
TRUNCATE parent;
--| ERROR 0A000
BEGIN;
TRUNCATE parent CASCADE;
SELECT count(*) FROM child;
--| count:int8
--| 0
ROLLBACK;
SELECT count(*) FROM child;
--| count:int8
--| 2

-- DISABLE TRIGGER ALL lets one table's writes pass its foreign keys.
CREATE TABLE author (id int PRIMARY KEY);
CREATE TABLE book (author int REFERENCES author ON DELETE CASCADE);
INSERT INTO author VALUES (1), (2);
--| INSERT 2
ALTER TABLE book DISABLE TRIGGER USER;
INSERT INTO book VALUES (3);
--| ERROR 23503
ALTER TABLE book DISABLE TRIGGER ALL;
INSERT INTO book VALUES (1), (2), (3);
--| INSERT 3
DELETE FROM author WHERE id = 1;
--| DELETE 1
ALTER TABLE book ENABLE TRIGGER ALL;
ALTER TABLE author DISABLE TRIGGER ALL;
DELETE FROM author;
--| DELETE 1
INSERT INTO book VALUES (4);
--| ERROR 23503
SELECT * FROM book;
--| author:int4
--| 2
--| 3
