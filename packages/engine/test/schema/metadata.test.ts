import { open } from '@minisql/engine';
import { analyze, readMetadata } from '@minisql/planner';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';

const SCHEMA = `
  CREATE EXTENSION citext;
  CREATE SCHEMA "Shop";
  CREATE TYPE "Shop".size AS ENUM ('S', 'it''s L');
  CREATE DOMAIN "Shop".sizes AS "Shop".size[];
  CREATE TYPE address AS (city text, fits "Shop".sizes);
  CREATE TABLE users (id serial PRIMARY KEY, email citext NOT NULL, gone int, home address, nick varchar(9));
  ALTER TABLE users DROP gone, ADD CONSTRAINT one_each UNIQUE (nick, email);
  CREATE UNIQUE INDEX ON users (lower(nick)) WHERE id > 0;
  CREATE TABLE "Shop".audit (before users, at timestamptz(3));
  CREATE VIEW cities AS SELECT (home).city FROM users;
  CREATE FUNCTION nearby(origin address, within int DEFAULT 5) RETURNS TABLE (id int, km numeric)
    LANGUAGE sql AS 'SELECT 1, 2.0';
  CREATE PROCEDURE forget(who users) LANGUAGE sql AS '';`;

const SCRIPT = `
  SELECT *, (home).fits[1], nextval('users_id_seq') FROM users WHERE email = $1;
  SELECT (before).nick, at, city FROM "Shop".audit CROSS JOIN cities;
  SELECT * FROM nearby(origin => $1);
  CALL forget($1);
  INSERT INTO users (email) VALUES ('a') ON CONFLICT (lower(nick)) WHERE id > 0 DO NOTHING;
  INSERT INTO users (email) VALUES ('a') ON CONFLICT ON CONSTRAINT one_each DO NOTHING;
  SELECT nick FROM users WHERE nick NOT IN (SELECT nick FROM users) AND id NOT IN (SELECT id FROM users) GROUP BY id;`;

async function metadataOfMiniSql() {
  const db = await open();
  onTestFinished(() => db.close());
  await db.exec(SCHEMA);
  return readMetadata(db);
}

test("a live database's metadata checks SQL as its DDL does", async () => {
  const metadata = JSON.parse(JSON.stringify(await metadataOfMiniSql()));
  const expected = analyze(SCRIPT, SCHEMA);
  expect(expected.errors).toEqual([]);
  expect(expected.warnings.map(({ code }) => code)).toEqual(['not-in-nullable']);
  expect(analyze(SCRIPT, metadata)).toEqual(expected);
  expect(metadata.schemas[1].tables[1]).toEqual({
    name: 'users',
    columns: [
      { name: 'id', type: 'integer', nullable: false },
      { name: 'email', type: 'citext', nullable: false },
      { name: 'home', type: 'address', nullable: true },
      { name: 'nick', type: 'character varying(9)', nullable: true },
    ],
    primaryKey: ['id'],
    uniqueKeys: [['nick', 'email']],
  });
});

test.skipIf(!process.env.POSTGRES_URL)('PostgreSQL gives the same metadata', async () => {
  const url = new URL(process.env.POSTGRES_URL);
  const name = `metadata_${process.pid}`;
  const admin = new pg.Pool({ connectionString: url.href });
  await admin.query(`CREATE DATABASE ${name}`);
  url.pathname = name;
  const client = new pg.Client({ connectionString: url.href });
  try {
    await client.connect();
    await client.query(SCHEMA);
    expect(await readMetadata(client)).toEqual(await metadataOfMiniSql());
  } finally {
    await client.end();
    await admin.query(`DROP DATABASE ${name}`);
    await admin.end();
  }
});
