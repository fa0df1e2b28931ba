-- When triggers fire, and what they see.
CREATE TABLE log (n serial, entry text);
CREATE FUNCTION logged() RETURNS SETOF text LANGUAGE sql AS 'WITH gone AS (DELETE FROM log RETURNING *) SELECT entry FROM gone ORDER BY n';
CREATE VIEW entries AS SELECT string_agg(entry, E'\n') AS entries FROM logged() entry;
CREATE FUNCTION trace() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO log (entry) VALUES (concat_ws(' ', TG_TABLE_NAME, TG_WHEN, TG_OP, TG_LEVEL, OLD, NEW));
  RETURN coalesce(NEW, OLD);
END $$;
CREATE TABLE t (id int PRIMARY KEY, v text);
CREATE TRIGGER a BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON t EXECUTE FUNCTION trace();
CREATE TRIGGER b BEFORE INSERT OR UPDATE OR DELETE ON t FOR EACH ROW EXECUTE FUNCTION trace();
CREATE TRIGGER c AFTER INSERT OR UPDATE OR DELETE ON t FOR EACH ROW EXECUTE FUNCTION trace();
CREATE TRIGGER d AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON t FOR EACH STATEMENT EXECUTE PROCEDURE trace();
INSERT INTO t VALUES (1, 'a'), (2, 'b');
--| INSERT 2
TABLE entries;
--| entries:text
--| t BEFORE INSERT STATEMENT⏎t BEFORE INSERT ROW (1,a)⏎t BEFORE INSERT ROW (2,b)⏎t AFTER INSERT ROW (1,a)⏎t AFTER INSERT ROW (2,b)⏎t AFTER INSERT STATEMENT
UPDATE t SET v = 'c' WHERE id = 1;
--| UPDATE 1
DELETE FROM t WHERE false;
--| DELETE 0
TABLE entries;
--| entries:text
--| t BEFORE UPDATE STATEMENT⏎t BEFORE UPDATE ROW (1,a) (1,c)⏎t AFTER UPDATE ROW (1,a) (1,c)⏎t AFTER UPDATE STATEMENT⏎t BEFORE DELETE STATEMENT⏎t AFTER DELETE STATEMENT
INSERT INTO t VALUES (2, 'x'), (3, 'y') ON CONFLICT (id) DO UPDATE SET v = excluded.v;
--| INSERT 2
TABLE entries;
--| entries:text
--| t BEFORE INSERT STATEMENT⏎t BEFORE UPDATE STATEMENT⏎t BEFORE INSERT ROW (2,x)⏎t BEFORE UPDATE ROW (2,b) (2,x)⏎t BEFORE INSERT ROW (3,y)⏎t AFTER UPDATE ROW (2,b) (2,x)⏎t AFTER INSERT ROW (3,y)⏎t AFTER UPDATE STATEMENT⏎t AFTER INSERT STATEMENT
MERGE INTO t USING (VALUES (1), (4)) s (id) ON s.id = t.id WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT VALUES (s.id);
--| MERGE 2
TABLE entries;
--| entries:text
--| t BEFORE INSERT STATEMENT⏎t BEFORE DELETE STATEMENT⏎t BEFORE DELETE ROW (1,c)⏎t BEFORE INSERT ROW (4,)⏎t AFTER DELETE ROW (1,c)⏎t AFTER INSERT ROW (4,)⏎t AFTER DELETE STATEMENT⏎t AFTER INSERT STATEMENT
TRUNCATE t;
TABLE entries;
--| entries:text
--| t BEFORE TRUNCATE STATEMENT⏎t AFTER TRUNCATE STATEMENT
ALTER TABLE t DISABLE TRIGGER a, DISABLE TRIGGER d, ENABLE REPLICA TRIGGER b;
INSERT INTO t VALUES (1, 'origin');
--| INSERT 1
SET session_replication_role = replica;
INSERT INTO t VALUES (2, 'replica');
--| INSERT 1
RESET session_replication_role;
TABLE entries;
--| entries:text
--| t AFTER INSERT ROW (1,origin)⏎t BEFORE INSERT ROW (2,replica)
DROP TABLE t;

-- BEFORE triggers change or skip rows, in the order of their names, and ahead of the constraints.
CREATE TABLE doc (id int PRIMARY KEY, body text NOT NULL, edits int DEFAULT 0, size int GENERATED ALWAYS AS (length(body)) STORED);
CREATE FUNCTION append() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.id < 0 THEN RETURN NULL; END IF;
  NEW.body = concat(NEW.body, TG_ARGV[0], TG_NARGS);
  RETURN NEW;
