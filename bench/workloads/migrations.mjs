import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitStatements } from '../../packages/lexer/dist/index.js';
import { openMiniSql, scratchFolder } from '../support/engines.mjs';
import { elapsed, median, printTable } from '../support/measure.mjs';
import { dataPath, SCALE } from '../support/settings.mjs';

const ENGINES = ['MiniSQL', 'PGlite'];
const ROUNDS = 5;
const SCHEMA_SIZES = [200, 2000].map((size) => Math.ceil(size * SCALE));
const REPEATS = 100;

const createTable = (name) => `
  CREATE TABLE ${name} (id serial PRIMARY KEY, owner int REFERENCES owners, name text NOT NULL DEFAULT '');
  CREATE INDEX ON ${name} (name)`;

/** In order, each on the table that the first made. */
const STEPS = {
  'CREATE TABLE, with a key, a foreign key and an index': createTable,
  'ADD COLUMN': (name) => `ALTER TABLE ${name} ADD note text`,
  'first INSERT': (name) => `INSERT INTO ${name} (owner) VALUES (1)`,
  TRUNCATE: (name) => `TRUNCATE ${name}`,
  'DROP TABLE': (name) => `DROP TABLE ${name}`,
};

async function measureSchemaSizes() {
  const { database } = await openMiniSql();
  await database.exec('CREATE TABLE owners (id int PRIMARY KEY); INSERT INTO owners VALUES (1)');
  const rows = Object.keys(STEPS).map((name) => [name]);
  let tableCount = 0;
  for (const size of SCHEMA_SIZES) {
    while (tableCount < size) await database.exec(createTable(`standing_${tableCount++}`));
    const times = rows.map(() => []);
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const [index, sqlFor] of Object.values(STEPS).entries())
        times[index].push(await elapsed(() => database.exec(sqlFor(`passing_${repeat}`))));
    }
    for (const [index, row] of rows.entries()) row.push(median(times[index]));
  }
  await database.close();
  const sizes = SCHEMA_SIZES.map((size) => `among ${size.toLocaleString('en-US')} tables`);
  printTable('One statement in a large schema (ms)', ['', ...sizes], rows);
}

function measureApplication() {
  const script = readFileSync(dataPath('apps/langfuse.sql'), 'utf8');
  const statements = [...splitStatements(script)].map(({ text }) => text);
  const path = join(scratchFolder(), 'statements.json');
  writeFileSync(path, JSON.stringify(statements));
  const program = join(import.meta.dirname, '../support/run-migrations.mjs');
  const runs = ENGINES.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [side, engine] of ENGINES.entries())
      runs[side].push(
        JSON.parse(execFileSync(process.execPath, [program, engine, path], { encoding: 'utf8' })),
      );
  }
  const schemas = new Set(runs.flat().map(({ columns }) => columns.join()));
  if (schemas.size > 1) throw new Error('the engines disagree on the schema');
  const row = (name, read) => {
    const [own, peer] = runs.map((side) => median(side.map(read)));
    return [name, own, peer, peer / own];
  };
  printTable(
    `Langfuse's migrations, ${statements.length.toLocaleString('en-US')} statements, in a new process (ms)`,
    ['', ...ENGINES, '× PGlite'],
    [
      row('import and open', ({ starting }) => starting),
      row('run', ({ running }) => running),
      row('both', ({ starting, running }) => starting + running),
    ],
  );
}

await measureSchemaSizes();
measureApplication();
