import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { median, printComparison } from '../support/measure.mjs';

const ROUNDS = 5;

const CASES = {
  'first answer': ['SELECT 1 + 1 AS answer'],
  'a table, a row and a lookup': [
    'CREATE TABLE t (id serial PRIMARY KEY, name text NOT NULL, n integer)',
    "INSERT INTO t (name, n) VALUES ('a', 2)",
    'SELECT n AS answer FROM t WHERE id = 1',
  ],
};

/** Each is code that gives an object with a `query` method. */
const ENGINES = {
  MiniSQL: "await (await import('../packages/engine/dist/index.js')).open()",
  'pg-mem': "(await import('pg-mem')).newDb().public",
  PGlite: "new (await import('@electric-sql/pglite')).PGlite()",
};

function millisecondsInNewProcess(opening, statements) {
  const program = `
    const start = performance.now();
    const db = ${opening};
    let result;
    for (const sql of ${JSON.stringify(statements)}) result = await db.query(sql);
    const milliseconds = performance.now() - start;
    if (result.rows[0].answer !== 2) throw new Error('a wrong answer');
    process.stdout.write(String(milliseconds), () => process.exit());`;
  const cwd = join(import.meta.dirname, '..');
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', program], { cwd }));
}

function timesOf(statements) {
  const openings = Object.values(ENGINES);
  const rounds = Array.from({ length: ROUNDS }, () =>
    openings.map((opening) => millisecondsInNewProcess(opening, statements)),
  );
  return openings.map((_, side) => median(rounds.map((round) => round[side])));
}

printComparison(
  'From the import to the answer, in a new process (ms)',
  Object.keys(ENGINES),
  Object.fromEntries(Object.entries(CASES).map(([name, statements]) => [name, timesOf(statements)])),
);
