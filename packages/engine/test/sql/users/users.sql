-- Users belong to the whole server, so this drops all that it creates.
CREATE USER transcript_ann CREATEDB PASSWORD 'secret';

CREATE ROLE transcript_crew WITH NOSUPERUSER INHERIT CREATEROLE NOREPLICATION CONNECTION LIMIT -1;

SELECT rolname, rolsuper, rolcreaterole, rolcreatedb, rolcanlogin, left(rolpassword, 19) FROM pg_authid WHERE rolname LIKE 'transcript%' ORDER BY 1;
--| rolname:name | rolsuper:bool | rolcreaterole:bool | rolcreatedb:bool | rolcanlogin:bool | left:text
--| transcript_ann | f | f | t | t | SCRAM-SHA-256$4096:
--| transcript_crew | f | t | f | f | ∅

SELECT usename, passwd FROM pg_user WHERE usename LIKE 'transcript%';
--| usename:name | passwd:text
--| transcript_ann | ********

CREATE USER transcript_ann;
--| ERROR 42710

CREATE USER pg_transcript;
--| ERROR 42939

CREATE USER public;
--| ERROR 42939

ALTER USER transcript_nobody LOGIN;
--| ERROR 42704

ALTER USER transcript_ann NOCREATEDB SUPERUSER PASSWORD NULL;

ALTER ROLE transcript_crew RENAME TO transcript_ann;
--| ERROR 42710

ALTER ROLE transcript_crew RENAME TO transcript_team;

SELECT rolname, rolsuper, rolcreatedb, rolpassword FROM pg_authid WHERE rolname LIKE 'transcript%' ORDER BY 1;
--| rolname:name | rolsuper:bool | rolcreatedb:bool | rolpassword:text
--| transcript_ann | t | f | ∅
--| transcript_team | f | f | ∅

-- A verifier is stored as it is given, and an empty password is none.
ALTER USER transcript_ann PASSWORD 'SCRAM-SHA-256$4096:c2FsdA==$AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=:AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=';

ALTER ROLE transcript_team PASSWORD '';

SELECT rolname, left(rolpassword, 28) FROM pg_authid WHERE rolname LIKE 'transcript%' ORDER BY 1;
--| rolname:name | left:text
--| transcript_ann | SCRAM-SHA-256$4096:c2FsdA==$
--| transcript_team | ∅

-- Changes roll back.
BEGIN;

CREATE USER transcript_bob;

SAVEPOINT one;

DROP USER transcript_bob, transcript_ann;

SELECT rolname FROM pg_roles WHERE rolname LIKE 'transcript%' ORDER BY 1;
--| rolname:name
--| transcript_team

ROLLBACK TO one;

SELECT rolname FROM pg_roles WHERE rolname LIKE 'transcript%' ORDER BY 1;
--| rolname:name
--| transcript_ann
--| transcript_bob
--| transcript_team

ROLLBACK;

DROP USER transcript_ann, transcript_bob;
--| ERROR 42704

BEGIN READ ONLY;

DROP USER transcript_ann;
--| ERROR 25006

ROLLBACK;

SELECT rolname FROM pg_roles WHERE rolname LIKE 'transcript%' ORDER BY 1;
--| rolname:name
--| transcript_ann
--| transcript_team

DROP USER IF EXISTS transcript_ann, transcript_bob, transcript_team;

SELECT count(*) FROM pg_roles WHERE rolname LIKE 'transcript%';
--| count:int8
--| 0

SELECT state, wait_event, backend_type, datname = current_database() AS here, usename = current_user AS own FROM pg_stat_activity WHERE pid = pg_backend_pid();
--| state:text | wait_event:text | backend_type:text | here:bool | own:bool
--| active | ∅ | client backend | t | t
