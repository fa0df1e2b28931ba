SELECT '{"a": 1, "b": 2}'::jsonb || '{"a": 3}' AS a, '[1]'::jsonb || '{"a": 1}' AS b, '1'::jsonb || '2' AS c;
--| a:jsonb | b:jsonb | c:jsonb
--| {"a": 3, "b": 2} | [1, {"a": 1}] | [1, 2]
SELECT '["a", 1, "a"]'::jsonb - 'a' AS a, '[1, 2]'::jsonb - -1 AS b, '{"a": 1, "b": 2}'::jsonb - '{a,x}'::text[] AS c;
--| a:jsonb | b:jsonb | c:jsonb
--| [1] | [1] | {"b": 2}
SELECT '{"a": [1, 2]}'::jsonb #- '{a,0}' AS a;
--| a:jsonb
--| {"a": [2]}
SELECT '1'::jsonb - 'a';
--| ERROR 22023
SELECT '{}'::jsonb - 0;
--| ERROR 22023

-- Only the last step of a path is created, at the nearer end of an array.
SELECT jsonb_set('{"a": [1]}', '{a,9}', '2') AS a, jsonb_set('{"a": [1]}', '{a,-9}', '2') AS b, jsonb_set('{}', '{a,b}', '2') AS c;
--| a:jsonb | b:jsonb | c:jsonb
--| {"a": [1, 2]} | {"a": [2, 1]} | {}
SELECT jsonb_set('{"a": 1}', '{b}', '2', false), jsonb_insert('[1, 3]', '{0}', '2', insert_after => true);
--| jsonb_set:jsonb | jsonb_insert:jsonb
--| {"a": 1} | [1, 2, 3]
SELECT jsonb_set_lax('{"a": 1}', '{a}', NULL) AS a, jsonb_set_lax('{"a": 1}', '{a}', NULL, true, 'delete_key') AS b;
--| a:jsonb | b:jsonb
--| {"a": null} | {}
SELECT jsonb_set('[1]', '{x}', '2');
--| ERROR 22P02
SELECT jsonb_insert('{"a": 1}', '{a}', '2');
--| ERROR 22023

-- Subscripts create every step.
CREATE TABLE settings AS SELECT NULL::jsonb AS s;
UPDATE settings SET s['panes'][2]['width'] = '80' RETURNING s;
--| s:jsonb
--| {"panes": [null, null, {"width": 80}]}
--| UPDATE 1
UPDATE settings SET s['panes'][-1] = NULL RETURNING s;
--| s:jsonb
--| {"panes": [null, null, null]}
--| UPDATE 1
UPDATE settings SET s['panes'][-9] = '1';
--| ERROR 22023
UPDATE settings SET s['panes'][0]['x'] = '1';
--| ERROR 22023

SELECT json_strip_nulls('{"a": null, "b": [null, {"c": null}]}'), jsonb_strip_nulls('{"a": null, "b": [null]}');
--| json_strip_nulls:json | jsonb_strip_nulls:jsonb
--| {"b":[null,{}]} | {"b": [null]}
SELECT jsonb_pretty('{"a": [], "b": [1, {"c": 2}]}');
--| jsonb_pretty:text
--| {⏎    "a": [⏎    ],⏎    "b": [⏎        1,⏎        {⏎            "c": 2⏎        }⏎    ]⏎}
