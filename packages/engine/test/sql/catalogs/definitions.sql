CREATE SCHEMA other;
CREATE TABLE other.parents (a int, b int, PRIMARY KEY (a, b));
CREATE TABLE "Things" (
  id int, a int, b int, label varchar(20) DEFAULT 'new', born timestamptz DEFAULT now(), data jsonb DEFAULT '{}',
  CONSTRAINT key PRIMARY KEY (id) INCLUDE (a),
  CONSTRAINT once UNIQUE NULLS NOT DISTINCT (label) DEFERRABLE INITIALLY DEFERRED,
  CONSTRAINT parent FOREIGN KEY (a, b) REFERENCES other.parents MATCH FULL ON UPDATE CASCADE ON DELETE SET NULL (b),
  CONSTRAINT sums CHECK (a + b * 2 > (a - b) * 3 - (a - 1)),
  CONSTRAINT logic CHECK ((a > 0 OR b > 0) AND NOT (a = b AND id IS NULL) OR a IN (1, 2))
);
ALTER TABLE "Things" ADD CONSTRAINT short CHECK (length(label) < 10 AND label <> '') NOT VALID;

-- The pretty form has only the parentheses that precedence needs.
SELECT conname, pg_get_constraintdef(oid), pg_get_constraintdef(oid, true) FROM pg_constraint WHERE conrelid = '"Things"'::regclass;
--| conname:name | pg_get_constraintdef:text | pg_get_constraintdef:text
--| key | PRIMARY KEY (id) INCLUDE (a) | PRIMARY KEY (id) INCLUDE (a)
--| logic | CHECK (((((a > 0) OR (b > 0)) AND (NOT ((a = b) AND (id IS NULL)))) OR (a = ANY (ARRAY[1, 2])))) | CHECK ((a > 0 OR b > 0) AND NOT (a = b AND id IS NULL) OR (a = ANY (ARRAY[1, 2])))
--| once | UNIQUE NULLS NOT DISTINCT (label) DEFERRABLE INITIALLY DEFERRED | UNIQUE NULLS NOT DISTINCT (label) DEFERRABLE INITIALLY DEFERRED
--| parent | FOREIGN KEY (a, b) REFERENCES other.parents(a, b) MATCH FULL ON UPDATE CASCADE ON DELETE SET NULL (b) | FOREIGN KEY (a, b) REFERENCES other.parents(a, b) MATCH FULL ON UPDATE CASCADE ON DELETE SET NULL (b)
--| short | CHECK (((length((label)::text) < 10) AND ((label)::text <> ''::text))) NOT VALID | CHECK (length(label::text) < 10 AND label::text <> ''::text) NOT VALID
--| sums | CHECK (((a + (b * 2)) > (((a - b) * 3) - (a - 1)))) | CHECK ((a + b * 2) > ((a - b) * 3 - (a - 1)))
SELECT adnum, pg_get_expr(adbin, adrelid, true) FROM pg_attrdef;
--| adnum:int2 | pg_get_expr:text
--| 4 | 'new'::character varying
--| 5 | now()
--| 6 | '{}'::jsonb
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
SELECT pg_get_constraintdef(oid), pg_get_expr(conbin, 0) FROM pg_constraint WHERE contypid = 'positive'::regtype;
--| pg_get_constraintdef:text | pg_get_expr:text
--| CHECK ((VALUE > 0)) | (VALUE > 0)

