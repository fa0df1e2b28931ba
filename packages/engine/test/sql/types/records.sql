CREATE TYPE complex AS (r float8, i float8);
CREATE TABLE pairs (id integer, z complex);
INSERT INTO pairs VALUES (1, (3.5, NULL));
--| INSERT 1
INSERT INTO pairs (id, z.i) VALUES (2, 7);
--| INSERT 1
UPDATE pairs SET z.r = (z).i + 1 WHERE id = 2 RETURNING *;
--| id:int4 | z:custom
--| 2 | (8,7)
--| UPDATE 1
SELECT id FROM pairs WHERE z IN (ROW(8, 7)::complex, '(0,0)');
--| id:int4
--| 2
SELECT '(1)'::complex;
--| ERROR 22P02
SELECT '(1,2) x'::complex;
--| ERROR 22P02

-- A field is a function of its row, and a function a field.
SELECT id(p), p.row_to_json, (z).to_jsonb, ('a'::text).upper FROM pairs p;
--| id:int4 | row_to_json:json | to_jsonb:jsonb | upper:text
--| 1 | {"id":1,"z":{"r":3.5,"i":null}} | {"i": null, "r": 3.5} | A
--| 2 | {"id":2,"z":{"r":8,"i":7}} | {"i": 7, "r": 8} | A
SELECT p.missing FROM pairs p;
--| ERROR 42703

SELECT r, r IS NULL AS all_null, r IS NOT NULL AS none_null
FROM (VALUES (1, ROW(1, 2)), (1, ROW(NULL, NULL)), (NULL, NULL)) r (a, b);
--| r:2249 | all_null:bool | none_null:bool
--| (,) | t | f
--| (1,"(,)") | f | t
--| (1,"(1,2)") | f | t
SELECT (1, 2, 3) < (1, 3, NULL) AS a, (1, 2) < (1, NULL) AS b, (1, 2, 3) = (1, NULL, 4) AS c;
--| a:bool | b:bool | c:bool
--| t | ∅ | f
SELECT ROW() = ROW();
--| ERROR 0A000
