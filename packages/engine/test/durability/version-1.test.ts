/** Files of format version 1 must open for ever. */
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Database, open, verify } from '@minisql/engine';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryPath } from '../support/temporary-path.js';

const FOLDER = join(import.meta.dirname, 'version-1');

const OWN = "IN ('public'::regnamespace, 'shop'::regnamespace)";

/** Between them, they read every row and definition, and set off every rule. */
const PROBES = [
  ...['numbers', 'texts', 'times', 'structures', 'names'].map((table) => `TABLE ${table}`),
  `SELECT relname, relkind, relpersistence, obj_description(oid, 'pg_class'), pg_get_viewdef(oid), pg_get_indexdef(oid)
    FROM pg_class WHERE relnamespace ${OWN}`,
  `SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace ${OWN}`,
  `SELECT pg_get_functiondef(oid) FROM pg_proc WHERE pronamespace = 'shop'::regnamespace`,
  'SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal',
  'SELECT description FROM pg_description WHERE objoid >= 16384',
  "SELECT * FROM information_schema.columns WHERE table_schema IN ('public', 'shop')",
  'SELECT rolname, rolcanlogin, left(rolpassword, 13) FROM pg_authid',
  'SELECT extname FROM pg_extension',
  "SELECT enum_range(NULL::shop.size), nextval('shop.countdown'), nextval('shop.countdown')",
  "INSERT INTO shop.products (name) VALUES ('screw') RETURNING *",
  "INSERT INTO shop.products (name, price) VALUES ('BOLT', 3)",
  "INSERT INTO shop.cheap VALUES ('gear', 5)",
  'UPDATE shop.products SET price = 0',
  'CALL shop.buy(3, 2)',
  'CALL shop.buy(1, 2)',
  'DELETE FROM shop.products WHERE id = 2',
  ...['products', 'orders', 'events', 'returns', 'cheap', 'takings'].map((table) => `TABLE shop.${table}`),
];

function copyOfFixture(): string {
  const path = temporaryPath();
  for (const suffix of ['', '-wal']) copyFileSync(join(FOLDER, `app.db${suffix}`), path + suffix);
  return path;
}

async function openForTest(path: string): Promise<Database> {
  const database = await open(path);
  onTestFinished(() => database.close());
  return database;
}

const linesOf = (database: Database, sql: string): Promise<string[] | string> =>
  database.query<string[]>(sql, [], { rowMode: 'array', format: 'text' }).then(
    ({ rows }) => rows.map((row) => row.join('|')).sort(),
    ({ code }) => code,
  );

test('the files give the database that their scripts make today', async () => {
  const path = copyOfFixture();
  expect(await verify(path)).toEqual({ problems: [] });
  const [stored, fresh] = [await openForTest(path), await openForTest(temporaryPath())];
  for (const script of ['database.sql', 'log.sql'])
    await fresh.exec(readFileSync(join(FOLDER, script), 'utf8'));
  const errors = [];
  for (const sql of PROBES) {
    const lines = await linesOf(stored, sql);
    expect(lines, sql).toEqual(await linesOf(fresh, sql));
    if (typeof lines === 'string') errors.push(lines);
  }
  expect(errors).toEqual(['23505', '44000', '23514', '23503']);
  expect(await linesOf(stored, 'TABLE shop.events')).toEqual(['ordered 2', 'ordered 4', 'ordered 7']);
});

test('the files use every type that a user can give a value of', async () => {
  const unused = `SELECT typname FROM pg_type t WHERE typtype = 'b' AND typname NOT LIKE '\\_%'
    AND NOT EXISTS (SELECT FROM pg_attribute WHERE atttypid = t.oid AND attrelid >= 16384)`;
  expect(await linesOf(await openForTest(copyOfFixture()), unused)).toEqual(['aclitem', 'pg_node_tree']);
});
