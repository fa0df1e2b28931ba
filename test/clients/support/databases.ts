/**
 * Each test gets empty databases of its own, behind real servers. With CLIENTS_TARGET=postgres the tests run on
 * PostgreSQL in MiniSQL's place, which shows that what they expect is right.
 */
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { open, serve } from 'minisql';
import pg from 'pg';
import { expect, onTestFinished } from 'vitest';

export const isOnPostgres = process.env.CLIENTS_TARGET === 'postgres';

/** A schema with most kinds of object, and a few rows. */
export const SHOP = readFileSync(new URL('../fixtures/shop.sql', import.meta.url), 'utf8');

export async function runSql(url: string, sql: string): Promise<pg.QueryResult> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await client.query(sql);
  } finally {
    await client.end();
  }
}

async function onMiniSql(): Promise<string> {
  const database = await open();
  const server = await serve(database);
  onTestFinished(async () => {
    await server.close();
    await database.close();
  });
  return server.postgresUrl;
}

async function onPostgres(): Promise<string> {
  const serverUrl = process.env.POSTGRES_URL;
  if (!serverUrl) throw new Error('POSTGRES_URL must name a PostgreSQL 15 server. Run .ci/clients.');
  const name = `clients_${randomUUID().slice(0, 8)}`;
  await runSql(serverUrl, `CREATE DATABASE ${name}`);
  onTestFinished(async () => void (await runSql(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`)));
  return new URL(name, serverUrl).href;
}

async function prepared(url: string, script: string): Promise<string> {
  await runSql(url, script);
  return url;
}

/** Gives the URL of a new database in which `script` has run. */
export async function newDatabase(script = ''): Promise<string> {
  return prepared(await (isOnPostgres ? onPostgres() : onMiniSql()), script);
}

/** Expects `observe` to see the same on MiniSQL as on PostgreSQL, and gives what it saw. */
export async function sameAsPostgres<Seen>(
  script: string,
  observe: (url: string) => Promise<Seen>,
): Promise<Seen> {
  const expected = await observe(await prepared(await onPostgres(), script));
  const seen = await observe(await newDatabase(script));
  expect(seen).toEqual(expected);
  return seen;
}

/** Hides what is bound to differ between two servers: the names of the database and of owners. */
export function withoutNames(text: string, url: string): string {
  const { username, pathname } = new URL(url);
  return text.replace(new RegExp(`\\b(${username}|pg_database_owner|${pathname.slice(1)})\\b`, 'g'), 'NAME');
}