CREATE UNIQUE INDEX mixed ON "Things" (a DESC NULLS LAST, (a + b), lower(label) text_pattern_ops NULLS FIRST) INCLUDE (id) WHERE b > 0;
CREATE INDEX documents ON "Things" USING gin (data jsonb_path_ops);
SELECT indexdef FROM pg_indexes WHERE tablename = 'Things';
--| indexdef:text
--| CREATE INDEX documents ON public."Things" USING gin (data jsonb_path_ops)
--| CREATE UNIQUE INDEX key ON public."Things" USING btree (id) INCLUDE (a)
--| CREATE UNIQUE INDEX mixed ON public."Things" USING btree (a DESC NULLS LAST, ((a + b)), lower((label)::text) text_pattern_ops NULLS FIRST) INCLUDE (id) WHERE (b > 0)
--| CREATE UNIQUE INDEX once ON public."Things" USING btree (label) NULLS NOT DISTINCT
SELECT n, pg_get_indexdef('mixed'::regclass, n, true) FROM generate_series(0, 5) AS n;
--| n:int4 | pg_get_indexdef:text
--| 0 | CREATE UNIQUE INDEX mixed ON "Things" USING btree (a DESC NULLS LAST, (a + b), lower(label::text) text_pattern_ops NULLS FIRST) INCLUDE (id) WHERE b > 0
--| 1 | a
--| 2 | (a + b)
--| 3 | lower(label::text)
--| 4 | id
--| 5 | 

-- Names are qualified only where the search path would not find them.
SET search_path = other;
SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conname = 'parent';
--| pg_get_constraintdef:text
--| FOREIGN KEY (a, b) REFERENCES parents(a, b) MATCH FULL ON UPDATE CASCADE ON DELETE SET NULL (b)
RESET search_path;

CREATE FUNCTION split(whole text, at int DEFAULT 1, OUT head text, OUT tail text) LANGUAGE sql IMMUTABLE STRICT
AS $$ SELECT left(whole, at), substr(whole, at + 1) $$;
CREATE FUNCTION listed(VARIADIC items int[]) RETURNS TABLE (item int) LANGUAGE sql SECURITY DEFINER SET search_path = public, other
AS $$ SELECT unnest(items) $$;
CREATE PROCEDURE bump(INOUT n int) LANGUAGE plpgsql AS $$ BEGIN n := n + 1; END $$;
SELECT proname, prokind, pronargs, proargtypes, proargmodes, proargnames, pg_get_function_arguments(oid),
  pg_get_function_identity_arguments(oid), pg_get_function_result(oid)
FROM pg_proc WHERE pronamespace = 'public'::regnamespace;
--| proname:name | prokind:18 | pronargs:int2 | proargtypes:30 | proargmodes:1002 | proargnames:1009 | pg_get_function_arguments:text | pg_get_function_identity_arguments:text | pg_get_function_result:text
--| bump | p | 1 | 23 | {b} | {n} | INOUT n integer | INOUT n integer | ∅
--| listed | f | 1 | 1007 | {v,t} | {items,item} | VARIADIC items integer[] | VARIADIC items integer[] | TABLE(item integer)
--| split | f | 2 | 25 23 | {i,i,o,o} | {whole,at,head,tail} | whole text, at integer DEFAULT 1, OUT head text, OUT tail text | whole text, at integer, OUT head text, OUT tail text | record
SELECT pg_get_functiondef(oid) FROM pg_proc WHERE pronamespace = 'public'::regnamespace;
--| pg_get_functiondef:text
--| CREATE OR REPLACE FUNCTION public.listed(VARIADIC items integer[])⏎ RETURNS TABLE(item integer)⏎ LANGUAGE sql⏎ SECURITY DEFINER⏎ SET search_path TO 'public', 'other'⏎AS $function$ SELECT unnest(items) $function$⏎
--| CREATE OR REPLACE FUNCTION public.split(whole text, at integer DEFAULT 1, OUT head text, OUT tail text)⏎ RETURNS record⏎ LANGUAGE sql⏎ IMMUTABLE STRICT⏎AS $function$ SELECT left(whole, at), substr(whole, at + 1) $function$⏎
--| CREATE OR REPLACE PROCEDURE public.bump(INOUT n integer)⏎ LANGUAGE plpgsql⏎AS $procedure$ BEGIN n := n + 1; END $procedure$⏎

CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN NEW; END $$;
CREATE TRIGGER changed BEFORE UPDATE OF a, b ON "Things" FOR EACH ROW WHEN (old.a <> new.a) EXECUTE FUNCTION keep('it''s', 2);
CREATE TRIGGER any_write AFTER UPDATE OR INSERT OR DELETE ON "Things" EXECUTE FUNCTION keep();
SELECT tgtype, tgenabled, tgattr, tgargs, pg_get_triggerdef(oid), pg_get_triggerdef(oid, true) FROM pg_trigger WHERE NOT tgisinternal;
--| tgtype:int2 | tgenabled:18 | tgattr:22 | tgargs:bytea | pg_get_triggerdef:text | pg_get_triggerdef:text
--| 19 | O | 2 3 | \x69742773003200 | CREATE TRIGGER changed BEFORE UPDATE OF a, b ON public."Things" FOR EACH ROW WHEN ((old.a <> new.a)) EXECUTE FUNCTION keep('it''s', '2') | CREATE TRIGGER changed BEFORE UPDATE OF a, b ON "Things" FOR EACH ROW WHEN (old.a <> new.a) EXECUTE FUNCTION keep('it''s', '2')
--| 28 | O |  | \x | CREATE TRIGGER any_write AFTER INSERT OR DELETE OR UPDATE ON public."Things" FOR EACH STATEMENT EXECUTE FUNCTION keep() | CREATE TRIGGER any_write AFTER INSERT OR DELETE OR UPDATE ON "Things" FOR EACH STATEMENT EXECUTE FUNCTION keep()

-- A view's definition can be run, whatever its layout.
CREATE VIEW labels AS SELECT t.label FROM "Things" t WHERE t.a > 1;
SELECT regexp_replace(pg_get_viewdef('labels'), '[\s()]|\mAS\M', '', 'g');
--| regexp_replace:text
--| SELECTt.labelFROM"Things"tWHEREt.a>1;

CREATE TABLE counted (id serial, n int GENERATED ALWAYS AS IDENTITY, plain int);
SELECT pg_get_serial_sequence('counted', 'id'), pg_get_serial_sequence('public.counted', 'n'), pg_get_serial_sequence('counted', 'plain');
--| pg_get_serial_sequence:text | pg_get_serial_sequence:text | pg_get_serial_sequence:text
--| public.counted_id_seq | public.counted_n_seq | ∅
SELECT pg_get_serial_sequence('counted', 'missing');
--| ERROR 42703

-- An OID that names nothing gives null.
SELECT pg_get_constraintdef(1), pg_get_indexdef(1), pg_get_viewdef(1), pg_get_triggerdef(1), pg_get_functiondef(1);
--| pg_get_constraintdef:text | pg_get_indexdef:text | pg_get_viewdef:text | pg_get_triggerdef:text | pg_get_functiondef:text
--| ∅ | ∅ | ∅ | ∅ | ∅
SELECT pg_get_expr('1 + 1', 0);
--| ERROR 0A000

-- SQL's own syntax for calls is printed as it was written.
CREATE TABLE spelled (
  made timestamp DEFAULT (now() AT TIME ZONE 'utc'),
  epoch bigint DEFAULT extract(epoch FROM now()),
  code text DEFAULT trim(leading '0' FROM substring(md5('a') FROM 1 FOR 8)),
  state varchar(9) CHECK (state IN ('on', 'off')) NO INHERIT CHECK (position('-' IN state) = 0)
);
SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = 'spelled'::regclass;
--| pg_get_expr:text
--| (now() AT TIME ZONE 'utc'::text)
--| EXTRACT(epoch FROM now())
--| TRIM(LEADING '0'::text FROM SUBSTRING(md5('a'::text) FROM 1 FOR 8))
SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 'spelled'::regclass;
--| pg_get_constraintdef:text
--| CHECK (((state)::text = ANY ((ARRAY['on'::character varying, 'off'::character varying])::text[]))) NO INHERIT
--| CHECK ((POSITION(('-'::text) IN (state)) = 0))
CREATE INDEX ON spelled (date(made), (code));
SELECT indexname FROM pg_indexes WHERE tablename = 'spelled';
--| indexname:name
--| spelled_date_code_idx
