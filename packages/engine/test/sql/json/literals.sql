-- json keeps its text. jsonb sorts keys by length in bytes, and keeps the last of duplicates.
SELECT j::json, j::jsonb FROM (VALUES ('{"é":1e2,  "zz":1.50, "z":1, "z":"\u0041\n"}')) AS v(j);
--| j:json | j:jsonb
--| {"é":1e2,  "zz":1.50, "z":1, "z":"\u0041\n"} | {"z": "A\n", "zz": 1.50, "é": 100}
SELECT '{"a":1,}'::json;
--| ERROR 22P02
SELECT '01'::jsonb;
--| ERROR 22P02
SELECT '"\x"'::json;
--| ERROR 22P02
SELECT ''::jsonb;
--| ERROR 22P02

-- Escapes that stand for no text are refused only when they must become text.
SELECT '"\u0000"'::json AS a, '"\ud83d"'::json AS b, '"\ud83d\ude00"'::jsonb AS c;
--| a:json | b:json | c:jsonb
--| "\u0000" | "\ud83d" | "😀"
SELECT '"\u0000"'::jsonb;
--| ERROR 22P05
SELECT '"\ud83d"'::jsonb;
--| ERROR 22P02
SELECT (repeat('[', 100000) || repeat(']', 100000))::jsonb;
--| ERROR 54001

SELECT '2.5'::jsonb::int AS a, 'true'::jsonb::boolean AS b, '1.50'::jsonb::numeric AS c;
--| a:int4 | b:bool | c:numeric
--| 3 | t | 1.50
SELECT '"1"'::jsonb::int;
--| ERROR 22023
SELECT j FROM (VALUES ('{}'::jsonb), ('[1]'), ('true'), ('2'), ('"a"'), ('null'), ('[]')) AS v(j) ORDER BY j;
--| j:jsonb
--| []
--| null
--| "a"
--| 2
--| true
--| [1]
--| {}
