CREATE TYPE mood AS ENUM ('ok');
CREATE DOMAIN code AS char(3) NOT NULL DEFAULT 'abc' CONSTRAINT filled CHECK (VALUE <> '');
CREATE TABLE kinds (
  id int GENERATED ALWAYS AS IDENTITY (START 5), small smallint NOT NULL, name varchar(12) DEFAULT 'x', note text COLLATE "C",
  price numeric(8, 2), ratio real, day date, seen timestamptz(3), span interval day to second(2), tags text[], mood mood, code code,
  half numeric GENERATED ALWAYS AS (price / 2) STORED
);
SELECT column_name, ordinal_position, column_default, is_nullable, data_type, udt_schema, udt_name, domain_name, collation_name
FROM information_schema.columns WHERE table_name = 'kinds' ORDER BY 2;
--| column_name:name | ordinal_position:int4 | column_default:varchar | is_nullable:varchar | data_type:varchar | udt_schema:name | udt_name:name | domain_name:name | collation_name:name
--| id | 1 | ∅ | NO | integer | pg_catalog | int4 | ∅ | ∅
--| small | 2 | ∅ | NO | smallint | pg_catalog | int2 | ∅ | ∅
--| name | 3 | 'x'::character varying | YES | character varying | pg_catalog | varchar | ∅ | ∅
--| note | 4 | ∅ | YES | text | pg_catalog | text | ∅ | C
--| price | 5 | ∅ | YES | numeric | pg_catalog | numeric | ∅ | ∅
--| ratio | 6 | ∅ | YES | real | pg_catalog | float4 | ∅ | ∅
--| day | 7 | ∅ | YES | date | pg_catalog | date | ∅ | ∅
--| seen | 8 | ∅ | YES | timestamp with time zone | pg_catalog | timestamptz | ∅ | ∅
--| span | 9 | ∅ | YES | interval | pg_catalog | interval | ∅ | ∅
--| tags | 10 | ∅ | YES | ARRAY | pg_catalog | _text | ∅ | ∅
--| mood | 11 | ∅ | YES | USER-DEFINED | public | mood | ∅ | ∅
--| code | 12 | ∅ | NO | character | pg_catalog | bpchar | code | ∅
--| half | 13 | ∅ | YES | numeric | pg_catalog | numeric | ∅ | ∅
SELECT column_name, character_maximum_length, character_octet_length, numeric_precision, numeric_precision_radix, numeric_scale,
  datetime_precision, interval_type
FROM information_schema.columns WHERE table_name = 'kinds' ORDER BY ordinal_position;
--| column_name:name | character_maximum_length:int4 | character_octet_length:int4 | numeric_precision:int4 | numeric_precision_radix:int4 | numeric_scale:int4 | datetime_precision:int4 | interval_type:varchar
--| id | ∅ | ∅ | 32 | 2 | 0 | ∅ | ∅
--| small | ∅ | ∅ | 16 | 2 | 0 | ∅ | ∅
--| name | 12 | 48 | ∅ | ∅ | ∅ | ∅ | ∅
--| note | ∅ | 1073741824 | ∅ | ∅ | ∅ | ∅ | ∅
--| price | ∅ | ∅ | 8 | 10 | 2 | ∅ | ∅
--| ratio | ∅ | ∅ | 24 | 2 | ∅ | ∅ | ∅
--| day | ∅ | ∅ | ∅ | ∅ | ∅ | 0 | ∅
--| seen | ∅ | ∅ | ∅ | ∅ | ∅ | 3 | ∅
--| span | ∅ | ∅ | ∅ | ∅ | ∅ | 2 | DAY TO SECOND(2)
--| tags | ∅ | ∅ | ∅ | ∅ | ∅ | ∅ | ∅
--| mood | ∅ | ∅ | ∅ | ∅ | ∅ | ∅ | ∅
--| code | 3 | 12 | ∅ | ∅ | ∅ | ∅ | ∅
--| half | ∅ | ∅ | ∅ | 10 | ∅ | ∅ | ∅
SELECT column_name, is_identity, identity_generation, identity_start, identity_maximum, is_generated, generation_expression
FROM information_schema.columns WHERE table_name = 'kinds' AND column_name IN ('id', 'half');
--| column_name:name | is_identity:varchar | identity_generation:varchar | identity_start:varchar | identity_maximum:varchar | is_generated:varchar | generation_expression:varchar
--| half | NO | ∅ | ∅ | ∅ | ALWAYS | (price / (2)::numeric)
--| id | YES | ALWAYS | 5 | 2147483647 | NEVER | ∅
SELECT collection_type_identifier, data_type, udt_name FROM information_schema.element_types WHERE object_name = 'kinds';
--| collection_type_identifier:name | data_type:varchar | udt_name:name
--| 10 | text | text
SELECT domain_name, data_type, character_maximum_length, domain_default FROM information_schema.domains WHERE domain_schema = 'public';
--| domain_name:name | data_type:varchar | character_maximum_length:int4 | domain_default:varchar
--| code | character | 3 | 'abc'::bpchar

