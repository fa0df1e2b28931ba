-- Quotes are printed only where they are needed, and only a bare NULL is null.
SELECT '{ a b , "c,d", "", nUlL, "null", \"x\\ }'::text[];
--| text:1009
--| {"a b","c,d","",NULL,"null","\"x\\"}
SELECT '[0:1][3:3]={{1},{2}}'::int[] AS bounds, '[2]={1,2}'::int[] AS upper_only, '{ }'::int[] AS empty;
--| bounds:1007 | upper_only:1007 | empty:1007
--| [0:1][3:3]={{1},{2}} | {1,2} | {}
SELECT '{1.005,2}'::numeric(4, 2)[] AS rounded, '{a}'::char(3)[] AS padded;
--| rounded:1231 | padded:1014
--| {1.01,2.00} | {"a  "}
SELECT ARRAY[ROW(1, 'a "b"'), ROW(NULL::int, '')]::text;
--| array:text
--| {"(1,\"a \"\"b\"\"\")","(,\"\")"}

SELECT '{{1},{2,3}}'::int[];
--| ERROR 22P02
SELECT '{{},{}}'::int[];
--| ERROR 22P02
SELECT '{1,}'::int[];
--| ERROR 22P02
SELECT '{"a"b}'::text[];
--| ERROR 22P02
SELECT '[1:3]={1,2}'::int[];
--| ERROR 22P02
SELECT '[2:1]={1}'::int[];
--| ERROR 2202E
SELECT '{{{{{{{1}}}}}}}'::int[];
--| ERROR 54000
SELECT ARRAY[ARRAY[1], ARRAY[2, 3]];
--| ERROR 2202E

-- Elements decide the order before the shape does, and nulls come last.
SELECT a FROM (VALUES ('{1,NULL}'::int[]), ('{{1}}'), ('{1,2}'), ('{}'), ('{1}'), ('[0:0]={1}')) AS v(a) ORDER BY a;
--| a:1007
--| {}
--| [0:0]={1}
--| {1}
--| {{1}}
--| {1,2}
--| {1,NULL}

-- An array of a domain over an array has one dimension, whose elements are arrays.
CREATE DOMAIN list AS integer[];
SELECT ARRAY[l] AS built, ARRAY[l]::list[] AS cast, ARRAY(SELECT l) AS gathered FROM (SELECT '{1,2}'::list) t (l);
--| built:custom | cast:custom | gathered:custom
--| {"{1,2}"} | {"{1,2}"} | {"{1,2}"}
