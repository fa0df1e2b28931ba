CREATE SCHEMA other;
CREATE TABLE "Order" (id int);
CREATE TABLE other.notes (id int);
CREATE TYPE other.mood AS ENUM ('ok');
CREATE FUNCTION twice(int) RETURNS int LANGUAGE sql AS 'SELECT $1 * 2';
CREATE FUNCTION twice(text) RETURNS text LANGUAGE sql AS 'SELECT $1 || $1';

-- A name is folded unless it is quoted, and is printed as the search path requires.
SELECT 'public."Order"'::regclass AS a, ' OTHER . Notes '::regclass AS b, 'pg_catalog.pg_class'::regclass AS c, 1::regclass AS d;
--| a:2205 | b:2205 | c:2205 | d:2205
--| "Order" | other.notes | pg_class | 1
SELECT 'Order'::regclass;
--| ERROR 42P01
SELECT 'missing.notes'::regclass;
--| ERROR 3F000
SELECT 'other notes'::regclass;
--| ERROR 42602
SELECT to_regclass('notes'), to_regclass('missing.notes'), to_regclass('other.notes');
--| to_regclass:2205 | to_regclass:2205 | to_regclass:2205
--| ∅ | ∅ | other.notes
SELECT pg_table_is_visible('other.notes'::regclass), pg_type_is_visible('other.mood'::regtype), pg_table_is_visible(1);
--| pg_table_is_visible:bool | pg_type_is_visible:bool | pg_table_is_visible:bool
--| f | f | ∅
SET search_path = other;
SELECT 'other.notes'::regclass AS a, 'public."Order"'::regclass AS b, 'mood[]'::regtype AS c, pg_table_is_visible('notes'::regclass);
--| a:2205 | b:2205 | c:2206 | pg_table_is_visible:bool
--| notes | public."Order" | mood[] | t
RESET search_path;

SELECT 'int'::regtype AS a, 'varchar(3)[]'::regtype AS b, 'bpchar'::regtype AS c, 'other.mood'::regtype AS d, 'timestamptz'::regtype::oid AS e;
--| a:2206 | b:2206 | c:2206 | d:2206 | e:oid
--| integer | character varying[] | character | other.mood | 1184
SELECT 'nothing'::regtype;
--| ERROR 42704
SELECT to_regtype('nothing'), to_regnamespace('other'), to_regproc('twice'), to_regprocedure('twice(int)');
--| to_regtype:2206 | to_regnamespace:4089 | to_regproc:24 | to_regprocedure:2202
--| ∅ | other | ∅ | twice(integer)
SELECT 'twice'::regproc;
--| ERROR 42725
SELECT 'twice(bool)'::regprocedure;
--| ERROR 42883

SELECT pg_typeof(1) AS a, pg_typeof('x') AS b, pg_typeof(NULL::text[]) AS c, pg_typeof(1.5 * 2) AS d, pg_typeof('ok'::other.mood) AS e;
--| a:2206 | b:2206 | c:2206 | d:2206 | e:2206
--| integer | unknown | text[] | numeric | other.mood
SELECT format_type(1043, 14) AS a, format_type(1042, NULL) AS b, format_type(1042, -1) AS c, format_type(1231, 655366) AS d,
  format_type(1184, 3) AS e, format_type(22, NULL) AS f, format_type(0, NULL) AS g, format_type(1, NULL) AS h;
--| a:text | b:text | c:text | d:text | e:text | f:text | g:text | h:text
--| character varying(10) | character | bpchar | numeric(10,2)[] | timestamp(3) with time zone | int2vector | - | ???

-- Every user holds every privilege, but names are still checked.
SELECT has_table_privilege('"Order"', 'SELECT, insert'), has_schema_privilege(current_user, 'other', 'USAGE'),
  has_column_privilege('other.notes', 'id', 'UPDATE'), has_database_privilege(current_database(), 'CONNECT');
--| has_table_privilege:bool | has_schema_privilege:bool | has_column_privilege:bool | has_database_privilege:bool
--| t | t | t | t
SELECT has_table_privilege('missing', 'SELECT');
--| ERROR 42P01
SELECT has_table_privilege('"Order"', 'FLY');
--| ERROR 22023
SELECT has_table_privilege('nobody', '"Order"', 'SELECT');
--| ERROR 42704

SELECT pg_size_pretty(n) FROM unnest(ARRAY[0, 10239, 10240, -1536000, 10485247, 10485248, 9000000000000000000]) AS n;
--| pg_size_pretty:text
--| -1500 kB
--| 0 bytes
--| 10 MB
--| 10 kB
--| 10239 bytes
--| 10239 kB
--| 7994 PB
SELECT pg_size_pretty(1.5), pg_size_pretty(123456789.5), pg_relation_size('"Order"'), pg_total_relation_size(1);
--| pg_size_pretty:text | pg_size_pretty:text | pg_relation_size:int8 | pg_total_relation_size:int8
--| 1.5 bytes | 118 MB | 0 | ∅
SELECT pg_encoding_to_char(encoding) FROM pg_database WHERE datname = current_database();
--| pg_encoding_to_char:name
--| UTF8
SELECT word, catcode, barelabel FROM pg_get_keywords() WHERE word IN ('select', 'between', 'day', 'left');
--| word:text | catcode:18 | barelabel:bool
--| between | C | t
--| day | U | f
--| left | T | t
--| select | R | t
SELECT (information_schema._pg_expandarray(ARRAY['a', 'b'])).*;
--| x:text | n:int4
--| a | 1
--| b | 2
