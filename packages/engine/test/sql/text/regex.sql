-- The longest alternative wins, and the first quantifier decides whether the whole match is long or short.
SELECT substring('abcd' FROM 'a|abc|ab') AS longest, regexp_match('x123y', '(.*?)(\d+)') AS shortest;
--| longest:text | shortest:1009
--| abc | {x,1}
SELECT regexp_match('abcd', '(a|ab)(c|bcd)?(d*)') AS earlier_first, regexp_match('aaa', '(a*)+') AS last_round;
--| earlier_first:1009 | last_round:1009
--| {ab,c,d} | {""}
SELECT regexp_match('b', '(a)|(b)') AS unused_group, regexp_match('b', 'a') AS none;
--| unused_group:1009 | none:1009
--| {NULL,b} | ∅

SELECT regexp_matches('the the cat sat sat', '\m(\w+) \1\M', 'g');
--| regexp_matches:1009
--| {sat}
--| {the}
SELECT regexp_replace('1234567', '(?<=\d)(?=(\d{3})+$)', ',', 'g') AS a, regexp_replace('Ann Lee', '(\w+) (\w+)', '\2, \1 (\&)') AS b;
--| a:text | b:text
--| 1,234,567 | Lee, Ann (Ann Lee)
SELECT regexp_replace('a😀b', 'x*', '-', 'g') AS empty_matches, regexp_replace('a a a', 'A', 'b', 2, 2, 'i') AS second;
--| empty_matches:text | second:text
--| -a-😀-b- | a a b
SELECT regexp_split_to_array('a, b,c', ',\s*') AS a, regexp_split_to_array('a😀b', '') AS b;
--| a:1009 | b:1009
--| {a,b,c} | {a,😀,b}
SELECT regexp_split_to_table('one  two', '\s+');
--| regexp_split_to_table:text
--| one
--| two
SELECT regexp_count('😀a1a2', 'a\d', 3), regexp_instr('😀a1a2', 'a(\d)', 1, 2, 0, '', 1), regexp_substr('a1a2', 'a\d', 1, 2);
--| regexp_count:int4 | regexp_instr:int4 | regexp_substr:text
--| 1 | 5 | a2

-- Flags, in a call or at the pattern's start.
SELECT regexp_like(E'a\nb', '^b', 'n') AS lines, E'a\nb' ~ 'a.b' AS dot, 'AB' ~ '(?ix) a b # note' AS embedded, 'ab' ~ '***=a.' AS literal;
--| lines:bool | dot:bool | embedded:bool | literal:bool
--| t | t | t | f
SELECT 'aa+' ~ '(?b)\(a\)\1+' AS basic, 'd' ~ '(?e)\d' AS extended;
--| basic:bool | extended:bool
--| t | t

SELECT 'a' ~ '(a';
--| ERROR 2201B
SELECT 'a' ~ 'a{2,1}';
--| ERROR 2201B
SELECT 'a' ~ '[b-a]';
--| ERROR 2201B
SELECT 'a' ~ '\1';
--| ERROR 2201B
SELECT regexp_match('a', 'a', 'g');
--| ERROR 22023
SELECT regexp_like('a', 'a', 'z');
--| ERROR 22023
SELECT regexp_count('a', 'a', 0);
--| ERROR 22023
