CREATE TABLE documents AS SELECT j::json AS j, j::jsonb AS b
FROM (VALUES ('{"tags": ["a",  {"n":null}], "id": 1, "id": 2}')) AS v(j);

SELECT j -> 'tags' AS a, j ->> 'id' AS b, j #> '{tags,-1,n}' AS c, j #>> '{tags,1,n}' AS d, j -> 0 AS e FROM documents;
--| a:json | b:text | c:json | d:text | e:json
--| ["a",  {"n":null}] | 2 | null | ∅ | ∅
SELECT b -> 'tags' AS a, b -> 'tags' ->> -2 AS b, b #> '{tags,x}' AS c, b['tags'][1]['n'] AS d FROM documents;
--| a:jsonb | b:text | c:jsonb | d:jsonb
--| ["a", {"n": null}] | a | ∅ | null
SELECT json_extract_path_text(j, 'tags', '0'), jsonb_typeof(b -> 'id'), jsonb_array_length(b -> 'tags') FROM documents;
--| json_extract_path_text:text | jsonb_typeof:text | jsonb_array_length:int4
--| a | number | 2
SELECT jsonb_array_length(b) FROM documents;
--| ERROR 22023

-- json shows duplicate keys, in their order.
SELECT e.* FROM documents, json_each(j) WITH ORDINALITY AS e ORDER BY 3;
--| key:text | value:json | ordinality:int8
--| tags | ["a",  {"n":null}] | 1
--| id | 1 | 2
--| id | 2 | 3
SELECT e.* FROM documents, jsonb_each_text(b) AS e ORDER BY 1;
--| key:text | value:text
--| id | 2
--| tags | ["a", {"n": null}]
SELECT * FROM jsonb_array_elements_text('["a", null, [1]]') ORDER BY 1;
--| value:text
--| [1]
--| a
--| ∅
SELECT json_object_keys('[1]');
--| ERROR 22023

-- Containment follows the structure, except that a top-level array contains its scalars.
SELECT b @> '{"tags": [{}]}' AS a, b @> '{"tags": "a"}' AS b, b -> 'tags' @> '"a"' AS c, '{"id": 2.0}' <@ b AS d FROM documents;
--| a:bool | b:bool | c:bool | d:bool
--| t | f | t | t
SELECT b ? 'id' AS a, b -> 'tags' ? 'a' AS b, b ?| '{x,id}' AS c, b ?& '{x,id}' AS d FROM documents;
--| a:bool | b:bool | c:bool | d:bool
--| t | t | t | f
