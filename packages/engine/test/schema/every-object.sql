-- The script that made every-object-v1.db. That file must open for ever, so it is never made again.
CREATE SCHEMA shop;
CREATE EXTENSION citext;
CREATE TYPE shop.size AS ENUM ('s', 'l');
ALTER TYPE shop.size ADD VALUE 'm' BEFORE 'l';
CREATE TYPE shop.spot AS (x int, y int);
CREATE DOMAIN shop.price AS numeric(8, 2) DEFAULT 1 CHECK (VALUE > 0);
CREATE SEQUENCE shop.tickets START 9007199254740993;
CREATE TABLE shop.goods (
  id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  dropped int,
  name citext NOT NULL UNIQUE,
  size shop.size DEFAULT 'm',
  price shop.price,
  shelf shop.spot,
  tags text[],
  doubled numeric GENERATED ALWAYS AS (price * 2) STORED
);
ALTER TABLE shop.goods DROP COLUMN dropped;
CREATE TABLE shop.orders (
  id serial,
  good int REFERENCES shop.goods ON DELETE CASCADE DEFERRABLE,
  code text,
  quantity int CHECK (quantity > 0)
);
CREATE UNIQUE INDEX by_code ON shop.orders (lower(code) DESC) INCLUDE (id) WHERE quantity > 1;
CREATE INDEX by_good ON shop.orders USING hash (good);
CREATE INDEX by_tags ON shop.goods USING gin (tags);
INSERT INTO shop.goods (name, shelf, tags) VALUES ('Hat', (1, 2), '{wool}');
INSERT INTO shop.orders (good, code, quantity) VALUES (1, 'A', 2);
CREATE VIEW shop.sales AS SELECT name, size, quantity * price AS total FROM shop.goods JOIN shop.orders ON good = goods.id;
CREATE MATERIALIZED VIEW shop.counted AS SELECT count(*) AS goods FROM shop.goods;
CREATE FUNCTION shop.twice(n int DEFAULT 2) RETURNS int LANGUAGE sql IMMUTABLE STRICT AS 'SELECT n * 2';
CREATE PROCEDURE shop.rest() LANGUAGE plpgsql AS 'BEGIN NULL; END';
CREATE FUNCTION shop.keep() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE TRIGGER watch BEFORE UPDATE OF code ON shop.orders FOR EACH ROW WHEN (old.code <> new.code) EXECUTE FUNCTION shop.keep();
COMMENT ON TABLE shop.goods IS 'What we sell';
