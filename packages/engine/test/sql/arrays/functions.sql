SELECT array_dims(a), array_ndims(a), array_length(a, 2), array_lower(a, 1), array_upper(a, 1), cardinality(a)
FROM (VALUES ('[0:1][1:3]={{1,2,3},{4,5,6}}'::int[]), ('{}')) AS v(a) ORDER BY a;
--| array_dims:text | array_ndims:int4 | array_length:int4 | array_lower:int4 | array_upper:int4 | cardinality:int4
--| ∅ | ∅ | ∅ | ∅ | ∅ | 0
--| [0:1][1:3] | 2 | 3 | 0 | 1 | 6

-- Joining keeps the left lower bound, and takes a null array as empty.
SELECT 0 || '[3:4]={1,2}'::int[] AS a, ARRAY[1] || 2.5 AS b, NULL::int[] || 1 AS c, ARRAY[[1, 2]] || ARRAY[3, 4] AS d;
--| a:1007 | b:1231 | c:1007 | d:1007
--| [3:5]={0,1,2} | {1,2.5} | {1} | {{1,2},{3,4}}
SELECT ARRAY[[1, 2]] || ARRAY[3];
--| ERROR 2202E
SELECT array_append(ARRAY[[1]], 2);
--| ERROR 22000

-- Searches find nulls, but containment does not.
SELECT array_position(a, NULL), array_position(a, 1, 2), array_positions(a, 1), array_remove(a, 1), array_replace(a, NULL, 0)
FROM (VALUES (ARRAY[1, NULL, 1])) AS v(a);
--| array_position:int4 | array_position:int4 | array_positions:1007 | array_remove:1007 | array_replace:1007
--| 2 | 3 | {1,3} | {NULL} | {1,0,1}
SELECT ARRAY[1, NULL] @> ARRAY[NULL::int] AS a, ARRAY[1.0, 1] <@ ARRAY[1.00] AS b, ARRAY[1] && '{}' AS c;
--| a:bool | b:bool | c:bool
--| f | t | f
SELECT array_agg(n) @> array_agg(101 - n) AS a, array_agg(n) && array_agg(-n) AS b FROM generate_series(1, 100) AS n;
--| a:bool | b:bool
--| t | f
SELECT ARRAY['1'::json] @> ARRAY['1'::json];
--| ERROR 42883
SELECT array_remove(ARRAY[[1]], 1);
--| ERROR 0A000

SELECT array_fill(7, ARRAY[1, 2], ARRAY[0, 5]), trim_array(ARRAY[[1], [2]], 1);
--| array_fill:1007 | trim_array:1007
--| [0:0][5:6]={{7,7}} | {{1}}
SELECT array_fill(7, ARRAY[100000, 100000]);
--| ERROR 54000
SELECT trim_array(ARRAY[1], 2);
--| ERROR 2202E
SELECT array_to_string(ARRAY[true, NULL, false], '/') AS a, array_to_string(ARRAY[1, NULL], '/', '?') AS b;
--| a:text | b:text
--| t/f | 1/?
SELECT * FROM unnest(ARRAY[[5, 6], [7, NULL]]) WITH ORDINALITY ORDER BY 2;
--| unnest:int4 | ordinality:int8
--| 5 | 1
--| 6 | 2
--| 7 | 3
--| ∅ | 4
SELECT ARRAY(SELECT generate_subscripts('[3:5]={a,b,c}'::text[], 1, true));
--| array:1007
--| {5,4,3}

-- Aggregating arrays adds a dimension.
SELECT array_agg(n ORDER BY n) AS a, array_agg(ARRAY[n, 0] ORDER BY n) AS b FROM (VALUES (1), (NULL)) AS v(n);
--| a:1007 | b:1007
--| {1,NULL} | {{1,0},{NULL,0}}
SELECT array_agg(n) OVER (ORDER BY n) FROM generate_series(1, 2) AS n ORDER BY n;
--| array_agg:1007
--| {1}
--| {1,2}
SELECT array_agg(a) FROM (VALUES (ARRAY[1]), (ARRAY[1, 2])) AS v(a);
--| ERROR 2202E
SELECT array_agg(NULL::int[]);
--| ERROR 22004
