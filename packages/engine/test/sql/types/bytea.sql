SELECT '\xDE ad'::bytea AS hex, 'a\000\\é'::bytea AS escaped, ''::bytea AS empty;
--| hex:bytea | escaped:bytea | empty:bytea
--| \xdead | \x61005cc3a9 | \x
SELECT '\xabc'::bytea;
--| ERROR 22023
SELECT '\xzz'::bytea;
--| ERROR 22023
SELECT 'a\9'::bytea;
--| ERROR 22P02

SELECT length(b), substring(b FROM 2 FOR 2), position('\x03' IN b), overlay(b PLACING '\xff' FROM 2), btrim(b, '\x0104')
FROM (VALUES ('\x01020304'::bytea)) AS v(b);
--| length:int4 | substring:bytea | position:int4 | overlay:bytea | btrim:bytea
--| 4 | \x0203 | 3 | \x01ff0304 | \x0203
SELECT get_byte('\x0180', 1), get_bit('\x0180'::bytea, 15), set_bit('\x00'::bytea, 3, 1), set_byte('\x00'::bytea, 0, 257), bit_count('\x0f01'::bytea);
--| get_byte:int4 | get_bit:int4 | set_bit:bytea | set_byte:bytea | bit_count:int8
--| 128 | 1 | \x08 | \x01 | 5
SELECT get_byte('\x01', 1);
--| ERROR 2202E
SELECT string_agg(b, '\x00') FROM (VALUES ('\x01'::bytea), (NULL), ('\x02')) AS v(b);
--| string_agg:bytea
--| \x010002

-- Base64 is broken into lines of 76.
SELECT length(encode(repeat('x', 57)::bytea, 'base64')), encode('\x00ff5c41', 'escape'), decode('aGk =', 'base64');
--| length:int4 | encode:text | decode:bytea
--| 77 | \000\377\\A | \x6869
SELECT decode('a', 'base64');
--| ERROR 22023
SELECT encode('a', 'base32');
--| ERROR 22023
SELECT convert_to('é', 'LATIN1'), convert_from('\xc3a9', 'UTF8');
--| convert_to:bytea | convert_from:text
--| \xe9 | é
SELECT convert_from('\xc3', 'UTF8');
--| ERROR 22021
SELECT convert_from('\x00', 'UTF8');
--| ERROR 22021
SELECT convert_to('€', 'LATIN1');
--| ERROR 22P05
SELECT md5('é'), sha256('abc');
--| md5:text | sha256:bytea
--| 66ddcd97cfdeabb2f6fb8a999b4bc76f | \xba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
