SET datestyle TO sql, dmy;
SELECT current_setting('DateStyle'), date '2020-02-01';
--| current_setting:text | date:date
--| SQL, DMY | 01/02/2020
RESET datestyle;
SET work_mem = '2048kB';
SHOW work_mem;
--| work_mem:text
--| 2MB
SET work_mem = 'much';
--| ERROR 22023
SET server_version = '1';
--| ERROR 55P02
SET no_such_setting = 1;
--| ERROR 42704
SET TIME ZONE INTERVAL '+05:30' HOUR TO MINUTE;
SHOW TIME ZONE;
--| TimeZone:text
--| <+05:30>-05:30
SET search_path = a, "B", public;
SHOW search_path;
--| search_path:text
--| a, "B", public
RESET ALL;

-- SET is undone by a rollback, and SET LOCAL by any end.
SET app.tenant = 'a';
BEGIN;
SET app.tenant = 'b';
SAVEPOINT s;
SET app.tenant = 'c';
ROLLBACK TO s;
SET LOCAL app.tenant = 'd';
SHOW app.tenant;
--| app.tenant:text
--| d
COMMIT;
SHOW app.tenant;
--| app.tenant:text
--| b
RESET app.tenant;
SELECT current_setting('app.tenant') AS reset, current_setting('app.never', true) AS never;
--| reset:text | never:text
--|  | ∅

CREATE TABLE t (a integer);
LOCK t;
--| ERROR 25P01
BEGIN READ ONLY;
LOCK t IN ACCESS SHARE MODE NOWAIT;
SELECT mode FROM pg_locks WHERE relation = 't'::regclass;
--| mode:text
--| AccessShareLock
INSERT INTO t VALUES (1);
--| ERROR 25006
ROLLBACK;
SET SESSION CHARACTERISTICS AS TRANSACTION READ ONLY;
INSERT INTO t VALUES (1);
--| ERROR 25006
DISCARD ALL;
INSERT INTO t VALUES (1);
--| INSERT 1
