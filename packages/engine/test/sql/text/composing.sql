-- || casts its operand to text, while concat prints it and skips nulls.
SELECT 'is ' || true AS a, 1.50 || '!' AS b, 'a' || NULL AS c, concat('is ', true, NULL, 1.50), concat_ws('-', 1, NULL, 2);
--| a:text | b:text | c:text | concat:text | concat_ws:text
--| is true | 1.50! | ∅ | is t1.50 | 1-2
SELECT concat_ws(',', VARIADIC ARRAY[1, NULL, 3]), concat(VARIADIC NULL::int[]);
--| concat_ws:text | concat:text
--| 1,3 | ∅
SELECT num_nulls(1, NULL, 'a'), num_nonnulls(1, NULL, 'a');
--| num_nulls:int4 | num_nonnulls:int4
--| 1 | 2

SELECT format('%I.%I = %L or %L, %s%%', 'order', 'id', 'it''s', NULL, 5);
--| format:text
--| "order".id = 'it''s' or NULL, 5%
SELECT format('[%2$s] [%1$-4s] [%*s]', 'a', 3, 'c');
--| format:text
--| [3] [a   ] [  c]
SELECT format('%s %s', 1);
--| ERROR 22023
SELECT format('%d', 1);
--| ERROR 22023
SELECT format('%I', NULL);
--| ERROR 22004
SELECT quote_ident('Mixed'), quote_literal('a\b'), quote_nullable(NULL::int), quote_literal(false) AS word;
--| quote_ident:text | quote_literal:text | quote_nullable:text | word:text
--| "Mixed" | E'a\\b' | NULL | 'false'

-- Each value brings the delimiter that goes before it.
SELECT string_agg(t, d ORDER BY t) FROM (VALUES ('a', '1'), (NULL, '2'), ('b', '3'), ('c', NULL)) AS v(t, d);
--| string_agg:text
--| a3bc
SELECT format('plain', VARIADIC NULL::int[]), format(NULL, 1);
--| format:text | format:text
--| plain | ∅
