CREATE TABLE masks (fixed bit(8) DEFAULT B'00001111', loose bit varying(6) DEFAULT '1');
INSERT INTO masks VALUES (X'A5', '0101'), (DEFAULT, DEFAULT);
--| INSERT 2
INSERT INTO masks (fixed) VALUES (B'10');
--| ERROR 22026
INSERT INTO masks (loose) VALUES (B'1010101');
--| ERROR 22001
SELECT fixed || loose AS joined, ~fixed AS flipped, fixed << 3 AS up, fixed >> 9 AS down, fixed # X'FF' AS other FROM masks;
--| joined:1562 | flipped:1560 | up:1560 | down:1560 | other:1560
--| 000011111 | 11110000 | 01111000 | 00000000 | 11110000
--| 101001010101 | 01011010 | 00101000 | 00000000 | 01011010
SELECT substring(fixed FROM 0 FOR 4), overlay(fixed PLACING '11' FROM 2), position(B'101' IN fixed), bit_count(fixed) FROM masks;
--| substring:1560 | overlay:1560 | position:int4 | bit_count:int8
--| 000 | 01101111 | 0 | 4
--| 101 | 11100101 | 1 | 4
SELECT get_bit(fixed, 0), set_bit(fixed, 7, 0), length(loose), octet_length(loose) FROM masks;
--| get_bit:int4 | set_bit:1560 | length:int4 | octet_length:int4
--| 0 | 00001110 | 1 | 1
--| 1 | 10100100 | 4 | 1
SELECT bit_and(fixed), bit_or(fixed), bit_xor(fixed) FROM masks;
--| bit_and:1560 | bit_or:1560 | bit_xor:1560
--| 00000101 | 10101111 | 10101010
SELECT fixed & loose FROM masks;
--| ERROR 22026
SELECT B'0' < B'00' AS shorter, B'1' > B'01' AS larger;
--| shorter:bool | larger:bool
--| t | t

-- A cast from an integer keeps the rightmost bits, and one between bit strings the leftmost.
SELECT 44::bit(4), (-44)::bit(12), B'101'::bit(2), B'101'::bit(5), X'FFFFFFFF'::integer;
--| bit:1560 | bit:1560 | bit:1560 | bit:1560 | int4:int4
--| 1100 | 111111010100 | 10 | 10100 | -1
SELECT ('x' || left(md5('a'), 16))::bit(64)::bigint;
--| int8:int8
--| 919145239626757800
SELECT X'123456789'::integer;
--| ERROR 22003
SELECT B'2';
--| ERROR 22P02