-- A view over one table can be written, in the columns that are the table's own.
CREATE VIEW names AS SELECT name, upper(name) FROM kinds;
CREATE VIEW total AS SELECT sum(price) FROM kinds;
CREATE TEMPORARY TABLE scratch (id int);
SELECT table_name, table_type, is_insertable_into, table_catalog = current_database() AS is_here FROM information_schema.tables
WHERE table_schema NOT IN ('pg_catalog', 'information_schema');
--| table_name:name | table_type:varchar | is_insertable_into:varchar | is_here:bool
--| kinds | BASE TABLE | YES | t
--| names | VIEW | YES | t
--| scratch | LOCAL TEMPORARY | YES | t
--| total | VIEW | NO | t
SELECT table_name, check_option, is_updatable FROM information_schema.views WHERE table_schema = 'public';
--| table_name:name | check_option:varchar | is_updatable:varchar
--| names | NONE | YES
--| total | NONE | NO
SELECT column_name, is_updatable FROM information_schema.columns WHERE table_name = 'names';
--| column_name:name | is_updatable:varchar
--| name | YES
--| upper | NO
SELECT view_name, table_name FROM information_schema.view_table_usage WHERE view_schema = 'public';
--| view_name:name | table_name:name
--| names | kinds
--| total | kinds
SELECT view_name, column_name FROM information_schema.view_column_usage WHERE view_schema = 'public';
--| view_name:name | column_name:name
--| names | name
--| total | price

-- The sequence of an identity is not listed.
CREATE SEQUENCE tickets AS smallint INCREMENT 2 CYCLE;
SELECT sequence_name, data_type, numeric_precision, maximum_value, increment, cycle_option FROM information_schema.sequences;
--| sequence_name:name | data_type:varchar | numeric_precision:int4 | maximum_value:varchar | increment:varchar | cycle_option:varchar
--| tickets | smallint | 16 | 32767 | 2 | YES

CREATE TABLE parents (a int, b int, c int UNIQUE, PRIMARY KEY (a, b));
CREATE TABLE children (x int CHECK (x > 0), y int, FOREIGN KEY (x, y) REFERENCES parents (b, a) ON DELETE SET NULL DEFERRABLE);
SELECT regexp_replace(constraint_name, '^\d+_\d+', 'oids'), table_name, constraint_type, is_deferrable, nulls_distinct
FROM information_schema.table_constraints WHERE table_name IN ('parents', 'children');
--| regexp_replace:text | table_name:name | constraint_type:varchar | is_deferrable:varchar | nulls_distinct:varchar
--| children_x_check | children | CHECK | NO | ∅
--| children_x_y_fkey | children | FOREIGN KEY | YES | ∅
--| oids_1_not_null | parents | CHECK | NO | ∅
--| oids_2_not_null | parents | CHECK | NO | ∅
--| parents_c_key | parents | UNIQUE | NO | YES
--| parents_pkey | parents | PRIMARY KEY | NO | ∅
SELECT constraint_name, column_name, ordinal_position, position_in_unique_constraint FROM information_schema.key_column_usage
WHERE table_schema = 'public';
--| constraint_name:name | column_name:name | ordinal_position:int4 | position_in_unique_constraint:int4
--| children_x_y_fkey | x | 1 | 2
--| children_x_y_fkey | y | 2 | 1
--| parents_c_key | c | 1 | ∅
--| parents_pkey | a | 1 | ∅
--| parents_pkey | b | 2 | ∅
SELECT constraint_name, table_name, column_name FROM information_schema.constraint_column_usage WHERE table_schema = 'public';
--| constraint_name:name | table_name:name | column_name:name
--| children_x_check | children | x
--| children_x_y_fkey | parents | a
--| children_x_y_fkey | parents | b
--| parents_c_key | parents | c
--| parents_pkey | parents | a
--| parents_pkey | parents | b
SELECT constraint_name, table_name FROM information_schema.constraint_table_usage WHERE table_schema = 'public';
--| constraint_name:name | table_name:name
--| children_x_y_fkey | parents
--| parents_c_key | parents
--| parents_pkey | parents
SELECT unique_constraint_name, match_option, update_rule, delete_rule FROM information_schema.referential_constraints;
--| unique_constraint_name:name | match_option:varchar | update_rule:varchar | delete_rule:varchar
--| parents_pkey | NONE | NO ACTION | SET NULL
SELECT check_clause FROM information_schema.check_constraints WHERE constraint_schema = 'public';
--| check_clause:varchar
--| ((VALUE <> ''::bpchar))
--| ((x > 0))
--| a IS NOT NULL
--| b IS NOT NULL
--| id IS NOT NULL
--| small IS NOT NULL

