-- Any unambiguous prefix of a spelling is read, in any case and with spaces around it.
SELECT 'tr'::boolean AS a, ' YES '::boolean AS b, 'of'::boolean AS c, '0'::boolean AS d;
--| a:bool | b:bool | c:bool | d:bool
--| t | t | f | f
SELECT 'o'::boolean;
--| ERROR 22P02
SELECT ''::boolean;
--| ERROR 22P02

-- Aggregates skip nulls, and give null for no rows.
SELECT bool_and(b), bool_or(b), every(b) FROM (VALUES (true), (NULL), (false)) AS v(b);
--| bool_and:bool | bool_or:bool | every:bool
--| f | t | f
SELECT bool_and(b) FROM (VALUES (true)) AS v(b) WHERE NOT b;
--| bool_and:bool
--| ∅
