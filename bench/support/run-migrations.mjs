// A process that starts one engine and runs a script on it, and then prints the times and the columns that it made.
// usage: node run-migrations.mjs MiniSQL|PGlite STATEMENTS.json
import { readFileSync } from 'node:fs';

const [engine, path] = process.argv.slice(2);
const statements = JSON.parse(readFileSync(path, 'utf8'));

const OPENERS = {
  MiniSQL: async () => (await import('../../packages/engine/dist/index.js')).open(),
  PGlite: async () => (await import('@electric-sql/pglite')).PGlite.create(),
};

const start = performance.now();
const database = await OPENERS[engine]();
const opened = performance.now();
// One at a time, since CREATE INDEX CONCURRENTLY cannot share a transaction.
for (const statement of statements) await database.exec(statement);
const end = performance.now();

const { rows } = await database.query(
  `SELECT table_name || '.' || column_name AS name FROM information_schema.columns WHERE table_schema = 'public'`,
);
const columns = rows.map(({ name }) => name).sort();
console.log(JSON.stringify({ starting: opened - start, running: end - opened, columns }));
await database.close();
