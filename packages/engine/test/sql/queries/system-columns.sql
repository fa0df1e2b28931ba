CREATE TABLE visits (page text, day integer);
INSERT INTO visits VALUES ('a', 1), ('a', 1), ('b', 1), ('b', 1), ('b', 2);
--| INSERT 5

-- ctid tells equal rows apart.
DELETE FROM visits a USING visits b WHERE a.ctid < b.ctid AND a.page = b.page AND a.page = 'a';
--| DELETE 1
DELETE FROM visits WHERE ctid NOT IN (SELECT min(ctid) FROM visits GROUP BY page, day);
--| DELETE 1
UPDATE visits SET day = 9 WHERE ctid = ANY (ARRAY(SELECT ctid FROM visits ORDER BY day DESC LIMIT 1));
--| UPDATE 1
SELECT *, tableoid::regclass FROM visits;
--| page:text | day:int4 | tableoid:2205
--| a | 1 | visits
--| b | 1 | visits
--| b | 9 | visits
SELECT b.ctid, b.tableoid FROM (SELECT 1) a LEFT JOIN visits b ON false;
--| ctid:27 | tableoid:oid
--| ∅ | ∅
SELECT ctid FROM visits a, visits b;
--| ERROR 42702
SELECT ctid FROM (TABLE visits) v;
--| ERROR 42703
SELECT '(3,14)'::tid, '(3,14)'::tid < '(10,1)';
--| tid:27 | ?column?:bool
--| (3,14) | t
SELECT '(0,65536)'::tid;
--| ERROR 22P02

-- xmax tells an upsert's inserts from its updates.
CREATE TABLE counts (page text PRIMARY KEY, hits integer DEFAULT 1);
INSERT INTO counts VALUES ('a') RETURNING xmax;
--| xmax:28
--| 0
--| INSERT 1
INSERT INTO counts VALUES ('a'), ('b') ON CONFLICT (page) DO UPDATE SET hits = counts.hits + 1
RETURNING page, xmax = 0 AS inserted, xmax::text::bigint > 0 AS updated;
--| page:text | inserted:bool | updated:bool
--| a | f | t
--| b | t | f
--| INSERT 2
