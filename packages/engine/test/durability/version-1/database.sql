-- What app.db holds: every type and every kind of schema object.
CREATE EXTENSION citext;
CREATE SCHEMA shop;
COMMENT ON SCHEMA shop IS 'For selling';

CREATE TYPE shop.size AS ENUM ('small', 'large');
ALTER TYPE shop.size ADD VALUE 'medium' BEFORE 'large';
CREATE TYPE shop.address AS (street text, number int);
CREATE DOMAIN shop.price AS numeric(8, 2) NOT NULL DEFAULT 1 CONSTRAINT positive CHECK (VALUE > 0);
CREATE SEQUENCE shop.countdown AS smallint START 90 INCREMENT -5 MINVALUE 10 MAXVALUE 100 CYCLE;

CREATE TABLE numbers (
  a boolean, b smallint, c integer, d bigint, e real, f double precision, g numeric, h numeric(10, 3), i u32, j u8, k oid, l xid
);
INSERT INTO numbers VALUES
  (true, -32768, 2147483647, 9007199254740993, 1.5, 'NaN', '123456789012345678901234567890.000000001', -1234567.891, 4294967295, 255, 7, '8'),
  (false, 0, -1, -5, '-Infinity', '-0', 'Infinity', 'NaN', 0, 0, 0, '0');

CREATE TABLE texts (
  a text, b varchar(5), c char(4), d name, e "char", f citext, g bytea, h uuid, i bit(3), j varbit, k refcursor, l regconfig
);
INSERT INTO texts VALUES
  ('héllo 🌍', 'five5', 'ab', 'a name', 'x', 'MiXed', '\x00ff', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '101', '1', 'c', 'english'),
  ('', '', '', '', 'y', 'MiXed', '', '00000000-0000-0000-0000-000000000000', '000', '', '', 'simple');

CREATE TABLE times (a date, b time, c timetz, d timestamp, e timestamptz, f interval);
INSERT INTO times VALUES
  ('2024-02-29', '23:59:59.999999', '04:05:06-08:30', '294276-01-01 00:00:00.000001', '2024-03-10 02:30+01', '1 year -2 days 03:04:05.6'),
  ('0044-03-15 BC', '24:00', '00:00+00', '-infinity', 'infinity', '0');

CREATE TABLE structures (a json, b jsonb, c jsonpath, d int[], e text[], f shop.size, g shop.address, h shop.address[], i int2vector, j oidvector, k tid);
INSERT INTO structures VALUES (
  '{"b": 1,  "b": 2}', '{"a": [1, 2.50, null, true], "é": {"b": "c"}}', 'strict $.a[*] ? (@ > 1)', '[0:1][1:2]={{1,NULL},{3,4}}',
  '{}', 'medium', ('High Street', 1), ARRAY[(NULL, 2)::shop.address], '1 2', '3 4', '(5,6)'
);

CREATE TABLE names (a regclass, b regtype, c regnamespace, d regproc, e regprocedure, f regrole);
INSERT INTO names VALUES ('pg_class', 'int4', 'pg_catalog', NULL, NULL, 10);
INSERT INTO numbers DEFAULT VALUES;
INSERT INTO texts DEFAULT VALUES;
INSERT INTO times DEFAULT VALUES;
INSERT INTO structures DEFAULT VALUES;

CREATE TABLE shop.products (
  id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  dropped text,
  name text COLLATE "C" NOT NULL UNIQUE DEFERRABLE CHECK (name <> ''),
  price shop.price,
  gross numeric GENERATED ALWAYS AS (price * 1.2) STORED,
  tags text[] DEFAULT '{new}'
);
ALTER TABLE shop.products DROP dropped;
COMMENT ON TABLE shop.products IS 'What is sold';
COMMENT ON COLUMN shop.products.gross IS 'With tax';
CREATE TABLE shop.orders (id serial PRIMARY KEY, product int REFERENCES shop.products ON DELETE CASCADE, units int);
ALTER TABLE shop.orders ADD CONSTRAINT few CHECK (units < 100) NOT VALID;
CREATE UNLOGGED TABLE shop.events (what text);
CREATE UNIQUE INDEX by_name ON shop.products (lower(name) DESC NULLS LAST) INCLUDE (price) WHERE price > 1;
CREATE INDEX by_product ON shop.orders USING hash (product);
CREATE INDEX by_tags ON shop.products USING gin (tags);

CREATE FUNCTION shop.total(units int, price numeric DEFAULT 1) RETURNS numeric LANGUAGE sql IMMUTABLE STRICT RETURN units * price;
CREATE FUNCTION shop.note() RETURNS trigger LANGUAGE plpgsql SET search_path = shop AS $$
BEGIN
  INSERT INTO events VALUES (TG_ARGV[0] || ' ' || NEW.units);
  RETURN NULL;
END $$;
CREATE PROCEDURE shop.buy(product int, INOUT units int) LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO shop.orders (product, units) VALUES (product, units);
END $$;
CREATE TRIGGER noted AFTER INSERT OR UPDATE OF units ON shop.orders FOR EACH ROW WHEN (NEW.units > 1) EXECUTE FUNCTION shop.note('ordered');

INSERT INTO shop.products (name, price) VALUES ('nut', 0.25), ('bolt', 1.50), ('washer', 2);
CALL shop.buy(2, 4);
CREATE VIEW shop.cheap AS SELECT name, price FROM shop.products WHERE price < 1 WITH CHECK OPTION;
CREATE MATERIALIZED VIEW shop.takings AS
  SELECT name, sum(shop.total(units, price)) FROM shop.orders JOIN shop.products p ON p.id = product GROUP BY name;

CREATE TABLE scrap (id serial);
CREATE USER clerk PASSWORD 'not a secret';
