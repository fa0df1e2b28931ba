-- Tables large enough for range filters, dense keys, key hints and index shortcuts to take part.
CREATE TABLE t (id integer PRIMARY KEY, small smallint, wide bigint, ratio double precision, price numeric(8,2), day date, label text);
INSERT INTO t SELECT i, i % 100 - 50, CASE WHEN i % 1000 = 0 THEN 9007199254740993 + i WHEN i % 3 = 0 THEN NULL ELSE (i * 7919) % 5000 - 2500 END,
  CASE WHEN i = 9000 THEN 'NaN' ELSE (i * 31) % 1000 / 8.0::float8 END, CASE WHEN i = 17 THEN 'NaN' WHEN i % 7 = 0 THEN NULL ELSE (i * 13) % 2000 / 4.0 - 100 END,
  DATE '2020-01-01' + i * 37 % 900, 'label ' || i % 40 FROM generate_series(1, 10000) AS i;
--| INSERT 10000
DELETE FROM t WHERE id % 97 = 0;
--| DELETE 103
SELECT count(*), sum(id) FROM t WHERE wide > 100 AND wide <= 200;
--| count:int8 | sum:int8
--| 133 | 672142
SELECT count(*), sum(id) FROM t WHERE wide > 9007199254741993;
--| count:int8 | sum:int8
--| 9 | 54000
SELECT count(*), sum(id) FROM t WHERE wide >= -1 AND wide <= 1;
--| count:int8 | sum:int8
--| 4 | 17679
SELECT count(*), sum(id) FROM t WHERE ratio > 120;
--| count:int8 | sum:int8
--| 391 | 1960200
SELECT count(*), sum(id) FROM t WHERE ratio < 0.25 AND small < 0;
--| count:int8 | sum:int8
--| 9 | 46000
SELECT count(*), sum(id) FROM t WHERE ratio = 'NaN';
--| count:int8 | sum:int8
--| 1 | 9000
SELECT count(*), sum(id) FROM t WHERE price > 399.5;
--| count:int8 | sum:int8
--| 5 | 17709
SELECT count(*), sum(id) FROM t WHERE price > -0.251 AND price < 0.251;
--| count:int8 | sum:int8
--| 11 | 53877
SELECT count(*), sum(id) FROM t WHERE price < -99.5 AND day >= '2021-01-01' AND day < '2021-06-01';
--| count:int8 | sum:int8
--| 2 | 7077
SELECT count(*) FROM t WHERE id + 0 > 0 AND day > '2021-01-01' AND day < '2021-01-02';
--| count:int8
--| 0
SELECT count(*) FROM t WHERE day > '-infinity' AND id < 3000000000 AND small > -40000;
--| count:int8
--| 9897
SELECT n, (SELECT count(*) FROM t WHERE wide < n) FROM (VALUES (-2490::bigint), (NULL), (0)) AS v (n) ORDER BY n;
--| n:int8 | count:int8
--| -2490 | 10
--| 0 | 3295
--| ∅ | 0
PREPARE cheaper AS SELECT count(*) FROM t WHERE price <= $1;
EXECUTE cheaper(-99.755);
--| count:int8
--| 5
EXECUTE cheaper(-90);
--| count:int8
--| 164
EXECUTE cheaper('NaN');
--| count:int8
--| 8483
EXECUTE cheaper(NULL);
--| count:int8
--| 0
SELECT count(*), sum(n * n), sum(wide) FROM (SELECT wide, count(*) AS n FROM t GROUP BY wide) AS g;
--| count:int8 | sum:numeric | sum:numeric
--| 4972 | 10873477 | 90071992547464968
SELECT count(DISTINCT -id), count(DISTINCT id * 200000), count(DISTINCT price), count(DISTINCT day), count(DISTINCT id % 2 = 0) FROM t;
--| count:int8 | count:int8 | count:int8 | count:int8 | count:int8
--| 9897 | 9897 | 2001 | 900 | 2
SELECT count(DISTINCT 2147483647 - id), count(DISTINCT id - 2147483647 - 2), count(DISTINCT CASE WHEN id % 500 = 0 THEN id * 100000 ELSE id / 2 END) FROM t;
--| count:int8 | count:int8 | count:int8
--| 9897 | 9897 | 5020
SELECT count(*), sum(b.id) FROM t a JOIN t b ON b.wide = a.wide + 1;
--| count:int8 | sum:int8
--| 8902 | 47696885
SELECT count(*), count(b.id), sum(b.small) FROM t a LEFT JOIN t b ON b.id = a.wide;
--| count:int8 | count:int8 | sum:int8
--| 9897 | 3262 | -1857
SELECT count(*), sum(n) FROM (SELECT a.id, a.label, a.price, b.label, count(*) AS n FROM t a JOIN t b ON b.small = a.id % 3 AND b.id < 900 GROUP BY 1, 2, 3, 4) AS g;
--| count:int8 | sum:numeric
--| 19794 | 89073
SELECT count(*), sum(n * n) FROM (SELECT b.id, b.label, count(*) AS n FROM t a LEFT JOIN t b ON b.id = a.small GROUP BY 1, 2) AS g;
--| count:int8 | sum:numeric
--| 50 | 25972059
SELECT sum(price * price * price * 1000000.0001), sum(id::bigint * 900719925474) FROM t WHERE id <> 17;
--| sum:numeric | sum:numeric
--| 108388066827120056.6816281250 | 44572531736767278774
CREATE INDEX ON t (wide);
CREATE INDEX ON t (label, day DESC);
SELECT min(wide), max(wide), min(id), max(id) FROM t;
--| min:int8 | max:int8 | min:int4 | max:int4
--| -2499 | 9007199254750993 | 1 | 10000
SELECT min(day), max(day) FROM t WHERE label = 'label 7';
--| min:date | max:date
--| 2020-01-20 | 2022-06-18
SELECT min(id), max(wide) FROM t WHERE label = 'none';
--| min:int4 | max:int8
--| ∅ | ∅
SELECT id, (SELECT max(day) FROM t other WHERE other.label = t.label) FROM t WHERE id < 4 ORDER BY id;
--| id:int4 | max:date
--| 1 | 2022-06-16
--| 2 | 2022-06-13
--| 3 | 2022-06-10
-- A write's condition is planned twice, the second time for rows that others have changed.
DELETE FROM t WHERE id < 5 AND EXISTS (SELECT FROM (SELECT max(a.small) OVER (ORDER BY a.id) AS n FROM t a EXCEPT SELECT b.small FROM t b JOIN t c ON c.ratio = b.id WHERE b.id < 9) AS d JOIN t e ON e.id < 3 AND d.n > e.id WHERE t.small < 0) RETURNING id;
--| id:int4
--| 1
--| 2
--| 3
--| 4
--| DELETE 4
