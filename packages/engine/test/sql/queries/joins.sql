CREATE TABLE owners (id integer PRIMARY KEY, name text, town text);
CREATE TABLE pets (id bigint PRIMARY KEY, owner integer, name text);
CREATE TABLE towns (town varchar(10), river text);
INSERT INTO owners VALUES (1, 'Ada', 'Ely'), (2, 'Bo', 'Rye'), (3, 'Cy', NULL);
--| INSERT 3
INSERT INTO pets VALUES (1, 1, 'Rex'), (2, 1, 'Tib'), (3, NULL, 'Stray'), (4, 9, 'Lost');
--| INSERT 4
INSERT INTO towns VALUES ('Ely', 'Ouse'), ('Hay', 'Wye'), (NULL, 'Styx');
--| INSERT 3

-- A null key matches nothing, and outer joins keep its row.
SELECT o.name, p.name FROM owners o JOIN pets p ON p.owner = o.id;
--| name:text | name:text
--| Ada | Rex
--| Ada | Tib
SELECT o.name, p.name FROM owners o LEFT JOIN pets p ON p.owner = o.id;
--| name:text | name:text
--| Ada | Rex
--| Ada | Tib
--| Bo | ∅
--| Cy | ∅
SELECT o.name, p.name FROM owners o RIGHT JOIN pets p ON p.owner = o.id;
--| name:text | name:text
--| Ada | Rex
--| Ada | Tib
--| ∅ | Lost
--| ∅ | Stray
SELECT o.name, p.name FROM owners o FULL JOIN pets p ON p.owner = o.id AND p.name <> 'Tib';
--| name:text | name:text
--| Ada | Rex
--| Bo | ∅
--| Cy | ∅
--| ∅ | Lost
--| ∅ | Stray
--| ∅ | Tib

-- A condition in ON limits the matches, and one in WHERE the result.
SELECT o.name, p.name FROM owners o LEFT JOIN pets p ON p.owner = o.id AND o.name = 'Bo';
--| name:text | name:text
--| Ada | ∅
--| Bo | ∅
--| Cy | ∅
SELECT o.name FROM owners o LEFT JOIN pets p ON p.owner = o.id WHERE p.id IS NULL;
--| name:text
--| Bo
--| Cy

-- USING merges its columns, in a type that holds both.
SELECT * FROM owners FULL JOIN towns USING (town);
--| town:text | id:int4 | name:text | river:text
--| Ely | 1 | Ada | Ouse
--| Hay | ∅ | ∅ | Wye
--| Rye | 2 | Bo | ∅
--| ∅ | 3 | Cy | ∅
--| ∅ | ∅ | ∅ | Styx
SELECT id, j.id, owners.name FROM owners JOIN pets USING (id) AS j;
--| id:int8 | id:int8 | name:text
--| 1 | 1 | Ada
--| 2 | 2 | Bo
--| 3 | 3 | Cy
SELECT * FROM owners NATURAL LEFT JOIN towns;
--| town:text | id:int4 | name:text | river:text
--| Ely | 1 | Ada | Ouse
--| Rye | 2 | Bo | ∅
--| ∅ | 3 | Cy | ∅
SELECT x.a, x.river FROM (owners JOIN towns USING (town)) AS x(a);
--| a:text | river:text
--| Ely | Ouse
SELECT name FROM owners JOIN pets USING (id);
--| ERROR 42702
SELECT * FROM owners JOIN pets USING (town);
--| ERROR 42703
SELECT * FROM owners, owners;
--| ERROR 42712

-- Constants and whole rows on a padded side are null too.
SELECT o.id, s.one, s, p FROM owners o LEFT JOIN (SELECT 1 AS one) s ON o.id = 1 LEFT JOIN pets p ON p.id = o.id * 2;
--| id:int4 | one:int4 | s:2249 | p:custom
--| 1 | 1 | (1) | (2,1,Tib)
--| 2 | ∅ | ∅ | (4,9,Lost)
--| 3 | ∅ | ∅ | ∅

-- Only LATERAL sees what is to its left.
SELECT o.name, p.name FROM owners o LEFT JOIN LATERAL (SELECT name FROM pets WHERE owner = o.id ORDER BY name DESC LIMIT 1) p ON true;
--| name:text | name:text
--| Ada | Tib
--| Bo | ∅
--| Cy | ∅
SELECT o.id, n FROM owners o, generate_series(2, o.id) n;
--| id:int4 | n:int4
--| 2 | 2
--| 3 | 2
--| 3 | 3
SELECT * FROM owners o, (SELECT o.id) s;
--| ERROR 42P01
SELECT * FROM owners o RIGHT JOIN LATERAL (SELECT o.id) s ON true;
--| ERROR 42P10

-- Functions side by side are padded, and numbered on request.
SELECT * FROM unnest(ARRAY[10, 20], ARRAY['a']) WITH ORDINALITY AS u(n, letter, place);
--| n:int4 | letter:text | place:int8
--| 10 | a | 1
--| 20 | ∅ | 2
SELECT generate_series(1, 3) AS a, generate_series(1, 2) AS b, generate_series(1, generate_series(1, 1)) AS c;
--| a:int4 | b:int4 | c:int4
--| 1 | 1 | 1
