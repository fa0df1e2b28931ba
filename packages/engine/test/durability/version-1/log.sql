-- What app.db-wal holds: every kind of record, in commits that no checkpoint has taken in.
DROP TABLE scrap;
CREATE TABLE shop.returns AS SELECT 1 AS product;
INSERT INTO shop.orders VALUES (100, 3, 7);
UPDATE shop.products SET price = 1.75 WHERE name = 'bolt';
DELETE FROM shop.products WHERE name = 'nut';
SELECT setval('shop.countdown', 15);