END $$;
CREATE TRIGGER second BEFORE INSERT ON doc FOR EACH ROW EXECUTE FUNCTION append('-second', 2);
CREATE TRIGGER first BEFORE INSERT ON doc FOR EACH ROW EXECUTE FUNCTION append();
INSERT INTO doc VALUES (1, NULL), (-1, 'skipped') RETURNING *;
--| id:int4 | body:text | edits:int4 | size:int4
--| 1 | 0-second2 | 0 | 9
--| INSERT 1
INSERT INTO doc VALUES (1, 'x') ON CONFLICT (id) DO UPDATE SET body = excluded.body RETURNING *;
--| id:int4 | body:text | edits:int4 | size:int4
--| 1 | x0-second2 | 0 | 10
--| INSERT 1
CREATE FUNCTION count_edit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.edits := OLD.edits + 1; RETURN NEW; END $$;
CREATE TRIGGER edited BEFORE UPDATE ON doc FOR EACH ROW WHEN (OLD.body IS DISTINCT FROM NEW.body) EXECUTE FUNCTION count_edit();
CREATE TRIGGER resized AFTER UPDATE OF size ON doc FOR EACH ROW EXECUTE FUNCTION trace();
CREATE TRIGGER changed AFTER UPDATE OF id, edits ON doc FOR EACH ROW WHEN (OLD.* IS DISTINCT FROM NEW.*) EXECUTE FUNCTION trace();
UPDATE doc SET body = 'new' RETURNING *;
--| id:int4 | body:text | edits:int4 | size:int4
--| 1 | new | 1 | 3
--| UPDATE 1
UPDATE doc SET body = 'new' RETURNING *;
--| id:int4 | body:text | edits:int4 | size:int4
--| 1 | new | 1 | 3
--| UPDATE 1
TABLE entries;
--| entries:text
--| doc AFTER UPDATE ROW (1,x0-second2,0,10) (1,new,1,3)⏎doc AFTER UPDATE ROW (1,new,1,3) (1,new,1,3)
DROP TRIGGER resized ON doc;
UPDATE doc SET id = id;
--| UPDATE 1
UPDATE doc SET id = 2;
--| UPDATE 1
TABLE entries;
--| entries:text
--| doc AFTER UPDATE ROW (1,new,1,3) (2,new,1,3)
CREATE FUNCTION soft_delete() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN UPDATE doc SET body = 'deleted' WHERE id = OLD.id; RETURN CASE WHEN OLD.body = 'deleted' THEN OLD END; END $$;
CREATE TRIGGER soft BEFORE DELETE ON doc FOR EACH ROW EXECUTE FUNCTION soft_delete();
DELETE FROM doc RETURNING *;
--| id:int4 | body:text | edits:int4 | size:int4
--| DELETE 0
SELECT * FROM doc;
--| id:int4 | body:text | edits:int4 | size:int4
--| 2 | deleted | 2 | 7
DELETE FROM doc;
--| ERROR 27000

-- One function serves tables of different shapes.
CREATE FUNCTION describe() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  key text;
BEGIN
  EXECUTE format('SELECT ($1).%I::text', TG_ARGV[0]) INTO key USING NEW;
  INSERT INTO log (entry) VALUES (concat_ws(' ', TG_NAME, TG_TABLE_SCHEMA, TG_RELID::regclass, key, NEW.v, to_jsonb(NEW), pg_trigger_depth()));
  RETURN NULL;
END $$;
CREATE TABLE one (v int, k text);
CREATE TABLE two (k date, v text);
CREATE TABLE three (k int);
CREATE TRIGGER on_one AFTER INSERT ON one FOR EACH ROW EXECUTE FUNCTION describe(k);
CREATE TRIGGER on_two AFTER INSERT ON two FOR EACH ROW EXECUTE FUNCTION describe(k);
CREATE TRIGGER on_three AFTER INSERT ON three FOR EACH ROW EXECUTE FUNCTION describe(k);
WITH w AS (INSERT INTO one VALUES (1, 'x') RETURNING k) INSERT INTO two SELECT '2020-01-01', k FROM w;
--| INSERT 1
INSERT INTO three VALUES (1);
--| ERROR 42703
ALTER TABLE three ADD COLUMN v boolean DEFAULT true;
INSERT INTO three VALUES (1);
--| INSERT 1
TABLE entries;
--| entries:text
--| on_one public one x 1 {"k": "x", "v": 1} 1⏎on_two public two 2020-01-01 x {"k": "2020-01-01", "v": "x"} 1⏎on_three public three 1 t {"k": 1, "v": true} 1

