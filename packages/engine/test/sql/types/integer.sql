-- Input may have a sign and spaces around it, and nothing else.
SELECT ' +12 '::int2 AS a, '-0'::int4 AS b, '-9223372036854775808'::int8 AS c, '-1'::oid AS d;
--| a:int2 | b:int4 | c:int8 | d:oid
--| 12 | 0 | -9223372036854775808 | 4294967295
SELECT '1.0'::int4;
--| ERROR 22P02
SELECT '- 1'::int4;
--| ERROR 22P02
SELECT '32768'::int2;
--| ERROR 22003
SELECT '9223372036854775808'::int8;
--| ERROR 22003

-- A result has the wider type of its operands, and may not leave it.
SELECT 32767::int2 + 1 AS a, 2147483647 + 1::int8 AS b, 7::int2 * 3::int2 AS c;
--| a:int4 | b:int8 | c:int2
--| 32768 | 2147483648 | 21
SELECT n + 1::int2 FROM (VALUES (32767::int2)) AS v(n);
--| ERROR 22003
SELECT n * n FROM (VALUES (46341)) AS v(n);
--| ERROR 22003
SELECT -n FROM (VALUES (-2147483648)) AS v(n);
--| ERROR 22003
SELECT n / -1 FROM (VALUES ('-9223372036854775808'::int8)) AS v(n);
--| ERROR 22003

-- bigint stays exact beyond 2^53.
SELECT n + 2 AS a, n * 3 AS b, (n + 2) / 3 AS c, (n + 2) % 10 AS d, n + 2 - 2 = n AS e
FROM (VALUES (9007199254740991)) AS v(n);
--| a:int8 | b:int8 | c:int8 | d:int8 | e:bool
--| 9007199254740993 | 27021597764222973 | 3002399751580331 | 3 | t

-- Division truncates, and no zero is negative, even as a float.
SELECT n / 2 AS a, n % 2 AS b, (n / 9)::float8 AS c, (n * 0)::float8 AS d, (n % 7)::float8 AS e
FROM (VALUES (-7)) AS v(n);
--| a:int4 | b:int4 | c:float8 | d:float8 | e:float8
--| -3 | -1 | 0 | 0 | 0
SELECT 1 / n FROM (VALUES (0)) AS v(n);
--| ERROR 22012
SELECT 1::int8 % n FROM (VALUES (0)) AS v(n);
--| ERROR 22012

-- Shifts drop bits silently.
SELECT 12 & 10 AS a, 12 | 10 AS b, 12 # 10 AS c, ~12 AS d, 1 << 31 AS e, 3::int8 << 62 AS f, -9 >> 1 AS g;
--| a:int4 | b:int4 | c:int4 | d:int4 | e:int4 | f:int8 | g:int4
--| 8 | 14 | 6 | -13 | -2147483648 | -4611686018427387904 | -5
SELECT gcd(-12, 18), lcm(4, -6), to_hex(-2) AS narrow, to_hex(-2::int8) AS wide;
--| gcd:int4 | lcm:int4 | narrow:text | wide:text
--| 6 | 12 | fffffffe | fffffffffffffffe
SELECT lcm(2147483647, 2);
--| ERROR 22003

-- Floats round halves to even, and numeric away from zero.
SELECT 2.5::float8::int4 AS a, 3.5::float4::int2 AS b, 2.5::int4 AS c, (-2.5)::int8 AS d, 5::boolean AS e;
--| a:int4 | b:int2 | c:int4 | d:int8 | e:bool
--| 2 | 4 | 3 | -3 | t
SELECT 'NaN'::float8::int4;
--| ERROR 22003
SELECT 'NaN'::numeric::int4;
--| ERROR 0A000
