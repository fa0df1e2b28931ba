SELECT t, t LIKE 'a%' AS prefix, t LIKE '%b' AS suffix, t LIKE 'a_b' AS one, t LIKE 'a%a%b' AS several, t ILIKE '%A\%%' AS escaped
FROM (VALUES ('ab'), ('a😀b'), ('aab'), ('a%'), ('')) AS v(t);
--| t:text | prefix:bool | suffix:bool | one:bool | several:bool | escaped:bool
--|  | f | f | f | f | f
--| a% | t | f | f | f | t
--| aab | t | t | t | t | f
--| ab | t | t | f | f | f
--| a😀b | t | t | t | f | f
SELECT '5%' LIKE '5#%' ESCAPE '#' AS a, 'a\' LIKE 'a\' ESCAPE '' AS b, 'É' ILIKE 'é' AS c, 'abc'::bytea LIKE 'a_c' AS d;
--| a:bool | b:bool | c:bool | d:bool
--| t | t | f | t
SELECT 'ab' LIKE 'a\';
--| ERROR 22025
SELECT 'ab' LIKE 'a' ESCAPE 'xy';
--| ERROR 22025

-- SIMILAR TO matches the whole text, and its dot is a plain character.
SELECT 'abc' SIMILAR TO '(a|x)%' AS a, 'abc' SIMILAR TO 'a' AS b, 'abc' SIMILAR TO 'a.c' AS c, '_' SIMILAR TO '[[:digit:]_]' AS d;
--| a:bool | b:bool | c:bool | d:bool
--| t | f | f | t
SELECT substring('order 1234!' SIMILAR '%#"[0-9]+#"%' ESCAPE '#');
--| substring:text
--| 1234
SELECT substring('abc' SIMILAR '#"a#"b#"c' ESCAPE '#');
--| ERROR 2200C