-- Cascades fire triggers too, and transition tables hold all that a statement changed.
CREATE TABLE parent (id int PRIMARY KEY);
CREATE TABLE child (id int, parent int REFERENCES parent ON DELETE CASCADE ON UPDATE CASCADE);
CREATE FUNCTION summarize() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  added text;
BEGIN
  IF TG_OP = 'UPDATE' THEN EXECUTE 'SELECT string_agg(n::text, '''' ORDER BY id) FROM new_rows n' INTO added; END IF;
  INSERT INTO log (entry) SELECT concat_ws(' ', TG_OP, count(*), sum(id), added) FROM old_rows;
  RETURN NULL;
END $$;
CREATE TRIGGER before_all BEFORE DELETE ON child EXECUTE FUNCTION trace();
CREATE TRIGGER each_row AFTER DELETE ON child FOR EACH ROW EXECUTE FUNCTION trace();
CREATE TRIGGER each_row AFTER DELETE ON parent FOR EACH ROW EXECUTE FUNCTION trace();
CREATE TRIGGER gone AFTER DELETE ON child REFERENCING OLD TABLE AS old_rows EXECUTE FUNCTION summarize();
CREATE TRIGGER moved AFTER UPDATE ON child REFERENCING OLD TABLE old_rows NEW TABLE new_rows EXECUTE FUNCTION summarize();
INSERT INTO parent VALUES (1), (2);
--| INSERT 2
INSERT INTO child VALUES (10, 1), (20, 2), (30, 2);
--| INSERT 3
UPDATE parent SET id = id + 2;
--| UPDATE 2
UPDATE child SET id = 0 WHERE false;
--| UPDATE 0
TABLE entries;
--| entries:text
--| UPDATE 3 60 (10,3)(20,4)(30,4)⏎UPDATE 0
DELETE FROM parent;
--| DELETE 2
TABLE entries;
--| entries:text
--| child BEFORE DELETE STATEMENT⏎parent AFTER DELETE ROW (3)⏎parent AFTER DELETE ROW (4)⏎child AFTER DELETE ROW (10,3)⏎child AFTER DELETE ROW (20,4)⏎child AFTER DELETE ROW (30,4)⏎DELETE 3 60
SET session_replication_role = replica;
INSERT INTO child VALUES (1, 99);
--| INSERT 1
RESET session_replication_role;

-- A constraint trigger can wait for the commit.
CREATE TABLE entry (amount int);
CREATE FUNCTION balanced() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF (SELECT sum(amount) FROM entry) <> 0 THEN RAISE check_violation; END IF;
  RETURN NULL;
END $$;
CREATE CONSTRAINT TRIGGER books AFTER INSERT ON entry DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION balanced();
BEGIN;
INSERT INTO entry VALUES (5);
--| INSERT 1
INSERT INTO entry VALUES (-5);
--| INSERT 1
COMMIT;
BEGIN;
INSERT INTO entry VALUES (1);
--| INSERT 1
COMMIT;
--| ERROR 23514
BEGIN;
INSERT INTO entry VALUES (1);
--| INSERT 1
SET CONSTRAINTS books IMMEDIATE;
--| ERROR 23514
ROLLBACK;
SELECT * FROM entry;
--| amount:int4
--| -5
--| 5

-- Mistakes.
CREATE TABLE loop (n int);
CREATE FUNCTION again() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN IF NEW.n <> 100 THEN INSERT INTO loop VALUES (NEW.n + 1); END IF; RETURN NEW; END $$;
CREATE TRIGGER again AFTER INSERT ON loop FOR EACH ROW EXECUTE FUNCTION again();
INSERT INTO loop VALUES (1);
--| INSERT 1
INSERT INTO loop VALUES (101);
--| ERROR 54001
SELECT count(*) FROM loop;
--| count:int8
--| 100
SELECT again();
--| ERROR 0A000
CREATE OR REPLACE FUNCTION again() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN END $$;
INSERT INTO loop VALUES (1);
--| ERROR 2F005
CREATE OR REPLACE FUNCTION again() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN ROW(1, 2); END $$;
INSERT INTO loop VALUES (1);
--| ERROR 42804
CREATE OR REPLACE FUNCTION again() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN DROP TABLE loop; RETURN NEW; END $$;
INSERT INTO loop VALUES (1);
--| ERROR 55006
