CREATE TABLE t (a int PRIMARY KEY, b text DEFAULT 'table', twice int GENERATED ALWAYS AS (a * 2) STORED);
CREATE TABLE allowed (a int);
INSERT INTO allowed VALUES (1), (2), (20);
--| INSERT 3

-- LOCAL checks a view's own condition, and CASCADED those under it too.
CREATE VIEW positive AS SELECT * FROM t WHERE a > 0;
CREATE VIEW small AS SELECT * FROM positive WHERE a < 10 WITH CHECK OPTION;
CREATE VIEW above AS SELECT a FROM small WHERE a <> 5;
INSERT INTO small VALUES (-1);
--| ERROR 44000
INSERT INTO small VALUES (1), (10);
--| ERROR 44000
INSERT INTO above VALUES (5) RETURNING *;
--| a:int4
--| 5
--| INSERT 1
INSERT INTO above VALUES (11);
--| ERROR 44000
ALTER VIEW small SET (check_option = local);
INSERT INTO small VALUES (-1);
--| INSERT 1
UPDATE small SET a = a + 5;
--| ERROR 44000
INSERT INTO small VALUES (5) ON CONFLICT (a) DO UPDATE SET a = 12;
--| ERROR 44000
INSERT INTO small VALUES (5) ON CONFLICT DO NOTHING;
--| INSERT 0
WITH added AS (INSERT INTO small VALUES (13) RETURNING a) SELECT 1;
--| ERROR 44000
ALTER VIEW small RESET (check_option);
UPDATE small SET a = a + 15;
--| UPDATE 1

-- The row is checked as it was stored, and a null condition fails.
CREATE VIEW listed AS SELECT * FROM t WHERE twice < 40 AND EXISTS (SELECT FROM allowed WHERE allowed.a = t.a) WITH CHECK OPTION;
INSERT INTO listed VALUES (1);
--| INSERT 1
INSERT INTO listed VALUES (3);
--| ERROR 44000
UPDATE listed SET a = 2 RETURNING *;
--| a:int4 | b:text | twice:int4
--| 2 | table | 4
--| UPDATE 1
UPDATE listed SET a = 4;
--| ERROR 44000
DELETE FROM t WHERE a = 20;
--| DELETE 1
UPDATE listed SET a = 20;
--| ERROR 44000
CREATE VIEW named AS SELECT * FROM t WHERE b <> '' WITH CHECK OPTION;
INSERT INTO named VALUES (30, NULL);
--| ERROR 44000
DELETE FROM named WHERE a < 0;
--| DELETE 1

-- Only a view that can be written has the option.
CREATE VIEW counted AS SELECT count(*) FROM t WITH CHECK OPTION;
--| ERROR 0A000
CREATE VIEW nested AS SELECT * FROM (SELECT * FROM t) AS s;
DELETE FROM nested;
--| ERROR 55000
ALTER VIEW nested SET (check_option = local);
--| ERROR 0A000

-- An insert takes the outermost default, and an update only the view's own.
ALTER VIEW positive ALTER b SET DEFAULT 'view';
INSERT INTO above VALUES (6);
--| INSERT 1
UPDATE small SET b = DEFAULT WHERE a = 2;
--| UPDATE 1
SELECT * FROM t;
--| a:int4 | b:text | twice:int4
--| 2 | ∅ | 4
--| 6 | view | 12
ALTER VIEW positive ALTER twice SET DEFAULT 0;
INSERT INTO positive VALUES (7);
--| ERROR 428C9
CREATE VIEW doubled AS SELECT a, a AS again FROM t;
INSERT INTO doubled VALUES (8, 9);
--| ERROR 42601
