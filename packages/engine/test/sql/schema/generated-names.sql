-- Each DROP succeeds only if the object got PostgreSQL's name.
CREATE TABLE t (a int PRIMARY KEY, b int UNIQUE CHECK (b > 0) CHECK (b < 9), c text, CHECK (a < b), UNIQUE (b, c), FOREIGN KEY (b) REFERENCES t);
ALTER TABLE t DROP CONSTRAINT t_b_fkey, DROP CONSTRAINT t_pkey, DROP CONSTRAINT t_b_key, DROP CONSTRAINT t_b_c_key;
ALTER TABLE t DROP CONSTRAINT t_b_check, DROP CONSTRAINT t_b_check1, DROP CONSTRAINT t_check;
CREATE INDEX ON t (a);
CREATE INDEX ON t (a);
CREATE INDEX ON t (lower(c), lower(c || 'x'), (a + b)) INCLUDE (b);
CREATE INDEX ON t ((a::text));
DROP INDEX t_a_idx, t_a_idx1, t_lower_lower1_expr_b_idx, t_a_idx2;

-- Keys that would have the same index become one.
CREATE TABLE twice (a int UNIQUE, CONSTRAINT named UNIQUE (a), PRIMARY KEY (a));
ALTER TABLE twice DROP CONSTRAINT twice_a_key;
--| ERROR 42704
ALTER TABLE twice DROP CONSTRAINT named;

-- The longer part gives way until the name fits in 63 bytes, and no character is cut in two.
CREATE TABLE a_table_whose_name_is_a_good_deal_longer_than_most (a_column_with_quite_a_long_name_too serial UNIQUE);
SELECT nextval('a_table_whose_name_is_a_good__a_column_with_quite_a_long_na_seq');
--| nextval:int8
--| 1
ALTER INDEX a_table_whose_name_is_a_good__a_column_with_quite_a_long_na_key RENAME TO short_key;
CREATE TABLE "ééééééééééééééééééééééééééééééé" (id serial);
SELECT nextval('"éééééééééééééééééééééééééééé_id_seq"');
--| nextval:int8
--| 1
