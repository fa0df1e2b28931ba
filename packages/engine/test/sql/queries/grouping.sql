CREATE TABLE sales (id integer PRIMARY KEY, shop text, item text, price numeric(6,2), units bigint);
INSERT INTO sales VALUES (1, 'north', 'tea', 2.5, 9007199254740991), (2, 'north', 'jam', 3, 2), (3, 'south', 'tea', 2.25, 4), (4, NULL, 'tea', NULL, NULL);
--| INSERT 4

-- Sums stay exact past what a double holds.
SELECT shop, count(*), count(price), sum(price * units), avg(price), sum(units), max(item) FROM sales GROUP BY shop;
--| shop:text | count:int8 | count:int8 | sum:numeric | avg:numeric | sum:numeric | max:text
--| north | 2 | 2 | 22517998136852483.50 | 2.7500000000000000 | 9007199254740993 | tea
--| south | 1 | 1 | 9.00 | 2.2500000000000000 | 4 | tea
--| ∅ | 1 | 0 | ∅ | ∅ | ∅ | tea
SELECT count(*), sum(price), array_agg(id) FROM sales WHERE false;
--| count:int8 | sum:numeric | array_agg:1007
--| 0 | ∅ | ∅
SELECT count(DISTINCT item), array_agg(DISTINCT item), string_agg(item, '+' ORDER BY id DESC), sum(id) FILTER (WHERE item = 'tea') FROM sales;
--| count:int8 | array_agg:1009 | string_agg:text | sum:int8
--| 2 | {jam,tea} | tea+tea+jam+tea | 8
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY id), rank(3) WITHIN GROUP (ORDER BY id DESC) FROM sales;
--| percentile_cont:float8 | rank:int8
--| 2.5 | 2

-- Keys are expressions, positions or output names, and a primary key covers its table.
SELECT upper(item) AS label, count(*) FROM sales GROUP BY label HAVING count(*) > 1;
--| label:text | count:int8
--| TEA | 3
SELECT id, item FROM sales GROUP BY 1 HAVING sum(price) > 2.4;
--| id:int4 | item:text
--| 1 | tea
--| 2 | jam
SELECT unnest(ARRAY[shop, item]) AS word, count(*) FROM sales GROUP BY 1;
--| word:text | count:int8
--| jam | 1
--| north | 2
--| south | 1
--| tea | 3
--| ∅ | 1
SELECT item FROM sales GROUP BY shop;
--| ERROR 42803
SELECT sum(count(*)) FROM sales;
--| ERROR 42803
SELECT 1 FROM sales GROUP BY '{}'::json;
--| ERROR 42883

SELECT shop, item, grouping(shop, item), count(*) FROM sales GROUP BY CUBE (shop, item);
--| shop:text | item:text | grouping:int4 | count:int8
--| north | jam | 0 | 1
--| north | tea | 0 | 1
--| north | ∅ | 1 | 2
--| south | tea | 0 | 1
--| south | ∅ | 1 | 1
--| ∅ | jam | 2 | 1
--| ∅ | tea | 0 | 1
--| ∅ | tea | 2 | 3
--| ∅ | ∅ | 1 | 1
--| ∅ | ∅ | 3 | 4
SELECT shop, count(*) FROM sales WHERE false GROUP BY ROLLUP (shop);
--| shop:text | count:int8
--| ∅ | 0
SELECT item, count(*) FROM sales GROUP BY DISTINCT GROUPING SETS (item, item, ());
--| item:text | count:int8
--| jam | 1
--| tea | 3
--| ∅ | 4

SELECT DISTINCT ON (item) item, id FROM sales ORDER BY item, price DESC NULLS LAST;
--| item:text | id:int4
--| jam | 2
--| tea | 1
SELECT DISTINCT ON (item) item FROM sales ORDER BY id;
--| ERROR 42P10
SELECT DISTINCT item FROM sales ORDER BY id;
--| ERROR 42P10
SELECT item FROM sales ORDER BY item DESC FETCH FIRST 1 ROW WITH TIES;
--| item:text
--| tea
--| tea
--| tea
SELECT id FROM sales ORDER BY price, id LIMIT 2 OFFSET 1;
--| id:int4
--| 1
--| 2
SELECT id FROM sales LIMIT -1;
--| ERROR 2201W

SELECT item FROM sales EXCEPT ALL SELECT 'tea';
--| item:text
--| jam
--| tea
--| tea
SELECT shop FROM sales INTERSECT SELECT NULL;
--| shop:text
--| ∅
SELECT 1 UNION SELECT 1.0 UNION ALL SELECT 2.5 ORDER BY 1;
--| ?column?:numeric
--| 1
--| 2.5
SELECT 1 UNION SELECT true;
--| ERROR 42804

-- A subquery that is written twice is one key.
SELECT (SELECT n % 2) AS parity, count(*) FROM generate_series(1, 5) n GROUP BY (SELECT n % 2);
--| parity:int4 | count:int8
--| 0 | 2
--| 1 | 3
SELECT DISTINCT n IN (SELECT 2) FROM generate_series(1, 5) n ORDER BY n IN (SELECT 2);
--| ?column?:bool
--| f
--| t
SELECT (SELECT n % 3) FROM generate_series(1, 5) n GROUP BY (SELECT n % 2);
--| ERROR 42803

SELECT rank(sum(n)) WITHIN GROUP (ORDER BY n) FROM generate_series(1, 5) n;
--| ERROR 42803
SELECT (SELECT percentile_disc(a) WITHIN GROUP (ORDER BY n) FROM (VALUES (0.3)) v (a)) FROM generate_series(1, 5) n;
--| ERROR 42803
SELECT string_agg(DISTINCT v::text, ',' ORDER BY v) FROM (VALUES ('a'::varchar)) t (v);
--| ERROR 42P10
SELECT (SELECT percentile_disc(row_number() OVER ()) WITHIN GROUP (ORDER BY n)) FROM generate_series(1, 5) n;
--| ERROR 42803
