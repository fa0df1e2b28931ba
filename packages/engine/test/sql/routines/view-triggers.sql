-- INSTEAD OF triggers make any view writable.
CREATE TABLE person (id serial PRIMARY KEY, name text);
CREATE TABLE phone (person int, number text);
CREATE TABLE log (n serial, entry text);
CREATE VIEW contact AS SELECT p.id, p.name, f.number FROM person p LEFT JOIN phone f ON f.person = p.id;
ALTER VIEW contact ALTER COLUMN number SET DEFAULT 'none';
CREATE FUNCTION write_contact() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF coalesce(NEW.name, OLD.name) = 'skip' THEN RETURN NULL; END IF;
  CASE TG_OP
    WHEN 'INSERT' THEN
      INSERT INTO person (name) VALUES (NEW.name) RETURNING id INTO NEW.id;
      INSERT INTO phone VALUES (NEW.id, NEW.number);
    WHEN 'UPDATE' THEN
      NEW.name := initcap(NEW.name);
      UPDATE person SET name = NEW.name WHERE id = OLD.id;
      UPDATE phone SET number = NEW.number WHERE person = OLD.id;
    ELSE
      DELETE FROM person WHERE id = OLD.id;
      RETURN OLD;
  END CASE;
  RETURN NEW;
END $$;
CREATE FUNCTION trace() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN INSERT INTO log (entry) VALUES (concat_ws(' ', TG_TABLE_NAME, TG_WHEN, TG_OP)); RETURN NULL; END $$;
CREATE TRIGGER write INSTEAD OF INSERT OR UPDATE ON contact FOR EACH ROW EXECUTE FUNCTION write_contact();
CREATE TRIGGER before_all BEFORE INSERT OR UPDATE ON contact EXECUTE FUNCTION trace();
CREATE TRIGGER after_all AFTER UPDATE OF number ON contact EXECUTE FUNCTION trace();
INSERT INTO contact (name) VALUES ('ann'), ('skip'), ('bob') RETURNING *;
--| id:int4 | name:text | number:text
--| 1 | ann | none
--| 2 | bob | none
--| INSERT 2
INSERT INTO contact (name, number) SELECT 'cy', '3';
--| INSERT 1
UPDATE contact c SET number = c.number || s.suffix FROM (VALUES ('!')) s (suffix) WHERE c.id < 3 RETURNING c.*, s.suffix;
--| id:int4 | name:text | number:text | suffix:text
--| 1 | Ann | none! | !
--| 2 | Bob | none! | !
--| UPDATE 2
UPDATE contact SET name = 'skip';
--| UPDATE 0
DELETE FROM contact WHERE id = 1;
--| ERROR 55000
CREATE TRIGGER remove INSTEAD OF DELETE ON contact FOR EACH ROW EXECUTE FUNCTION write_contact();
DELETE FROM contact WHERE id = 1 RETURNING name;
--| name:text
--| Ann
--| DELETE 1
SELECT * FROM contact;
--| id:int4 | name:text | number:text
--| 2 | Bob | none!
--| 3 | cy | 3
SELECT entry FROM log ORDER BY n;
--| entry:text
--| contact BEFORE INSERT
--| contact BEFORE INSERT
--| contact BEFORE UPDATE
--| contact AFTER UPDATE
--| contact BEFORE UPDATE

-- Without one for the command, a simple view is written as usual, and its statement triggers stay silent.
TRUNCATE log;
CREATE VIEW names AS SELECT id, name FROM person;
CREATE TRIGGER before_all BEFORE UPDATE ON names EXECUTE FUNCTION trace();
UPDATE names SET name = 'x' WHERE id = 2;
--| UPDATE 1
SELECT count(*) FROM log;
--| count:int8
--| 0
