-- Storage parameters are checked and shown.
CREATE TABLE t (id serial PRIMARY KEY, name text, parent int) WITH (fillfactor = 70);
ALTER TABLE t SET (autovacuum_enabled = false, fillfactor = 80, toast.vacuum_truncate);
SELECT reloptions FROM pg_class WHERE relname = 't';
--| reloptions:1009
--| {autovacuum_enabled=false,fillfactor=80}
ALTER TABLE t RESET (fillfactor, autovacuum_enabled);
SELECT reloptions FROM pg_class WHERE relname = 't';
--| reloptions:1009
--| ∅
ALTER TABLE t SET (fillfactor = 5);
--| ERROR 22023
ALTER TABLE t SET (autovacuum_enabled = 12);
--| ERROR 22023
ALTER TABLE t SET (fillfactor = 30, fillfactor = 40);
--| ERROR 22023
ALTER TABLE t RESET (fillfactor = 30);
--| ERROR 42601
CREATE INDEX by_name ON t (lower(name), parent) WITH (fillfactor = 50, deduplicate_items = off);
SELECT pg_get_indexdef('by_name'::regclass);
--| pg_get_indexdef:text
--| CREATE INDEX by_name ON public.t USING btree (lower(name), parent) WITH (fillfactor='50', deduplicate_items=off)
CREATE INDEX ON t (name) WITH (fastupdate = on);
--| ERROR 22023
CREATE INDEX ON t USING hash (id, name);
--| ERROR 0A000
CREATE INDEX ON t USING hash (id ASC);
--| ERROR 0A000
CREATE VIEW v WITH (security_barrier) AS SELECT * FROM t WITH LOCAL CHECK OPTION;
SELECT reloptions FROM pg_class WHERE relname = 'v';
--| reloptions:1009
--| {security_barrier=true,check_option=local}

-- The others are only checked.
ALTER TABLE t ALTER name SET STORAGE external, ALTER name SET STATISTICS 10, ALTER name SET (n_distinct = 5);
ALTER TABLE t ALTER id SET STORAGE external;
--| ERROR 0A000
ALTER TABLE t ALTER id SET STATISTICS -2;
--| ERROR 22023
ALTER TABLE t ALTER id SET (distinctness = 1);
--| ERROR 22023
ALTER INDEX by_name ALTER 1 SET STATISTICS 10;
ALTER INDEX by_name ALTER 2 SET STATISTICS 10;
--| ERROR 0A000
ALTER TABLE t CLUSTER ON t_pkey, REPLICA IDENTITY USING INDEX t_pkey, DISABLE ROW LEVEL SECURITY, SET ACCESS METHOD heap;
ALTER TABLE t CLUSTER ON nothing;
--| ERROR 42704
ALTER TABLE t REPLICA IDENTITY USING INDEX by_name;
--| ERROR 42809
ALTER TABLE v SET UNLOGGED;
--| ERROR 42809
REINDEX INDEX t;
--| ERROR 42809
REINDEX SCHEMA nowhere;
--| ERROR 3F000

-- A logged table cannot refer to an unlogged one.
CREATE TABLE child (t int REFERENCES t);
ALTER TABLE t SET UNLOGGED;
--| ERROR 42P16
ALTER TABLE child SET UNLOGGED;
ALTER TABLE t SET UNLOGGED;
ALTER TABLE child SET LOGGED;
--| ERROR 42P16
SELECT relname, relpersistence FROM pg_class WHERE relname IN ('t', 't_pkey', 't_id_seq');
--| relname:name | relpersistence:18
--| t | u
--| t_id_seq | u
--| t_pkey | u
