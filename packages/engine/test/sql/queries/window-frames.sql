CREATE TABLE readings (id integer, day date, level integer);
INSERT INTO readings VALUES (1, '2024-01-01', 5), (2, '2024-01-02', 5), (3, '2024-01-05', 8), (4, NULL, NULL), (5, '2024-01-06', 9);
--| INSERT 5

SELECT id, sum(level) OVER (ORDER BY level) AS peers, sum(level) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) AS near,
  sum(level) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) AS rest FROM readings ORDER BY id;
--| id:int4 | peers:int8 | near:int8 | rest:int8
--| 1 | 10 | 10 | 27
--| 2 | 10 | 18 | 22
--| 3 | 18 | 13 | 17
--| 4 | 27 | 17 | 9
--| 5 | 27 | 9 | 9
SELECT id, array_agg(id) OVER (ORDER BY day RANGE '2 days' PRECEDING) AS recent,
  count(*) OVER (ORDER BY level DESC RANGE BETWEEN 1 FOLLOWING AND 3 FOLLOWING) AS lower FROM readings ORDER BY id;
--| id:int4 | recent:1007 | lower:int8
--| 1 | {1} | 0
--| 2 | {1,2} | 0
--| 3 | {3} | 2
--| 4 | {4} | 1
--| 5 | {3,5} | 1
SELECT id, sum(id) OVER (w GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW EXCLUDE TIES), count(*) FILTER (WHERE id > 1) OVER w
FROM readings WINDOW w AS (ORDER BY level) ORDER BY id;
--| id:int4 | sum:int8 | count:int8
--| 1 | 1 | 1
--| 2 | 2 | 1
--| 3 | 6 | 2
--| 4 | 9 | 4
--| 5 | 8 | 3
SELECT level, count(*), rank() OVER (ORDER BY count(*) DESC) FROM readings GROUP BY level ORDER BY level;
--| level:int4 | count:int8 | rank:int8
--| 5 | 2 | 1
--| 8 | 1 | 2
--| 9 | 1 | 2
--| ∅ | 1 | 2

SELECT sum(id) OVER (ROWS -1 PRECEDING) FROM readings;
--| ERROR 22013
SELECT sum(id) OVER (ORDER BY id, day RANGE 1 PRECEDING) FROM readings;
--| ERROR 42P20
SELECT id FROM readings WHERE row_number() OVER () = 1;
--| ERROR 42P20
SELECT rank() FROM readings;
--| ERROR 42809

-- An infinite distance from infinity reaches every number, but not NaN or null.
SELECT x, count(*) OVER (ORDER BY x RANGE BETWEEN 'inf' PRECEDING AND 'inf' PRECEDING) AS up,
  count(*) OVER (ORDER BY x DESC RANGE BETWEEN 'inf' PRECEDING AND 'inf' FOLLOWING) AS down
FROM unnest('{-inf,0,inf,NaN,NULL}'::float8[]) x ORDER BY x;
--| x:float8 | up:int8 | down:int8
--| -Infinity | 1 | 3
--| 0 | 1 | 3
--| Infinity | 3 | 3
--| NaN | 1 | 1
--| ∅ | 1 | 1

-- A sliding sum has the scale of the values that are in its frame.
SELECT n, sum(x) OVER w, avg(x) OVER w, sum(n) FILTER (WHERE n <> 3) OVER w AS whole, count(x) OVER w, min(x) OVER w
FROM unnest('{1.125,2.5,NULL,NULL,4.25,NaN,1,2.0,3,inf,5,6}'::numeric[]) WITH ORDINALITY t (x, n)
WINDOW w AS (ORDER BY n ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING) ORDER BY n;
--| n:int8 | sum:numeric | avg:numeric | whole:numeric | count:int8 | min:numeric
--| 1 | 3.625 | 1.8125000000000000 | 3 | 2 | 1.125
--| 2 | 2.5 | 2.5000000000000000 | 2 | 1 | 2.5
--| 3 | ∅ | ∅ | 4 | 0 | ∅
--| 4 | 4.25 | 4.2500000000000000 | 9 | 1 | 4.25
--| 5 | NaN | NaN | 11 | 2 | 4.25
--| 6 | NaN | NaN | 13 | 2 | 1
--| 7 | 3.0 | 1.5000000000000000 | 15 | 2 | 1
--| 8 | 5.0 | 2.5000000000000000 | 17 | 2 | 2.0
--| 9 | Infinity | Infinity | 19 | 2 | 3
--| 10 | Infinity | Infinity | 21 | 2 | 5
--| 11 | 11 | 5.5000000000000000 | 23 | 2 | 5
--| 12 | 6 | 6.0000000000000000 | 12 | 1 | 6
SELECT sum(rest) FROM (
  SELECT sum(n * 0.5) OVER (ORDER BY n ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS rest FROM generate_series(1, 3000) n
) t;
--| sum:numeric
--| 4499999500.0
