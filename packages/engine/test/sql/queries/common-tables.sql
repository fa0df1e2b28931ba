CREATE TABLE roads (source integer, target integer);
INSERT INTO roads VALUES (1, 2), (2, 3), (3, 1), (1, 4);
--| INSERT 4

-- A query that is read twice runs once.
CREATE SEQUENCE ticket;
WITH drawn AS (SELECT nextval('ticket') AS n) SELECT * FROM drawn a, drawn b;
--| n:int8 | n:int8
--| 1 | 1

-- UNION ends a cycle, and LIMIT an endless recursion before it overflows.
WITH RECURSIVE reached(town) AS (SELECT 2 UNION SELECT target FROM roads JOIN reached ON source = town) TABLE reached;
--| town:int4
--| 1
--| 2
--| 3
--| 4
WITH RECURSIVE doubled(n) AS (SELECT 1 UNION ALL SELECT n * 2 FROM doubled) SELECT max(n) FROM (SELECT n FROM doubled LIMIT 31) first;
--| max:int4
--| 1073741824

WITH RECURSIVE trip(town) AS (SELECT 1 UNION ALL SELECT target FROM roads JOIN trip ON source = town)
  SEARCH BREADTH FIRST BY town SET turn CYCLE town SET looped USING route
SELECT * FROM trip ORDER BY turn;
--| town:int4 | turn:2249 | looped:bool | route:2287
--| 1 | (0,1) | f | {(1)}
--| 2 | (1,2) | f | {(1),(2)}
--| 4 | (1,4) | f | {(1),(4)}
--| 3 | (2,3) | f | {(1),(2),(3)}
--| 1 | (3,1) | t | {(1),(2),(3),(1)}
WITH RECURSIVE trip(town) AS (SELECT 1 UNION ALL SELECT target FROM roads JOIN trip ON source = town AND target > 1)
  SEARCH DEPTH FIRST BY town SET turn
SELECT * FROM trip ORDER BY turn;
--| town:int4 | turn:2287
--| 1 | {(1)}
--| 2 | {(1),(2)}
--| 3 | {(1),(2),(3)}
--| 4 | {(1),(4)}

WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 0.5 FROM r) TABLE r;
--| ERROR 42804
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT max(n) FROM r) TABLE r;
--| ERROR 42P19
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT a.n FROM r a, r b) TABLE r;
--| ERROR 42P19

-- A write in WITH runs whether or not it is read, and the rest of the statement does not see it.
WITH gone AS (DELETE FROM roads WHERE source = 1 RETURNING target) SELECT count(*) FROM roads;
--| count:int8
--| 4
WITH moved AS (DELETE FROM roads WHERE source = 2 RETURNING *) INSERT INTO roads SELECT target, source FROM moved;
--| INSERT 1
TABLE roads;
--| source:int4 | target:int4
--| 3 | 1
--| 3 | 2
SELECT * FROM (WITH gone AS (DELETE FROM roads RETURNING *) TABLE gone) inner_query;
--| ERROR 0A000
