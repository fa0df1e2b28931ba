CREATE TABLE stock (item text PRIMARY KEY, amount integer NOT NULL DEFAULT 0 CHECK (amount >= 0), tags text[]);
INSERT INTO stock VALUES ('tea', 3), ('jam', DEFAULT), (lower('OAT'), 1 + 1) RETURNING *;
--| item:text | amount:int4 | tags:1009
--| jam | 0 | ∅
--| oat | 2 | ∅
--| tea | 3 | ∅
--| INSERT 3

-- A failed statement changes nothing.
INSERT INTO stock VALUES ('rye', 1), ('tea', 1);
--| ERROR 23505
UPDATE stock SET amount = amount - 1;
--| ERROR 23514
INSERT INTO stock (item, amount) VALUES ('rye', NULL);
--| ERROR 23502
INSERT INTO stock (item, amount) VALUES ('rye', true);
--| ERROR 42804
TABLE stock;
--| item:text | amount:int4 | tags:1009
--| jam | 0 | ∅
--| oat | 2 | ∅
--| tea | 3 | ∅

-- A statement does not see the rows that it writes.
INSERT INTO stock (item) SELECT item || '2' FROM stock;
--| INSERT 3
DELETE FROM stock USING (VALUES ('%2'), ('t%2')) AS v(pattern) WHERE item LIKE pattern RETURNING item;
--| item:text
--| jam2
--| oat2
--| tea2
--| DELETE 3
UPDATE stock SET amount = amount + n, tags[2] = 'new' FROM (VALUES ('tea', 5)) AS v(name, n) WHERE item = name RETURNING stock.*, n;
--| item:text | amount:int4 | tags:1009 | n:int4
--| tea | 8 | [2:2]={new} | 5
--| UPDATE 1
UPDATE stock SET (amount, tags) = (SELECT count(*), array_agg(s.item ORDER BY s.item) FROM stock s WHERE s.item < stock.item) RETURNING *;
--| item:text | amount:int4 | tags:1009
--| jam | 0 | ∅
--| oat | 1 | {jam}
--| tea | 2 | {jam,oat}
--| UPDATE 3

INSERT INTO stock VALUES ('tea', 1), ('rye', 1), ('rye', 2) ON CONFLICT DO NOTHING RETURNING item, amount;
--| item:text | amount:int4
--| rye | 1
--| INSERT 1
INSERT INTO stock AS s VALUES ('tea', 10), ('jam', 10) ON CONFLICT (item) DO UPDATE SET amount = s.amount + excluded.amount WHERE s.amount > 0 RETURNING item, amount;
--| item:text | amount:int4
--| tea | 12
--| INSERT 1
INSERT INTO stock VALUES ('fig', 1), ('fig', 2) ON CONFLICT (item) DO UPDATE SET amount = 0;
--| ERROR 21000
INSERT INTO stock VALUES ('fig', 1) ON CONFLICT (amount) DO NOTHING;
--| ERROR 42P10

MERGE INTO stock USING (VALUES ('tea', -12), ('oat', 4), ('fig', 7), ('nut', -1)) AS v(name, change) ON item = name
WHEN MATCHED AND amount + change = 0 THEN DELETE
WHEN MATCHED THEN UPDATE SET amount = amount + change
WHEN NOT MATCHED AND change > 0 THEN INSERT VALUES (name, change);
--| MERGE 3
MERGE INTO stock USING (VALUES ('oat'), ('oat')) AS v(name) ON item = name WHEN MATCHED THEN UPDATE SET amount = 0;
--| ERROR 21000
SELECT item, amount FROM stock;
--| item:text | amount:int4
--| fig | 7
--| jam | 0
--| oat | 5
--| rye | 1

-- A simple view passes writes on to its table.
CREATE VIEW plenty AS SELECT item AS name, amount, amount * 2 AS twice FROM stock WHERE amount > 4;
UPDATE plenty SET amount = amount + 1 RETURNING *;
--| name:text | amount:int4 | twice:int4
--| fig | 8 | 16
--| oat | 6 | 12
--| UPDATE 2
INSERT INTO plenty (name) VALUES ('pea') RETURNING *;
--| name:text | amount:int4 | twice:int4
--| pea | 0 | 0
--| INSERT 1
UPDATE plenty SET twice = 0;
--| ERROR 0A000

-- A partial index is an arbiter if its predicate follows from the WHERE.
CREATE TABLE slots (code integer, weight integer);
CREATE UNIQUE INDEX ON slots (code) WHERE weight > 0;
INSERT INTO slots VALUES (1, 5), (1, 6) ON CONFLICT (code) WHERE weight >= 1 DO NOTHING;
--| INSERT 1
INSERT INTO slots VALUES (1, 5) ON CONFLICT (code) WHERE weight = 3 DO NOTHING;
--| INSERT 0
INSERT INTO slots VALUES (1, 5) ON CONFLICT (code) WHERE weight >= 0 DO NOTHING;
--| ERROR 42P10
INSERT INTO slots VALUES (1, 5) ON CONFLICT (code) WHERE weight < 9 DO NOTHING;
--| ERROR 42P10
INSERT INTO slots VALUES (1, 5) ON CONFLICT (code) WHERE weight <> 0 DO NOTHING;
--| ERROR 42P10
