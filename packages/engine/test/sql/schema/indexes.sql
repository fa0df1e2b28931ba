CREATE TABLE t (id int, email text, tags text[], body jsonb, raw json, at timestamptz, gone boolean);
INSERT INTO t (id, email, gone) VALUES (1, 'A@x', true), (2, 'a@x', false), (NULL, NULL, false), (NULL, NULL, false);
--| INSERT 4

-- A unique index is checked against the rows that are there.
CREATE UNIQUE INDEX ON t (lower(email));
--| ERROR 23505
CREATE UNIQUE INDEX ON t (id) NULLS NOT DISTINCT;
--| ERROR 23505
CREATE UNIQUE INDEX live_email ON t (lower(email) DESC NULLS LAST) INCLUDE (id) WHERE NOT gone;
INSERT INTO t (email, gone) VALUES ('A@X', false);
--| ERROR 23505
INSERT INTO t (email, gone) VALUES ('A@X', true);
--| INSERT 1
CREATE INDEX live_email ON t (id);
--| ERROR 42P07
CREATE INDEX IF NOT EXISTS live_email ON t (id);

-- Keys and predicates must be immutable.
CREATE INDEX ON t ((at::date));
--| ERROR 42P17
CREATE INDEX ON t (id) WHERE at > now();
--| ERROR 42P17
CREATE INDEX ON t (absent);
--| ERROR 42703

-- Methods and operator classes.
CREATE INDEX ON t USING hash (email);
CREATE INDEX ON t USING gin (tags);
CREATE INDEX ON t USING gin (body jsonb_path_ops);
CREATE INDEX ON t USING gin (to_tsvector('english', email));
CREATE INDEX ON t USING brin (at);
CREATE INDEX ON t (email text_pattern_ops);
CREATE INDEX ON t (id text_pattern_ops);
--| ERROR 42804
CREATE INDEX ON t (raw);
--| ERROR 42704
CREATE INDEX ON t USING gin (email);
--| ERROR 42704
CREATE INDEX ON t USING rtree_plus (id);
--| ERROR 42704
CREATE UNIQUE INDEX ON t USING hash (id);
--| ERROR 0A000
CREATE INDEX by_trigram ON t USING gin (email gin_trgm_ops);
--| ERROR 42704
CREATE EXTENSION pg_trgm;
CREATE INDEX by_trigram ON t USING gin (email gin_trgm_ops);
DROP EXTENSION pg_trgm;
--| ERROR 2BP01

-- CONCURRENTLY is refused in a transaction block.
BEGIN;
CREATE INDEX CONCURRENTLY by_id ON t (id);
--| ERROR 25001
ROLLBACK;
CREATE INDEX CONCURRENTLY by_id ON t (id);
DROP INDEX CONCURRENTLY by_id;
DROP INDEX by_id;
--| ERROR 42704
DROP INDEX t;
--| ERROR 42809

-- A dropped index comes back with a rollback, and TRUNCATE keeps it.
BEGIN;
DROP INDEX live_email;
INSERT INTO t (email, gone) VALUES ('A@X', false);
--| INSERT 1
ROLLBACK;
INSERT INTO t (email, gone) VALUES ('A@X', false);
--| ERROR 23505
TRUNCATE t;
INSERT INTO t (email, gone) VALUES ('b', false), ('B', false);
--| ERROR 23505
