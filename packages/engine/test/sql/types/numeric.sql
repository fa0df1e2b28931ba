-- A value keeps the scale it was written with.
SELECT 1.50 AS a, '1.5e3'::numeric AS b, '15e-3'::numeric AS c, ' -0.0 '::numeric AS d, '-inf'::numeric AS e;
--| a:numeric | b:numeric | c:numeric | d:numeric | e:numeric
--| 1.50 | 1500 | 0.015 | 0.0 | -Infinity
SELECT '.'::numeric;
--| ERROR 22P02
SELECT '1e131072'::numeric;
--| ERROR 22003

-- Sums take the larger scale, products both, and quotients at least 16 significant digits.
SELECT 1.5 + 2.25 AS a, 1.50 * 2.0 AS b, 1 / 3.0 AS c, 100000 / 3.0 AS d, 0.0002 / 7 AS e, -7.5 % 2 AS f;
--| a:numeric | b:numeric | c:numeric | d:numeric | e:numeric | f:numeric
--| 3.75 | 3.000 | 0.33333333333333333333 | 33333.333333333333 | 0.000028571428571428571429 | -1.5
SELECT 9007199254740.991 + 0.002 AS a, 99999999.99 * 99999999.99 AS b;
--| a:numeric | b:numeric
--| 9007199254740.993 | 9999999998000000.0001
SELECT 1.0 / 0;
--| ERROR 22012

-- NaN equals itself and is the greatest.
SELECT x, x + 1 AS sum, x * 0 AS product, 1 / x AS quotient, x > 1e100 AS large
FROM (VALUES ('NaN'::numeric), ('Infinity'), ('-Infinity')) AS v(x) ORDER BY x;
--| x:numeric | sum:numeric | product:numeric | quotient:numeric | large:bool
--| -Infinity | -Infinity | NaN | 0 | f
--| Infinity | Infinity | NaN | 0 | t
--| NaN | NaN | NaN | NaN | t

-- A declared scale rounds, and may be negative or exceed the precision.
SELECT 1.005::numeric(4, 2) AS a, 1::numeric(4, 2) AS b, 1250::numeric(2, -2) AS c, 0.00123::numeric(2, 4) AS d;
--| a:numeric | b:numeric | c:numeric | d:numeric
--| 1.01 | 1.00 | 1300 | 0.0012
SELECT 99.995::numeric(4, 2);
--| ERROR 22003
SELECT 'Infinity'::numeric(4, 2);
--| ERROR 22003
SELECT 1::numeric(1001);
--| ERROR 22023
