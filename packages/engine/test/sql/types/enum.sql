CREATE TYPE shirt AS ENUM ('small', 'large');
ALTER TYPE shirt ADD VALUE 'medium' BEFORE 'large';

-- Values order as their labels were declared.
SELECT 'small'::shirt < 'medium' AS a, enum_first(NULL::shirt), enum_last(NULL::shirt), enum_range(NULL::shirt);
--| a:bool | enum_first:custom | enum_last:custom | enum_range:custom
--| t | small | large | {small,medium,large}
SELECT enum_range('medium'::shirt, NULL) AS a, enum_range('large'::shirt, 'small') AS b;
--| a:custom | b:custom
--| {medium,large} | {}
SELECT to_json(ARRAY['large'::shirt]);
--| to_json:json
--| ["large"]
SELECT 'Small'::shirt;
--| ERROR 22P02

CREATE TYPE nothing_yet AS ENUM ();
SELECT enum_first(NULL::nothing_yet);
--| ERROR 55000
