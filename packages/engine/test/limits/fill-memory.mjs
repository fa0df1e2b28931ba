// Tries to fill the heap in several ways, and prints how each ended and whether the database still works.
import { open } from '@minisql/engine';

const ENDLESS = 'generate_series(1, 1e12::bigint) n';

const database = await open();
await database.exec('CREATE TABLE notes (id bigint PRIMARY KEY, body text)');

async function insertUntilFull() {
  for (let id = 0; ; id++) await database.sql`INSERT INTO notes VALUES (${id}, repeat('x', 20000))`;
}

const attempts = {
  table: () => database.query(`CREATE TABLE endless AS SELECT n, repeat('x', 200) || n FROM ${ENDLESS}`),
  result: () => database.query(`SELECT n, n AS again FROM ${ENDLESS}`),
  sort: () => database.query(`SELECT n::float8 / 3 FROM ${ENDLESS} ORDER BY 1`),
  largeRows: () => database.query(`INSERT INTO notes SELECT n, repeat('x', 9000000) || n FROM ${ENDLESS}`),
  largeArrays: () => database.query(`SELECT array_fill(n, ARRAY[1000000]) FROM ${ENDLESS}`),
  largeJson: () => database.query("SELECT ('[' || repeat('{},', 3000000) || '1]')::jsonb IS NULL"),
  longStatement: () => database.query(`VALUES ${'(1),'.repeat(2e6)}(1)`),
  smallStatements: insertUntilFull,
  readWhenFull: () => database.query('SELECT sum(length(body)) FROM notes'),
  emptyWhenFull: () => database.query('DELETE FROM notes'),
  writeAgain: () => database.query("INSERT INTO notes SELECT n, 'x' FROM generate_series(1, 1000) n"),
};

const outcomes = {};
for (const [name, attempt] of Object.entries(attempts)) {
  outcomes[name] = await attempt().then(
    () => 'ok',
    ({ code }) => code,
  );
  console.error(name, outcomes[name]);
}
console.log(JSON.stringify(outcomes));
