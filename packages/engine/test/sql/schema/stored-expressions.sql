-- An expression is stored as text, so each of these is printed and then read back.
CREATE TABLE t (
  n int, big bigint, word varchar(10), pad char(3), list int[], doc jsonb, day date, "Odd ""name""" numeric,
  sum bigint GENERATED ALWAYS AS (n + big - -1 + 3000000000) STORED,
  ratio float8 GENERATED ALWAYS AS (n / 2 + "Odd ""name""" * 1.50 + 1e3) STORED,
  picked text GENERATED ALWAYS AS (CASE big WHEN 1 THEN 'it''s' WHEN 2 THEN word END) STORED,
  cut text GENERATED ALWAYS AS (word::varchar(2) || trim(word) || substring(word FROM 2 FOR 1) || left(pad, 1) || E'\\') STORED,
  tests boolean[] GENERATED ALWAYS AS (ARRAY[n IN (1, 2), word NOT LIKE 'a!%' ESCAPE '!', n BETWEEN 0 AND big, pad = 'x', (n, big) < (3, 3), n IS DISTINCT FROM big, (n > 0) IS NOT TRUE, word SIMILAR TO 'h%']) STORED,
  parts int[] GENERATED ALWAYS AS (list[2:] || list[1] || (doc -> 'a' ->> 0)::int || coalesce(nullif(n, 3), greatest(big, 7)::int)) STORED,
  later numeric GENERATED ALWAYS AS (extract(year FROM day + interval '1' year) + position('l' IN word)) STORED
);
INSERT INTO t VALUES (3, 2, 'hello', 'x', '{4,5,6}', '{"a": [8]}', '2024-02-29', 2) RETURNING sum, ratio, picked, cut, tests, parts, later;
--| sum:int8 | ratio:float8 | picked:text | cut:text | tests:1000 | parts:1007 | later:numeric
--| 3000000006 | 1004 | hello | hehelloex\ | {f,t,f,t,t,t,f,t} | {5,6,4,8,7} | 2028
--| INSERT 1

-- A default is converted to its column when it is used, and literals are read once, when it is defined.
SET timezone = 'Asia/Tokyo';
CREATE TABLE d (
  rounded int DEFAULT 2.5, scaled numeric(4, 1) DEFAULT 1.25, negative smallint DEFAULT -1, padded char(3) DEFAULT 'a',
  empty text[] DEFAULT ARRAY[]::text[], doc jsonb DEFAULT '{"a":1}', at timestamptz DEFAULT '2024-01-01 09:00',
  span interval DEFAULT '1 day 02:00', bytes bytea DEFAULT '\x00ff', stamp timestamp(3) DEFAULT CURRENT_TIMESTAMP,
  long varchar(2) DEFAULT 'abc'
);
SET timezone = 'UTC';
INSERT INTO d DEFAULT VALUES;
--| ERROR 22001
INSERT INTO d (long) VALUES ('') RETURNING rounded, scaled, negative, padded, empty, doc, at, span, bytes, stamp IS NULL AS unstamped;
--| rounded:int4 | scaled:numeric | negative:int2 | padded:bpchar | empty:1009 | doc:jsonb | at:timestamptz | span:interval | bytes:bytea | unstamped:bool
--| 3 | 1.3 | -1 | a   | {} | {"a": 1} | 2024-01-01 00:00:00+00 | 1 day 02:00:00 | \x00ff | f
--| INSERT 1

-- A stored call takes the function's defaults as they are when it runs.
CREATE FUNCTION padding(size int DEFAULT 2) RETURNS text LANGUAGE sql AS $$ SELECT repeat('-', size) $$;
CREATE TABLE padded (fill text DEFAULT padding(), span interval DEFAULT make_interval(1));
CREATE OR REPLACE FUNCTION padding(size int DEFAULT 3) RETURNS text LANGUAGE sql AS $$ SELECT repeat('-', size) $$;
INSERT INTO padded DEFAULT VALUES RETURNING *;
--| fill:text | span:interval
--| --- | 1 year
--| INSERT 1
SELECT column_default FROM information_schema.columns WHERE table_name = 'padded';
--| column_default:varchar
--| make_interval(1)
--| padding()
