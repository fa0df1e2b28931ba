-- The brackets show the padding.
SELECT template, '[' || to_char(1234.5, template) || ']' AS positive, '[' || to_char(-0.25, template) || ']' AS negative
FROM (VALUES ('9,999.99'), ('FM9,999.99'), ('FM9G990D00'), ('00000.0'), ('S9999'), ('9999.9S'), ('9999.99PR'),
  ('MI9999.99'), ('99.9'), ('9999V99'), ('9.99EEEE'), ('"no. "9999')) AS v(template);
--| template:text | positive:text | negative:text
--| "no. "9999 | [no.  1235] | [no.     0]
--| 00000.0 | [ 01234.5] | [-00000.3]
--| 9,999.99 | [ 1,234.50] | [     -.25]
--| 9.99EEEE | [ 1.23e+03] | [-2.50e-01]
--| 99.9 | [ ##.#] | [  -.3]
--| 9999.99PR | [ 1234.50 ] | [    <.25>]
--| 9999.9S | [1234.5+] | [    .3-]
--| 9999V99 | [ 123450] | [    -25]
--| FM9,999.99 | [1,234.5] | [-.25]
--| FM9G990D00 | [1,234.50] | [-0.25]
--| MI9999.99 | [ 1234.50] | [-    .25]
--| S9999 | [+1235] | [   +0]
SELECT to_char(22, 'FM99th') AS a, to_char(112, 'FM999TH') AS b, to_char(1994, 'FMRN') AS c, to_char(2.5::float8, 'FM9') AS d;
--| a:text | b:text | c:text | d:text
--| 22nd | 112TH | MCMXCIV | 2
SELECT to_char(1, '9.9.9');
--| ERROR 42601
SELECT to_char(1, 'S9MI');
--| ERROR 42601

SELECT to_number('1,234.56-', '9G999D99S') AS a, to_number('<42>', '99PR') AS b, to_number('$7.25', 'L9.9') AS c;
--| a:numeric | b:numeric | c:numeric
--| -1234.56 | -42 | 7.2
SELECT to_number('none', '999');
--| ERROR 22P02

SELECT pg_size_pretty(10239::int8) AS a, pg_size_pretty(10240::int8) AS b, pg_size_pretty(-3e12) AS c, pg_size_bytes('1.5 MB');
--| a:text | b:text | c:text | pg_size_bytes:int8
--| 10239 bytes | 10 kB | -2794 GB | 1572864
SELECT pg_size_bytes('1 parsec');
--| ERROR 22023
