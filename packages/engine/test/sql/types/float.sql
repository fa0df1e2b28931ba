-- Output is the shortest text that reads back as the same value.
SELECT 0.1::float4 AS a, 0.1::float4::float8 AS b, 1e6::float4 AS c, 1e15::float8 AS d, 0.00001::float8 AS e;
--| a:float4 | b:float8 | c:float4 | d:float8 | e:float8
--| 0.1 | 0.10000000149011612 | 1e+06 | 1e+15 | 1e-05
SELECT 1e23::float8 AS a, '-0'::float8 AS b, ' -inf '::float4 AS c, 'nan'::float8 AS d, '5e-324'::float8 AS e;
--| a:float8 | b:float8 | c:float4 | d:float8 | e:float8
--| 9.999999999999999e+22 | -0 | -Infinity | NaN | 5e-324
SET extra_float_digits = 0;
SELECT 0.1::float8 + 0.2::float8 AS a, 1::float4 / 3::float4 AS b;
--| a:float8 | b:float4
--| 0.3 | 0.333333
RESET extra_float_digits;
SELECT '1e39'::float4;
--| ERROR 22003
SELECT '1e-400'::float8;
--| ERROR 22003
SELECT '1.5x'::float8;
--| ERROR 22P02

-- Only two reals give a real.
SELECT 0.1::float4 + 0.2::float4 AS a, 0.1::float4 + 0.2::float8 AS b, 0.1::float4 * 2 AS c;
--| a:float4 | b:float8 | c:float8
--| 0.3 | 0.30000000149011613 | 0.20000000298023224

-- Infinity and zero may be passed on, but not reached by overflow or underflow.
SELECT x + 1 AS a, x - x AS b, 1 / x AS c FROM (VALUES ('inf'::float8)) AS v(x);
--| a:float8 | b:float8 | c:float8
--| Infinity | NaN | 0
SELECT x * x FROM (VALUES (1e200::float8)) AS v(x);
--| ERROR 22003
SELECT x * x FROM (VALUES (1e-200::float8)) AS v(x);
--| ERROR 22003
SELECT x + x FROM (VALUES (3e38::float4)) AS v(x);
--| ERROR 22003
SELECT 1 / x FROM (VALUES (0::float8)) AS v(x);
--| ERROR 22012
SELECT 1e300::float8::float4;
--| ERROR 22003

-- A cast to numeric keeps the digits that the type is sure of.
SELECT (1::float8 / 3)::numeric AS a, 1234567::float4::numeric AS b, 100000.5::float4::numeric AS c;
--| a:numeric | b:numeric | c:numeric
--| 0.333333333333333 | 1234570 | 100000
