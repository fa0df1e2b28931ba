SELECT digest('a', 'sha1');
--| ERROR 42883
CREATE EXTENSION pgcrypto;
SELECT digest('a', 'sha1'), hmac('a', 'key', 'md5'), length(gen_random_bytes(20));
--| digest:bytea | hmac:bytea | length:int4
--| \x86f7e437faa5a7fce15d1ddcb9eaeaea377667b8 | \x80ea44ccea14cc2263889567cfacccd7 | 20
SELECT digest('a', 'crc');
--| ERROR 22023
SELECT gen_random_bytes(2000);
--| ERROR 39000
SELECT crypt('pâté', '$2a$04$abcdefghijklmnopqrstuu');
--| crypt:text
--| $2a$04$abcdefghijklmnopqrstuufnOT4WD8M4V2/PJbGZkiyTCOMFf6XQm
CREATE TABLE accounts AS SELECT crypt('secret', gen_salt('bf', 4)) AS hash;
SELECT crypt('secret', hash) = hash AS accepted, crypt('other', hash) <> hash AS refused FROM accounts;
--| accepted:bool | refused:bool
--| t | t
SELECT gen_salt('bf', 3);
--| ERROR 22023
