SELECT 'a'::citext;
--| ERROR 42704
CREATE EXTENSION citext;
CREATE TABLE people (email citext UNIQUE);
INSERT INTO people VALUES ('Ann@Example.org'), ('bob@example.org'), ('Cy@example.org');
--| INSERT 3
INSERT INTO people VALUES ('ANN@example.org');
--| ERROR 23505
SELECT email::text AS address FROM people ORDER BY email;
--| address:text
--| Ann@Example.org
--| bob@example.org
--| Cy@example.org
SELECT email LIKE 'ann%' AS alike, email ~ 'EXAMPLE' AS matching, email::text LIKE 'ann%' AS as_text, replace(email, 'ORG', 'net'), split_part(email, 'e', 1)
FROM people WHERE email = 'ann@example.ORG';
--| alike:bool | matching:bool | as_text:bool | replace:text | split_part:text
--| t | t | f | Ann@Example.net | Ann@

-- A duplicate key is shown as the new row has it.
CREATE TABLE handles (handle citext UNIQUE);

INSERT INTO handles VALUES ('ada');
--| INSERT 1

CREATE FUNCTION refusal() RETURNS text LANGUAGE plpgsql AS $$ DECLARE detail text; BEGIN INSERT INTO handles VALUES ('ADA'); EXCEPTION WHEN unique_violation THEN GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL; RETURN detail; END $$;

SELECT refusal();
--| refusal:text
--| Key (handle)=(ADA) already exists.
