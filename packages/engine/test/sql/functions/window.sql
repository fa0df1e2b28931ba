CREATE TABLE scores (id integer, points integer);
INSERT INTO scores VALUES (1, 10), (2, 20), (3, 20), (4, 30), (5, NULL);
--| INSERT 5

-- Peers share a rank.
SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w
FROM scores WINDOW w AS (ORDER BY points) ORDER BY id;
--| id:int4 | rank:int8 | dense_rank:int8 | percent_rank:float8 | cume_dist:float8
--| 1 | 1 | 1 | 0 | 0.2
--| 2 | 2 | 2 | 0.25 | 0.6
--| 3 | 2 | 2 | 0.25 | 0.6
--| 4 | 4 | 3 | 0.75 | 0.8
--| 5 | 5 | 4 | 1 | 1

-- The first buckets take the rows that are left over.
SELECT row_number() OVER w, ntile(3) OVER w AS thirds, ntile(9) OVER w AS ninths
FROM scores WINDOW w AS (ORDER BY id) ORDER BY id;
--| row_number:int8 | thirds:int4 | ninths:int4
--| 1 | 1 | 1
--| 2 | 1 | 2
--| 3 | 2 | 3
--| 4 | 2 | 4
--| 5 | 3 | 5
SELECT ntile(0) OVER () FROM scores;
--| ERROR 22014

-- The default stands in for a missing row, and not for a null.
SELECT lag(points) OVER w, lead(points, 2, -1) OVER w, lag(points, -1, 0.5) OVER w AS next
FROM scores WINDOW w AS (ORDER BY id) ORDER BY id;
--| lag:int4 | lead:int4 | next:numeric
--| ∅ | 20 | 20
--| 10 | 30 | 20
--| 20 | ∅ | 30
--| 20 | -1 | ∅
--| 30 | -1 | 0.5

SELECT first_value(id) OVER w, last_value(id) OVER w, nth_value(id, 3) OVER w
FROM scores WINDOW w AS (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) ORDER BY id;
--| first_value:int4 | last_value:int4 | nth_value:int4
--| 1 | 2 | ∅
--| 1 | 3 | 3
--| 2 | 4 | 4
--| 3 | 5 | 5
--| 4 | 5 | ∅
SELECT nth_value(id, 0) OVER () FROM scores;
--| ERROR 22016
