-- Lengths and positions count code points.
SELECT length(t), octet_length(t), substr(t, 2, 2), strpos(t, 'b'), left(t, -1), right(t, 3), reverse(t), lpad(t, 7, '😀-')
FROM (VALUES ('a😀éb')) AS v(t);
--| length:int4 | octet_length:int4 | substr:text | strpos:int4 | left:text | right:text | reverse:text | lpad:text
--| 4 | 8 | 😀é | 4 | a😀é | 😀éb | bé😀a | 😀-😀a😀éb
SELECT substring('hello' FROM -1 FOR 4), overlay('hello' PLACING 'XY' FROM 2 FOR 3), rpad('hello', 2);
--| substring:text | overlay:text | rpad:text
--| he | hXYo | he
SELECT substr('hello', 1, -1);
--| ERROR 22011

-- Only ASCII letters have a case.
SELECT upper('café'), lower('CAFÉ'), initcap('o''neil mc2go');
--| upper:text | lower:text | initcap:text
--| CAFé | cafÉ | O'Neil Mc2go

SELECT trim('  a ') AS a, trim(LEADING 'xy' FROM 'yxaxy') AS b, translate('abcabc', 'abca', 'XY') AS c, replace('aaa', 'aa', '$&') AS d;
--| a:text | b:text | c:text | d:text
--| a | axy | XYXY | $&a
SELECT split_part('a,b,c', ',', -1) AS last, split_part('a,b,c', ',', 4) AS beyond;
--| last:text | beyond:text
--| c | 
SELECT split_part('a', ',', 0);
--| ERROR 22023
SELECT string_to_array('a,,b', ',', '') AS a, string_to_array('ab', NULL) AS b, string_to_array('', ',') AS c;
--| a:1009 | b:1009 | c:1009
--| {a,NULL,b} | {a,b} | {}
SELECT * FROM string_to_table('a--b', '--');
--| string_to_table:text
--| a
--| b
SELECT parse_ident('Public . "My ""T"""'), parse_ident('f(int)', false) AS lax;
--| parse_ident:1009 | lax:1009
--| {public,"My \"T\""} | {f}
SELECT parse_ident('a.');
--| ERROR 22023

SELECT ascii('😀'), chr(233), to_hex(-1), unistr('\00e9\+01F600'), length(normalize('é', NFD)), 'é' IS NFD NORMALIZED AS nfd;
--| ascii:int4 | chr:text | to_hex:text | unistr:text | length:int4 | nfd:bool
--| 128512 | é | ffffffff | é😀 | 2 | f
SELECT chr(0);
--| ERROR 54000

-- A value that would be absurdly large is refused.
SELECT repeat('abc', 1000000000);
--| ERROR 54000
SELECT lpad('a', 2000000000);
--| ERROR 54000

SELECT n, hashtext(left('the quick brown fox é jumps', n)) FROM unnest('{0,3,9,11,12,13,27}'::int[]) n;
--| n:int4 | hashtext:int4
--| 0 | -1477818771
--| 11 | -1908858520
--| 12 | 1889281494
--| 13 | 46570034
--| 27 | -726873222
--| 3 | 600074762
--| 9 | -1729394027
