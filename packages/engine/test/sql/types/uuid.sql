SELECT '{0F8FAD5B-D9CB-469F-A165-70867728950E}'::uuid AS braced, '0f8f-ad5bd9cb469fa16570867728-950e'::uuid AS regrouped;
--| braced:uuid | regrouped:uuid
--| 0f8fad5b-d9cb-469f-a165-70867728950e | 0f8fad5b-d9cb-469f-a165-70867728950e
SELECT '0f8fad5b-d9cb-469f-a165-70867728950'::uuid;
--| ERROR 22P02
SELECT '{0f8fad5b-d9cb-469f-a165-70867728950e'::uuid;
--| ERROR 22P02
SELECT count(DISTINCT id), bool_and(id::text ~ '^.{14}4.{4}[89ab]') AS version_4
FROM (SELECT gen_random_uuid() AS id FROM generate_series(1, 500)) AS ids;
--| count:int8 | version_4:bool
--| 500 | t
