CREATE TABLE numbers AS SELECT n FROM generate_series(1, 10000) n;
SELECT percent, count(n) FROM unnest('{0,100}'::int[]) percent
LEFT JOIN LATERAL (SELECT n FROM numbers TABLESAMPLE system (percent)) s ON true GROUP BY percent;
--| percent:int4 | count:int8
--| 0 | 0
--| 100 | 10000
SELECT count(*) BETWEEN 700 AND 1300 AS is_near FROM numbers TABLESAMPLE bernoulli (10);
--| is_near:bool
--| t
CREATE VIEW tenth AS SELECT n FROM numbers TABLESAMPLE bernoulli (10) REPEATABLE (7);
SELECT (SELECT sum(n) FROM tenth) = (SELECT sum(n) FROM tenth) AS repeats, count(*) BETWEEN 700 AND 1300 AS is_near FROM tenth;
--| repeats:bool | is_near:bool
--| t | t
SELECT n FROM numbers TABLESAMPLE system (101);
--| ERROR 2202H
SELECT n FROM numbers TABLESAMPLE system (1) REPEATABLE (NULL);
--| ERROR 2202G
SELECT n FROM numbers TABLESAMPLE guess (1);
--| ERROR 42704
SELECT n FROM tenth TABLESAMPLE system (1);
--| ERROR 0A000