CREATE FUNCTION plus(a int, b int DEFAULT 1) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT a + b';
CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NEW; END $$;
SELECT routine_name, routine_type, data_type, routine_body, external_language, is_deterministic FROM information_schema.routines
WHERE routine_schema = 'public';
--| routine_name:name | routine_type:varchar | data_type:varchar | routine_body:varchar | external_language:varchar | is_deterministic:varchar
--| keep | FUNCTION | trigger | EXTERNAL | PLPGSQL | NO
--| plus | FUNCTION | integer | SQL | SQL | YES
SELECT parameter_name, parameter_mode, data_type, parameter_default FROM information_schema.parameters WHERE specific_schema = 'public';
--| parameter_name:name | parameter_mode:varchar | data_type:varchar | parameter_default:varchar
--| a | IN | integer | ∅
--| b | IN | integer | 1
CREATE TRIGGER second BEFORE INSERT OR UPDATE OF x ON children FOR EACH ROW WHEN (new.x > 1) EXECUTE FUNCTION keep();
CREATE TRIGGER first BEFORE INSERT ON children FOR EACH ROW EXECUTE FUNCTION keep();
SELECT trigger_name, event_manipulation, event_object_table, action_order, action_condition, action_statement, action_timing
FROM information_schema.triggers;
--| trigger_name:name | event_manipulation:varchar | event_object_table:name | action_order:int4 | action_condition:varchar | action_statement:varchar | action_timing:varchar
--| first | INSERT | children | 1 | ∅ | EXECUTE FUNCTION keep() | BEFORE
--| second | INSERT | children | 2 | (new.x > 1) | EXECUTE FUNCTION keep() | BEFORE
--| second | UPDATE | children | 1 | (new.x > 1) | EXECUTE FUNCTION keep() | BEFORE

-- Composite types, and what columns rest on.
CREATE DOMAIN usage_code AS varchar(4);
CREATE TYPE usage_pair AS (code usage_code, amount numeric(6, 2), tags text[]);
CREATE TABLE usage_item (code usage_code, price int, gross int GENERATED ALWAYS AS (price * 2) STORED);
SELECT attribute_name, ordinal_position, data_type, numeric_scale, attribute_udt_name FROM information_schema.attributes
WHERE udt_name = 'usage_pair';
--| attribute_name:name | ordinal_position:int4 | data_type:varchar | numeric_scale:int4 | attribute_udt_name:name
--| amount | 2 | numeric | 2 | numeric
--| code | 1 | USER-DEFINED | ∅ | usage_code
--| tags | 3 | ARRAY | ∅ | _text
SELECT domain_name, column_name FROM information_schema.column_domain_usage WHERE table_name = 'usage_item';
--| domain_name:name | column_name:name
--| usage_code | code
SELECT udt_name, column_name FROM information_schema.column_udt_usage WHERE table_name = 'usage_item';
--| udt_name:name | column_name:name
--| int4 | gross
--| int4 | price
--| varchar | code
SELECT column_name, dependent_column FROM information_schema.column_column_usage WHERE table_name = 'usage_item';
--| column_name:name | dependent_column:name
--| price | gross
