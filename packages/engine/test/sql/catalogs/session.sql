-- Settings.
SET work_mem = '8MB';
SET statement_timeout = '1min';
SELECT name, setting, unit, vartype, context, source, boot_val, reset_val, enumvals FROM pg_settings
WHERE name IN ('work_mem', 'statement_timeout', 'bytea_output', 'array_nulls', 'random_page_cost', 'search_path');
--| name:text | setting:text | unit:text | vartype:text | context:text | source:text | boot_val:text | reset_val:text | enumvals:1009
--| array_nulls | on | ∅ | bool | user | default | on | on | ∅
--| bytea_output | hex | ∅ | enum | user | default | hex | hex | {escape,hex}
--| random_page_cost | 4 | ∅ | real | user | default | 4 | 4 | ∅
--| search_path | "$user", public | ∅ | string | user | default | "$user", public | "$user", public | ∅
--| statement_timeout | 60000 | ms | integer | user | session | 0 | 0 | ∅
--| work_mem | 8192 | kB | integer | user | session | 4096 | 4096 | ∅

-- Prepared statements and cursors.
PREPARE pair (int, text) AS SELECT $1, $2;
SELECT name, parameter_types, from_sql, statement LIKE '%PREPARE pair%' AS has_text FROM pg_prepared_statements;
--| name:text | parameter_types:2211 | from_sql:bool | has_text:bool
--| pair | {integer,text} | t | t
DEALLOCATE pair;
SELECT count(*) FROM pg_prepared_statements;
--| count:int8
--| 0
CREATE TABLE t (a int);
BEGIN;
DECLARE forward NO SCROLL CURSOR FOR SELECT 1;
DECLARE held SCROLL CURSOR WITH HOLD FOR SELECT 2;
SELECT name, is_holdable, is_binary, is_scrollable FROM pg_cursors;
--| name:text | is_holdable:bool | is_binary:bool | is_scrollable:bool
--| forward | f | f | f
--| held | t | f | t

-- Locks.
LOCK t IN SHARE ROW EXCLUSIVE MODE;
SELECT locktype, mode, granted FROM pg_locks WHERE relation = 't'::regclass AND pid = pg_backend_pid();
--| locktype:text | mode:text | granted:bool
--| relation | ShareRowExclusiveLock | t
SELECT pg_advisory_lock(-5), pg_advisory_xact_lock_shared(7, 8);
--| pg_advisory_lock:2278 | pg_advisory_xact_lock_shared:2278
--|  | 
SELECT classid, objid, objsubid, mode FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid();
--| classid:oid | objid:oid | objsubid:int2 | mode:text
--| 4294967295 | 4294967291 | 1 | ExclusiveLock
--| 7 | 8 | 2 | ShareLock
COMMIT;
SELECT name FROM pg_cursors;
--| name:text
--| held
SELECT objid FROM pg_locks WHERE pid = pg_backend_pid() AND (locktype = 'advisory' OR relation = 't'::regclass);
--| objid:oid
--| 4294967291
