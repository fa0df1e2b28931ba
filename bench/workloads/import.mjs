// Both commands load one CSV file into a new, durable database. The times include start-up and closing.
import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, tabSeparated } from '../support/engines.mjs';
import { elapsed, median, printComparison } from '../support/measure.mjs';
import { SALES_TABLE, salesRows } from '../support/sales.mjs';
import { SCALE } from '../support/settings.mjs';

const ROWS = 1_000_000 * SCALE;
const RUNS = 3;
const MAIN = join(import.meta.dirname, '../../apps/cli/dist/main.js');

if (spawnSync('sqlite3', ['--version']).error) {
  console.log('\nSkipped a workload that needs the sqlite3 command.');
  process.exit(0);
}

const folder = scratchFolder();
const csv = join(folder, 'sales.csv');
const database = join(folder, 'sales.db');
const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });
const minisql = (...args) => run(process.execPath, MAIN, ...args);

const commands = {
  minisql: {
    query: (sql) => minisql(database, '--format', 'csv', '-c', sql),
    load: () => minisql('import', csv, '--db', database),
  },
  sqlite3: {
    query: (sql) => run('sqlite3', '-csv', '-header', database, sql),
    load: (hasTable) => run('sqlite3', database, `.import --csv --skip ${hasTable ? 1 : 0} "${csv}" sales`),
  },
};

async function timeImport({ query, load }, table) {
  rmSync(database, { force: true });
  if (table !== null) query(table);
  const time = await elapsed(() => load(table !== null));
  const count = Number(query('SELECT count(*) AS n FROM sales').split('\n')[1]);
  if (count !== ROWS) throw new Error(`imported ${count} rows of ${ROWS}`);
  return time;
}

/** The commands take turns, so that a busy moment hits both. */
async function medianTimes(table) {
  const times = Object.values(commands).map(() => []);
  for (let round = 0; round < RUNS; round++) {
    for (const [index, command] of Object.values(commands).entries()) {
      times[index].push(await timeImport(command, table));
    }
  }
  return times.map(median);
}

writeFileSync(csv, 'id,customer,region,quantity,price,city,note\n');
for (const piece of tabSeparated(salesRows(ROWS)))
  writeFileSync(csv, piece.replaceAll('\t', ','), { flag: 'a' });

const megabytes = Math.round(statSync(csv).size / 1e6);
printComparison(
  `Import of ${ROWS.toLocaleString('en-US')} rows, ${megabytes} MB of CSV (ms)`,
  Object.keys(commands),
  {
    'into a new table': await medianTimes(null),
    'into a table with a primary key': await medianTimes(SALES_TABLE),
  },
);
