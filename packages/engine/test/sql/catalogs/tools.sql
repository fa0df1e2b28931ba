-- What pg_dump, psql and drivers ask about privileges, and about features that MiniSQL lacks.
CREATE TABLE notes (id integer, title varchar(20), price numeric(6, 2), at timestamp(3)) WITH (fillfactor = 70);

SELECT kind, grantee = 0 AS everyone, string_agg(privilege_type, ' ') FROM unnest('{c,r,s,d,f,l,L,n,p,t,F,S,T}'::"char"[]) kind, aclexplode(acldefault(kind, 10)) GROUP BY 1, 2 ORDER BY 1, 2;
--| kind:18 | everyone:bool | string_agg:text
--| F | f | USAGE
--| L | f | SELECT UPDATE
--| S | f | USAGE
--| T | f | USAGE
--| T | t | USAGE
--| d | f | CREATE TEMPORARY CONNECT
--| d | t | TEMPORARY CONNECT
--| f | f | EXECUTE
--| f | t | EXECUTE
--| l | f | USAGE
--| l | t | USAGE
--| n | f | USAGE CREATE
--| p | f | SET ALTER SYSTEM
--| r | f | INSERT SELECT UPDATE DELETE TRUNCATE REFERENCES TRIGGER
--| s | f | SELECT UPDATE USAGE
--| t | f | CREATE

SELECT replace(acldefault('d', 10)::text, pg_get_userbyid(10), 'owner') AS list;
--| list:text
--| {=Tc/owner,owner=CTc/owner}

SELECT privilege_type, is_grantable, with_hierarchy FROM information_schema.role_table_grants WHERE table_name = 'notes' ORDER BY 1;
--| privilege_type:varchar | is_grantable:varchar | with_hierarchy:varchar
--| DELETE | YES | NO
--| INSERT | YES | NO
--| REFERENCES | YES | NO
--| SELECT | YES | YES
--| TRIGGER | YES | NO
--| TRUNCATE | YES | NO
--| UPDATE | YES | NO

SELECT column_name, count(*) FROM information_schema.column_privileges WHERE table_name = 'notes' GROUP BY 1 ORDER BY 1;
--| column_name:name | count:int8
--| at | 4
--| id | 4
--| price | 4
--| title | 4

SELECT count(*) FROM information_schema.enabled_roles WHERE role_name = current_user;
--| count:int8
--| 1

SELECT * FROM pg_options_to_table('{a=1,b,c=x=y}');
--| option_name:text | option_value:text
--| a | 1
--| b | ∅
--| c | x=y

SELECT attname, information_schema._pg_char_max_length(atttypid, atttypmod), information_schema._pg_char_octet_length(atttypid, atttypmod), information_schema._pg_numeric_precision(atttypid, atttypmod), information_schema._pg_numeric_precision_radix(atttypid, atttypmod), information_schema._pg_numeric_scale(atttypid, atttypmod), information_schema._pg_datetime_precision(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'notes'::regclass AND attnum > 0 ORDER BY attnum;
--| attname:name | _pg_char_max_length:int4 | _pg_char_octet_length:int4 | _pg_numeric_precision:int4 | _pg_numeric_precision_radix:int4 | _pg_numeric_scale:int4 | _pg_datetime_precision:int4
--| id | ∅ | ∅ | 32 | 2 | 0 | ∅
--| title | 20 | 80 | ∅ | ∅ | ∅ | ∅
--| price | ∅ | ∅ | 6 | 10 | 2 | ∅
--| at | ∅ | ∅ | ∅ | ∅ | ∅ | 3

SELECT pg_is_in_recovery(), row_security_active('notes'), pg_partition_root('notes'), pg_operator_is_visible(1), pg_postmaster_start_time() <= now() AS started;
--| pg_is_in_recovery:bool | row_security_active:bool | pg_partition_root:2205 | pg_operator_is_visible:bool | started:bool
--| f | f | ∅ | ∅ | t

SELECT * FROM pg_partition_tree('notes');
--| relid:2205 | parentrelid:2205 | isleaf:bool | level:int4

SELECT * FROM pg_seclabels;
--| objoid:oid | classoid:oid | objsubid:int4 | objtype:text | objnamespace:oid | objname:text | provider:text | label:text

SELECT left(current_query(), 25);
--| left:text
--| ⏎SELECT left(current_quer

CREATE DOMAIN price AS numeric;

SELECT typstorage FROM pg_type WHERE typname = 'price';
--| typstorage:18
--| m

SELECT i, ('_é'::name)[i] AS byte FROM unnest('{-1,0,1,3,63,64}'::integer[]) i;
--| i:int4 | byte:18
--| -1 | ∅
--| 0 | _
--| 1 | \303
--| 3 | 
--| 63 | 
--| 64 | ∅

SELECT set_config('client_encoding', '''utf-8''', false);
--| set_config:text
--| UTF8
