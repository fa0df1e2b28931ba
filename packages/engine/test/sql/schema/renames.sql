CREATE TYPE mood AS ENUM ('sad', 'fine');
CREATE TABLE people (id serial PRIMARY KEY, name text CHECK (name <> ''), feeling mood DEFAULT 'sad', loud text GENERATED ALWAYS AS (upper(name)) STORED);
CREATE UNIQUE INDEX by_name ON people (lower(name)) WHERE feeling = 'sad';
CREATE TABLE pets (id int REFERENCES people, pet text);
CREATE VIEW glum AS SELECT name, name::varchar(2) AS short, 'fine'::mood FROM people WHERE feeling = 'sad' ORDER BY name;
CREATE VIEW owners AS SELECT * FROM people JOIN pets USING (id);
CREATE VIEW nested AS SELECT name FROM (SELECT name FROM people) AS p WHERE EXISTS (SELECT FROM people WHERE name = p.name);
INSERT INTO people (name) VALUES ('Ann');
--| INSERT 1
INSERT INTO pets VALUES (1, 'cat');
--| INSERT 1

-- Everything that mentions an object follows it to its new name.
ALTER TABLE people RENAME name TO label;
ALTER TABLE people RENAME id TO key;
ALTER TABLE people RENAME TO persons;
ALTER SEQUENCE people_id_seq RENAME TO keys;
ALTER TYPE mood RENAME VALUE 'sad' TO 'blue';
ALTER TYPE mood RENAME TO temper;
CREATE SCHEMA home;
ALTER TABLE persons SET SCHEMA home;
ALTER TYPE temper SET SCHEMA home;
ALTER SCHEMA home RENAME TO "The House";
INSERT INTO "The House".persons (label) VALUES ('Bob') RETURNING *;
--| key:int4 | label:text | feeling:custom | loud:text
--| 2 | Bob | blue | BOB
--| INSERT 1
INSERT INTO "The House".persons (label) VALUES ('');
--| ERROR 23514
INSERT INTO "The House".persons (label) VALUES ('ANN');
--| ERROR 23505
SELECT nextval('"The House".keys');
--| nextval:int8
--| 5
SELECT * FROM glum;
--| name:text | short:varchar | mood:custom
--| Ann | An | fine
--| Bob | Bo | fine
SELECT * FROM owners;
--| id:int4 | name:text | feeling:custom | loud:text | pet:text
--| 1 | Ann | blue | ANN | cat
SELECT * FROM nested;
--| name:text
--| Ann
--| Bob

-- A key and its index are renamed together.
SET search_path = "The House", public;
ALTER INDEX people_pkey RENAME TO persons_pkey;
ALTER TABLE persons RENAME CONSTRAINT persons_pkey TO main_key;
ALTER INDEX main_key RENAME TO by_name;
--| ERROR 42P07
ALTER TABLE persons RENAME CONSTRAINT people_name_check TO main_key;
--| ERROR 42710

-- Names that are taken or missing, and objects of another kind.
ALTER TABLE pets RENAME TO glum;
--| ERROR 42P07
ALTER TABLE persons RENAME TO temper;
--| ERROR 42710
ALTER TABLE pets RENAME pet TO id;
--| ERROR 42701
ALTER TABLE pets RENAME absent TO other;
--| ERROR 42703
ALTER TABLE IF EXISTS absent RENAME TO other;
ALTER VIEW pets RENAME TO other;
--| ERROR 42809
ALTER TYPE pets RENAME TO other;
--| ERROR 42809
ALTER SCHEMA public RENAME TO pg_mine;
--| ERROR 42939
ALTER SEQUENCE keys SET SCHEMA public;
--| ERROR 0A000
ALTER TABLE pets SET SCHEMA absent;
--| ERROR 3F000
