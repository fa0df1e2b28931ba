-- An extension's names are in its schema, and what uses them follows it to another.
CREATE SCHEMA tools;
CREATE EXTENSION "uuid-ossp" WITH SCHEMA tools;
CREATE EXTENSION pg_trgm WITH SCHEMA tools;
CREATE EXTENSION citext WITH SCHEMA tools;
SELECT uuid_nil();
--| ERROR 42883
CREATE TABLE users (id uuid DEFAULT tools.uuid_nil(), email tools.citext, name text);
CREATE INDEX ON users USING gin (name tools.gin_trgm_ops);
CREATE INDEX ON users (email tools.citext_pattern_ops);
CREATE VIEW scored AS SELECT tools.similarity(name, 'ann') FROM users;
SELECT indexdef FROM pg_indexes WHERE tablename = 'users';
--| indexdef:text
--| CREATE INDEX users_email_idx ON public.users USING btree (email tools.citext_pattern_ops)
--| CREATE INDEX users_name_idx ON public.users USING gin (name tools.gin_trgm_ops)
ALTER EXTENSION "uuid-ossp" SET SCHEMA public;
ALTER EXTENSION pg_trgm SET SCHEMA public;
INSERT INTO users (name) VALUES ('ann') RETURNING id = uuid_nil() AS is_nil;
--| is_nil:bool
--| t
--| INSERT 1
SELECT * FROM scored;
--| similarity:float4
--| 1
SELECT indexdef FROM pg_indexes WHERE tablename = 'users';
--| indexdef:text
--| CREATE INDEX users_email_idx ON public.users USING btree (email tools.citext_pattern_ops)
--| CREATE INDEX users_name_idx ON public.users USING gin (name gin_trgm_ops)
DROP EXTENSION pg_trgm;
--| ERROR 2BP01
DROP SCHEMA tools CASCADE;
SELECT * FROM users;
--| id:uuid | name:text
--| 00000000-0000-0000-0000-000000000000 | ann
