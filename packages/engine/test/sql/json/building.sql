-- Each function has its own white space.
SELECT json_build_object('a', 1, 2, ARRAY[true]), json_build_array(1.50, NULL, 'x'), json_object('{a,1,b,NULL}');
--| json_build_object:json | json_build_array:json | json_object:json
--| {"a" : 1, "2" : [true]} | [1.50, null, "x"] | {"a" : "1", "b" : null}
SELECT jsonb_build_object('b', 1, 'a', ROW(1, 'x')), jsonb_build_array(), jsonb_object('{a}', '{1}');
--| jsonb_build_object:jsonb | jsonb_build_array:jsonb | jsonb_object:jsonb
--| {"a": {"f1": 1, "f2": "x"}, "b": 1} | [] | {"a": "1"}
SELECT json_build_array(VARIADIC ARRAY[1, 2]) AS a, json_build_object(VARIADIC NULL::text[]) AS b;
--| a:json | b:json
--| [1, 2] | ∅
SELECT json_agg(n ORDER BY n) AS a, json_agg(v ORDER BY n) AS b, jsonb_agg(v ORDER BY n) AS c FROM (VALUES (1), (NULL)) AS v(n);
--| a:json | b:json | c:jsonb
--| [1, null] | [{"n":1}, ⏎ {"n":null}] | [{"n": 1}, {"n": null}]
SELECT json_object_agg(n, -n ORDER BY n), jsonb_object_agg('k', n ORDER BY n) FROM generate_series(1, 2) AS n;
--| json_object_agg:json | jsonb_object_agg:jsonb
--| { "1" : -1, "2" : -2 } | {"k": 2}
SELECT row_to_json(v, true), array_to_json(ARRAY[[1, 2], [3, 4]], true) FROM (VALUES (1, 'x')) AS v(a, b);
--| row_to_json:json | array_to_json:json
--| {"a":1,⏎ "b":"x"} | [[1,2],⏎ [3,4]]

SELECT json_build_object('a');
--| ERROR 22023
SELECT json_build_object(NULL, 1);
--| ERROR 22023
SELECT jsonb_build_object(ARRAY[1], 1);
--| ERROR 22023
SELECT json_object('{a,b}', '{1}');
--| ERROR 2202E

-- What JSON has no number for is a string, and times are ISO 8601.
SELECT to_json('NaN'::float8) AS a, to_json(1e20::float8) AS b, to_jsonb(1e20::float8) AS c, to_json('1 day'::interval) AS d;
--| a:json | b:json | c:jsonb | d:json
--| "NaN" | 1e+20 | 100000000000000000000 | "1 day"
SET TIME ZONE 'Europe/Paris';
SELECT to_json(timestamptz '2024-07-01 10:00:00.5Z') AS a, to_jsonb(timestamp '0044-03-15 BC') AS b, to_json(date 'infinity') AS c;
--| a:json | b:jsonb | c:json
--| "2024-07-01T12:00:00.5+02:00" | "0044-03-15T00:00:00 BC" | "infinity"
