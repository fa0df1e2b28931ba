CREATE TYPE place AS (city text, zip int);
CREATE TYPE person AS (name varchar(5), home place, scores int[], extra jsonb);

-- Members are read as their fields' types. What the object lacks keeps its value, at any depth.
SELECT * FROM json_populate_record(NULL::person, '{"name": 12, "scores": [[1], ["2"]], "extra": "x", "other": 0}');
--| name:varchar | home:custom | scores:1007 | extra:jsonb
--| 12 | ∅ | {{1},{2}} | "x"
SELECT * FROM jsonb_populate_record(ROW('Ann', ROW('Oslo', 150), NULL, '1')::person, '{"home": {"zip": 151}, "extra": null}');
--| name:varchar | home:custom | scores:1007 | extra:jsonb
--| Ann | (Oslo,151) | ∅ | ∅
SELECT * FROM jsonb_populate_recordset(NULL::person, '[{"home": "(Rome,1)", "scores": "{3}"}]');
--| name:varchar | home:custom | scores:1007 | extra:jsonb
--| ∅ | (Rome,1) | {3} | ∅
SELECT * FROM json_to_record('{"a": 1.256, "b": {"c":  1}}') AS r(a numeric(3, 2), b text, c date);
--| a:numeric | b:text | c:date
--| 1.26 | {"c":  1} | ∅
SELECT * FROM jsonb_to_recordset('[{"a": 1}, {}]') AS r(a int) ORDER BY a;
--| a:int4
--| 1
--| ∅

SELECT json_populate_record(NULL::person, '{"name": "Annabel"}');
--| ERROR 22001
SELECT json_populate_record(NULL::person, '{"scores": [[1], 2]}');
--| ERROR 22P02
SELECT json_populate_record(NULL::person, '{"scores": 1}');
--| ERROR 22P02
SELECT json_populate_record(NULL::person, '{"home": [1]}');
--| ERROR 22023
SELECT jsonb_populate_recordset(NULL::person, '{}');
--| ERROR 22023
SELECT jsonb_populate_record(1, '{}');
--| ERROR 42804

-- A record that is read from JSON meets the constraints of its domains.
CREATE DOMAIN positive AS integer CHECK (VALUE > 0);
CREATE TABLE stock (amount positive);
INSERT INTO stock SELECT * FROM json_populate_recordset(NULL::stock, '[{"amount": 1}, {"amount": 0}]');
--| ERROR 23514
SELECT jsonb_populate_record(NULL::stock, '{"amount": 0}');
--| ERROR 23514
SELECT * FROM json_to_record('{"amount": 0}') AS t (amount positive);
--| ERROR 23514
SELECT * FROM json_to_record('{"amount": 2}') AS t (amount positive);
--| amount:int4
--| 2
