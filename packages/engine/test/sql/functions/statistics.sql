CREATE TABLE samples (n integer, price numeric(6, 2), x double precision);
INSERT INTO samples VALUES (1, 1.10, 2), (2, 2.25, 4), (2, NULL, 5), (7, 10.00, 13), (NULL, 0.05, NULL);
--| INSERT 5

-- Sums widen their type, and only count gives a value for no rows.
SELECT count(*) AS rows, count(n), sum(n) AS a, sum(n::int8) AS b, sum(price) AS c, sum(x) AS d FROM samples;
--| rows:int8 | count:int8 | a:int8 | b:numeric | c:numeric | d:float8
--| 5 | 4 | 12 | 12 | 13.40 | 24
SELECT avg(n) AS a, avg(price) AS b, avg(x) AS c, bit_and(n), bit_or(n), bit_xor(n) FROM samples;
--| a:numeric | b:numeric | c:float8 | bit_and:int4 | bit_or:int4 | bit_xor:int4
--| 3.0000000000000000 | 3.3500000000000000 | 6 | 0 | 7 | 6
SELECT count(n), sum(n), avg(price), stddev(x), regr_count(x, n) FROM samples WHERE n > 7;
--| count:int8 | sum:int8 | avg:numeric | stddev:float8 | regr_count:int8
--| 0 | ∅ | ∅ | ∅ | 0
SELECT sum(n) FROM (VALUES (9223372036854775807), (9223372036854775807)) AS v(n);
--| sum:numeric
--| 18446744073709551614

SELECT var_pop(n), var_samp(price), stddev(n), stddev_pop(x) FROM samples;
--| var_pop:numeric | var_samp:numeric | stddev:numeric | stddev_pop:float8
--| 5.5000000000000000 | 20.4616666666666667 | 2.7080128015453201 | 4.183300132670378
SELECT var_pop(n), var_samp(n) FROM samples WHERE n = 7;
--| var_pop:numeric | var_samp:numeric
--| 0 | ∅
-- Large values that lie close together lose no accuracy.
SELECT variance(x + 1e12) FROM samples;
--| variance:float8
--| 23.333333333333332
SELECT corr(x, n), covar_pop(x, n), regr_slope(x, n), regr_intercept(x, n), regr_r2(x, n) FROM samples;
--| corr:float8 | covar_pop:float8 | regr_slope:float8 | regr_intercept:float8 | regr_r2:float8
--| 0.9938120233033697 | 9.749999999999998 | 1.7727272727272725 | 0.6818181818181834 | 0.9876623376623374
SELECT regr_slope(x, n) FROM samples WHERE n = 2;
--| regr_slope:float8
--| ∅

SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY x), percentile_disc(0.5) WITHIN GROUP (ORDER BY price DESC),
  mode() WITHIN GROUP (ORDER BY n) FROM samples;
--| percentile_cont:float8 | percentile_disc:numeric | mode:int4
--| 4.5 | 2.25 | 2
SELECT percentile_cont(ARRAY[0, NULL, 0.75]) WITHIN GROUP (ORDER BY x) FROM samples;
--| percentile_cont:1022
--| {2,NULL,7}
SELECT percentile_disc(1.5) WITHIN GROUP (ORDER BY n) FROM samples;
--| ERROR 22003

-- The place that one more row would take.
SELECT rank(3) WITHIN GROUP (ORDER BY n), dense_rank(3) WITHIN GROUP (ORDER BY n),
  percent_rank(2) WITHIN GROUP (ORDER BY n), cume_dist(2) WITHIN GROUP (ORDER BY n) FROM samples;
--| rank:int8 | dense_rank:int8 | percent_rank:float8 | cume_dist:float8
--| 4 | 3 | 0.2 | 0.6666666666666666
