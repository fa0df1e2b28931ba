SELECT 'lax $.a[0, 2 to LAST] ? (@ <> $x && !(@.b starts with "c")).size() * (1 + 2)'::jsonpath;
--| jsonpath:4072
--| ($."a"[0,2 to last]?(@ != $"x" && !(@."b" starts with "c")).size() * (1 + 2))
SELECT '@.a'::jsonpath;
--| ERROR 42601
SELECT '$ ? (1)'::jsonpath;
--| ERROR 42601

CREATE TABLE orders AS
SELECT '{"lines": [{"sku": "Ab", "price": 2.5}, {"sku": "cd", "price": "7"}, {"sku": "ax"}]}'::jsonb AS o;

-- Lax mode looks into arrays and skips what is missing. Strict mode does neither.
SELECT jsonb_path_query_array(o, '$.lines.price') FROM orders;
--| jsonb_path_query_array:jsonb
--| [2.5, "7"]
SELECT jsonb_path_query_array(o, 'strict $.lines[*].price') FROM orders;
--| ERROR 2203A
SELECT jsonb_path_query_array(o, 'strict $.lines[*].price', silent => true) FROM orders;
--| jsonb_path_query_array:jsonb
--| [2.5, "7"]
SELECT jsonb_path_query_array(o, 'strict $.**.sku') AS a, jsonb_path_query_first(o, '$.lines[last]') AS b FROM orders;
--| a:jsonb | b:jsonb
--| ["Ab", "cd", "ax"] | {"sku": "ax"}

-- A comparison between different kinds is unknown.
SELECT jsonb_path_query(o, '$.lines ? (@.price > $least).sku', '{"least": 2}') FROM orders;
--| jsonb_path_query:jsonb
--| "Ab"
SELECT jsonb_path_query(o, '$.lines ? ((@.price > 2) is unknown).price.double() * 2') FROM orders;
--| jsonb_path_query:jsonb
--| 14
SELECT jsonb_path_query_array(o, '$.lines.sku ? (@ like_regex "^a" flag "i")') FROM orders;
--| jsonb_path_query_array:jsonb
--| ["Ab", "ax"]
SELECT o @? '$.lines ? (!exists(@.price))' AS a, o @@ '$.lines.size() == 3' AS b, o @@ '$.lines' AS c FROM orders;
--| a:bool | b:bool | c:bool
--| t | t | ∅
SELECT jsonb_path_query(o, '$.lines.price + 1') FROM orders;
--| ERROR 22038
SELECT jsonb_path_exists(o, '$missing', silent => true) FROM orders;
--| ERROR 42704
