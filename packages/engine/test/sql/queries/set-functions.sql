CREATE TABLE few (id integer, kind text);
INSERT INTO few VALUES (1, 'a'), (2, 'a'), (3, 'b');
--| INSERT 3

-- Calls side by side advance together, and nested ones multiply.
SELECT generate_series(1, 2), generate_series(1, 3);
--| generate_series:int4 | generate_series:int4
--| 1 | 1
--| 2 | 2
--| ∅ | 3
SELECT generate_series(1, generate_series(1, 3));
--| generate_series:int4
--| 1
--| 1
--| 1
--| 2
--| 2
--| 3
SELECT kind, count(*), unnest('{1,1,3}'::int[]) FROM few WHERE id = 1 GROUP BY kind, 3;
--| kind:text | count:int8 | unnest:int4
--| a | 1 | 3
--| a | 2 | 1
SELECT id, count(*) OVER (), generate_series(1, 2) AS g FROM few ORDER BY g DESC, id LIMIT 2 OFFSET 2;
--| id:int4 | count:int8 | g:int4
--| 3 | 3 | 2
--| 1 | 3 | 1

-- A set that no key needs is expanded after DISTINCT ON, if there is a sort.
SELECT DISTINCT ON (kind) id, generate_series(1, 2) FROM few ORDER BY kind, id DESC;
--| id:int4 | generate_series:int4
--| 2 | 1
--| 2 | 2
--| 3 | 1
--| 3 | 2
SELECT DISTINCT ON (kind) kind, generate_series(1, 2) FROM few;
--| kind:text | generate_series:int4
--| a | 1
--| b | 1

INSERT INTO few VALUES (generate_series(4, 5), 'c') RETURNING *;
--| id:int4 | kind:text
--| 4 | c
--| 5 | c
--| INSERT 2
INSERT INTO few VALUES (generate_series(4, 5), 'c'), (6, 'd');
--| ERROR 0A000
UPDATE few SET id = generate_series(4, 9);
--| ERROR 0A000
SELECT coalesce(generate_series(1, 3), 0);
--| ERROR 0A000
SELECT min(generate_series(1, 3));
--| ERROR 0A000

SELECT * FROM ROWS FROM (unnest(ARRAY[10], ARRAY['x', 'y']), generate_series(7, 9)) WITH ORDINALITY AS z (a, b, c, n);
--| a:int4 | b:text | c:int4 | n:int8
--| 10 | x | 7 | 1
--| ∅ | y | 8 | 2
--| ∅ | ∅ | 9 | 3
SELECT pg_typeof(f) FROM unnest(ARRAY[(1, 'a')::few]) f;
--| pg_typeof:2206
--| few
SELECT * FROM json_to_record('{"a":1}');
--| ERROR 42601
