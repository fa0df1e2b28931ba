-- An assignment may cut only spaces; an explicit cast cuts anything.
CREATE TABLE codes (fixed char(3), varying varchar(3));
INSERT INTO codes VALUES ('a', 'a '), ('abc  ', 'abc  '), ('😀é', '😀😀😀');
--| INSERT 3
INSERT INTO codes (fixed) VALUES ('abcd');
--| ERROR 22001
INSERT INTO codes (varying) VALUES ('abcd');
--| ERROR 22001
SELECT fixed || '.' AS fixed, varying || '.' AS varying, length(fixed), octet_length(fixed) FROM codes ORDER BY 1;
--| fixed:text | varying:text | length:int4 | octet_length:int4
--| a. | a . | 1 | 3
--| abc. | abc. | 3 | 3
--| 😀é. | 😀😀😀. | 2 | 7
SELECT 'abcd'::char(2) AS a, '😀😀😀'::varchar(2) AS b, 'xyz'::char AS c;
--| a:bpchar | b:varchar | c:bpchar
--| ab | 😀😀 | x
SELECT 'a'::varchar(0);
--| ERROR 22023

-- Padding counts for LIKE, but not for equality.
SELECT 'a'::char(3) = 'a '::char(2) AS equal, 'a'::char(3) LIKE 'a' AS alike, 'a '::varchar = 'a' AS varying;
--| equal:bool | alike:bool | varying:bool
--| t | f | f

-- Order is by code point, also beyond U+FFFF.
SELECT t FROM (VALUES ('😀'), ('ｚ'), ('a'), ('Z'), ('é')) AS v(t) ORDER BY t;
--| t:text
--| Z
--| a
--| é
--| ｚ
--| 😀

-- A name holds 63 bytes of whole characters, and "char" one byte.
SELECT length(repeat('é', 40)::name), 'abc'::"char" AS first, 'é'::"char" AS high, true::text AS word;
--| length:int4 | first:18 | high:18 | word:text
--| 31 | a | \303 | true
SELECT 'é'::"char"::int AS signed, 65::"char" AS letter;
--| signed:int4 | letter:18
--| -61 | A
SELECT 200::"char";
--| ERROR 22003
