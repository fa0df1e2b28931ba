CREATE TABLE teams (id integer PRIMARY KEY, name text);
CREATE TABLE scores (team integer, points numeric(5,1));
INSERT INTO teams VALUES (1, 'red'), (2, 'blue'), (3, 'green');
--| INSERT 3
INSERT INTO scores VALUES (1, 4), (1, 6.5), (2, NULL), (NULL, 1);
--| INSERT 4

-- An aggregate over no rows still has its one row.
SELECT name, (SELECT count(*) FROM scores WHERE team = id), (SELECT sum(points) FROM scores WHERE team = id) FROM teams;
--| name:text | count:int8 | sum:numeric
--| blue | 1 | ∅
--| green | 0 | ∅
--| red | 2 | 10.5
SELECT name, ARRAY(SELECT points FROM scores WHERE team = id ORDER BY 1) FROM teams ORDER BY id;
--| name:text | array:1231
--| red | {4.0,6.5}
--| blue | {NULL}
--| green | {}
SELECT (SELECT points FROM scores WHERE team = id) FROM teams;
--| ERROR 21000
SELECT (SELECT 1, 2);
--| ERROR 42601

-- IN is null, not false, when a null might have matched.
SELECT id, id IN (SELECT team FROM scores), id NOT IN (SELECT team FROM scores WHERE team > 0) FROM teams;
--| id:int4 | ?column?:bool | ?column?:bool
--| 1 | t | f
--| 2 | t | f
--| 3 | ∅ | t
SELECT name FROM teams WHERE id IN (SELECT team FROM scores);
--| name:text
--| blue
--| red
SELECT name FROM teams WHERE id NOT IN (SELECT team FROM scores);
--| name:text
SELECT name FROM teams WHERE NOT EXISTS (SELECT FROM scores WHERE team = id);
--| name:text
--| green
SELECT NULL::integer IN (SELECT 1 WHERE false), 5 > ALL (SELECT team FROM scores), 0 > ALL (SELECT team FROM scores);
--| ?column?:bool | ?column?:bool | ?column?:bool
--| f | ∅ | f
SELECT 1 IN (2, 3, 4, 5, NULL), 1 NOT IN (1, NULL), 'b' LIKE ANY (ARRAY['a%', '_']), 1 = ANY (NULL::integer[]);
--| ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--| ∅ | f | t | ∅

-- Rows compare field by field.
SELECT (1, 2) < (1, 3), (1, NULL) < (2, 0), (1, NULL) = (1, 2), (1, 4) IN (SELECT * FROM scores), (1, 'red') = (SELECT * FROM teams WHERE id = 1);
--| ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--| t | t | ∅ | t | t

-- An aggregate of outer columns belongs to the outer query.
SELECT (SELECT name FROM teams WHERE id = max(team)) FROM scores;
--| name:text
--| blue
SELECT team FROM scores WHERE EXISTS (SELECT FROM teams WHERE id = max(team));
--| ERROR 42803

-- A subquery that is never needed raises no error.
SELECT CASE WHEN id > 5 THEN (SELECT team FROM scores) ELSE 0 END FROM teams;
--| case:int4
--| 0
--| 0
--| 0

-- A scalar subquery outside any loop.
SELECT (SELECT n FROM generate_series(1, 9) n WHERE n = 4) AS found, ((SELECT 2) UNION SELECT 2) AS merged;
--| found:int4 | merged:int4
--| 4 | 2
