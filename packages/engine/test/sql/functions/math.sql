SELECT round(2.5) AS a, round(2.5::float8) AS b, round(1234.567, -2) AS c, round(1.5, 3) AS d, trunc(-1.99, 1) AS e;
--| a:numeric | b:float8 | c:numeric | d:numeric | e:numeric
--| 3 | 2 | 1200 | 1.500 | -1.9
SELECT ceil(-1.5), floor(-1.5), sign(-0.2), abs(-0.20), div(9.9, 2), gcd(1.5, 0.25), factorial(21);
--| ceil:numeric | floor:numeric | sign:numeric | abs:numeric | div:numeric | gcd:numeric | factorial:numeric
--| -1 | -2 | -1 | 0.20 | 4 | 0.25 | 51090942171709440000
SELECT scale(1.500), min_scale(1.500), trim_scale(1.500), scale('NaN') AS none;
--| scale:int4 | min_scale:int4 | trim_scale:numeric | none:int4
--| 3 | 1 | 1.5 | ∅

-- The scale of an irrational result depends on its size.
SELECT sqrt(2.0) AS a, sqrt(2e10) AS b, exp(1.0) AS c, exp(-20.0) AS d, ln(2.0) AS e, ln(1.0001) AS f;
--| a:numeric | b:numeric | c:numeric | d:numeric | e:numeric | f:numeric
--| 1.414213562373095 | 141421.35623730950 | 2.7182818284590452 | 0.000000002061153622438558 | 0.6931471805599453 | 0.00009999500033330834
SELECT log(1000.0) AS a, log(2, 10.0) AS b, 1.1 ^ 20 AS c, 2.0 ^ -3 AS d, 20 ^ 2.5 AS e, (-2.0) ^ 3 AS f;
--| a:numeric | b:numeric | c:numeric | d:numeric | e:numeric | f:numeric
--| 3.0000000000000000 | 3.3219280948873623 | 6.7274999493256001 | 0.1250000000000000 | 1788.8543819998318 | -8.0000000000000000
SELECT 2 ^ 10 AS a, |/ 16 AS b, ||/ 8 AS c, power(10::float8, -5) AS d, power(1, 'NaN'::float8) AS e;
--| a:float8 | b:float8 | c:float8 | d:float8 | e:float8
--| 1024 | 4 | 2 | 1e-05 | 1
SELECT sqrt(-1);
--| ERROR 2201F
SELECT ln(0.0);
--| ERROR 2201E
SELECT 0.0 ^ -1;
--| ERROR 2201F
SELECT (-8) ^ 0.5;
--| ERROR 2201F
SELECT exp(1000::float8);
--| ERROR 22003

-- Angles in degrees are exact where the answer is rational.
SELECT sind(30), cosd(120), tand(45), cotd(90), asind(0.5), acosd(-0.5), atan2d(1, -1), degrees(pi());
--| sind:float8 | cosd:float8 | tand:float8 | cotd:float8 | asind:float8 | acosd:float8 | atan2d:float8 | degrees:float8
--| 0.5 | -0.5 | 1 | 0 | 30 | 120 | 135 | 180
SELECT asin(2);
--| ERROR 22003
SELECT sin('Infinity');
--| ERROR 22003

SELECT x, width_bucket(x, 0, 10, 4) AS up, width_bucket(x::float8, 10, 0, 4) AS down,
  width_bucket(x, ARRAY[0, 3, 9]) AS listed
FROM (VALUES (-1), (0), (2.5), (10)) AS v(x) ORDER BY x;
--| x:numeric | up:int4 | down:int4 | listed:int4
--| -1 | 0 | 5 | 0
--| 0 | 1 | 5 | 1
--| 2.5 | 2 | 4 | 1
--| 10 | 5 | 1 | 3
SELECT width_bucket(1.0, 2, 2, 4);
--| ERROR 2201G

-- A series stops at the end of its type without overflowing.
SELECT * FROM generate_series(2147483644, 2147483647, 2);
--| generate_series:int4
--| 2147483644
--| 2147483646
SELECT * FROM generate_series(1, 0, -0.4);
--| generate_series:numeric
--| 0.2
--| 0.6
--| 1
SELECT * FROM generate_series(1, 2, 0);
--| ERROR 22023

-- A seed makes random numbers repeatable.
SELECT setseed(0.25);
--| setseed:2278
--| 
SELECT random() AS first, random() AS second;
--| first:float8 | second:float8
--| 0.19726358498438978 | 0.21053219395365486
SELECT setseed(2);
--| ERROR 22023
