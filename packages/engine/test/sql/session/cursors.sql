CREATE TABLE jobs (id integer PRIMARY KEY, state text);
INSERT INTO jobs SELECT n, 'new' FROM generate_series(1, 4) n;
--| INSERT 4
DECLARE outside CURSOR FOR TABLE jobs;
--| ERROR 25P01

BEGIN;
DECLARE c SCROLL CURSOR FOR SELECT id FROM jobs ORDER BY id;
FETCH 2 FROM c;
--| id:int4
--| 1
--| 2
FETCH PRIOR FROM c;
--| id:int4
--| 1
FETCH RELATIVE 0 FROM c;
--| id:int4
--| 1
FETCH LAST FROM c;
--| id:int4
--| 4
FETCH NEXT FROM c;
--| id:int4
FETCH ABSOLUTE -2 FROM c;
--| id:int4
--| 3
MOVE BACKWARD ALL IN c;
-- A cursor does not see what is written after it is declared.
UPDATE jobs SET id = id + 10;
--| UPDATE 4
FETCH ALL FROM c;
--| id:int4
--| 1
--| 2
--| 3
--| 4
CLOSE c;
FETCH c;
--| ERROR 34000
ROLLBACK;

BEGIN;
DECLARE c NO SCROLL CURSOR FOR TABLE jobs;
UPDATE jobs SET state = 'late';
--| UPDATE 4
FETCH c;
--| id:int4 | state:text
--| 1 | new
FETCH BACKWARD c;
--| ERROR 55000
ROLLBACK;

-- A held cursor outlives its transaction, but not a rollback of its declaration.
DECLARE held CURSOR WITH HOLD FOR SELECT id FROM jobs ORDER BY id;
BEGIN;
FETCH held;
--| id:int4
--| 1
DECLARE undone CURSOR WITH HOLD FOR SELECT 1;
ROLLBACK;
FETCH held;
--| id:int4
--| 2
FETCH undone;
--| ERROR 34000
DECLARE held CURSOR WITH HOLD FOR SELECT 1;
--| ERROR 42P03
DELETE FROM jobs WHERE CURRENT OF held;
--| ERROR 24000
CLOSE ALL;

-- CURRENT OF follows a row through its updates.
BEGIN;
DECLARE c CURSOR FOR SELECT id FROM jobs WHERE id > 1 ORDER BY id FOR UPDATE;
FETCH c;
--| id:int4
--| 2
UPDATE jobs SET state = 'taken' WHERE CURRENT OF c;
--| UPDATE 1
UPDATE jobs SET id = 20, state = state || ' twice' WHERE CURRENT OF c RETURNING *;
--| id:int4 | state:text
--| 20 | taken twice
--| UPDATE 1
UPDATE jobs SET id = id + 1 WHERE CURRENT OF c RETURNING *;
--| id:int4 | state:text
--| 21 | taken twice
--| UPDATE 1
FETCH c;
--| id:int4
--| 3
DELETE FROM jobs WHERE CURRENT OF c;
--| DELETE 1
DELETE FROM jobs WHERE CURRENT OF c;
--| DELETE 0
TABLE jobs;
--| id:int4 | state:text
--| 1 | new
--| 21 | taken twice
--| 4 | new
MOVE ALL IN c;
DELETE FROM jobs WHERE CURRENT OF c;
--| ERROR 24000
ROLLBACK;

BEGIN;
DECLARE c CURSOR FOR SELECT count(*) FROM jobs;
FETCH c;
--| count:int8
--| 4
DELETE FROM jobs WHERE CURRENT OF c;
--| ERROR 24000
ROLLBACK;
