CREATE TABLE jobs (id integer PRIMARY KEY, cost integer);
INSERT INTO jobs VALUES (1, 10), (2, 20), (3, 30);
--| INSERT 3
CREATE VIEW doubled AS SELECT id + 0 AS id, cost * 2 AS cost FROM jobs ORDER BY cost DESC;

SELECT * FROM doubled WHERE cost > 30 FOR UPDATE;
--| id:int4 | cost:int4
--| 2 | 40
--| 3 | 60
SELECT * FROM (SELECT d.cost + j.cost AS total FROM doubled d JOIN jobs j USING (id)) s WHERE total = 30 FOR SHARE OF s;
--| total:int4
--| 30
SELECT * FROM (SELECT id FROM jobs ORDER BY id LIMIT 2) s WHERE id > 1 FOR UPDATE SKIP LOCKED;
--| id:int4
--| 2
SELECT j.id, d.cost FROM jobs j LEFT JOIN doubled d ON d.id = j.id + 2 FOR UPDATE OF j;
--| id:int4 | cost:int4
--| 1 | 60
--| 2 | ∅
--| 3 | ∅
SELECT * FROM jobs j LEFT JOIN doubled d ON d.id = j.id + 2 FOR UPDATE;
--| ERROR 0A000
SELECT * FROM (SELECT count(*) FROM jobs) s FOR UPDATE;
--| ERROR 0A000
SELECT * FROM jobs FOR UPDATE OF other;
--| ERROR 42P01
