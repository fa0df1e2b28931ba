import { readFileSync } from 'node:fs';
import { PGlite } from '@electric-sql/pglite';
import { openMiniSql } from '../support/engines.mjs';
import { elapsed, median, printTable } from '../support/measure.mjs';
import { dataPath, SCALE } from '../support/settings.mjs';

const EXTRA_ROWS = Math.ceil(1_000_000 * SCALE);
const LIVE_FORKS = 1000;
const LINE_ID = 5_000_000;

const chinook = readFileSync(dataPath('chinook/chinook.sql'), 'utf8');

/** The table has a primary key, two more indexes and two foreign keys. */
async function writeAndRead(database) {
  await database.query('INSERT INTO invoice_line VALUES ($1, 200, 1500, 0.99, 7)', [LINE_ID]);
  const { rows } = await database.query('SELECT quantity FROM invoice_line WHERE invoice_line_id = $1', [
    LINE_ID,
  ]);
  if (rows[0]?.quantity !== 7) throw new Error('the copy lost its row');
}

/** Closing the copy is not timed. */
async function timeOfCopy(copy) {
  let database;
  const time = await elapsed(async () => {
    database = await copy();
    await writeAndRead(database);
  });
  await database.close();
  return time;
}

/** The median time for each way to copy. They take turns, so that they share whatever disturbs the machine. */
async function timesOfCopies(copies, { warmUps, runs }) {
  const times = copies.map(() => []);
  for (let run = 0; run < warmUps + runs; run++) {
    for (const [index, copy] of copies.entries()) times[index].push(await timeOfCopy(copy));
  }
  return times.map((each) => median(each.slice(warmUps)));
}

function usedMegabytes() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

async function memoryOfForks(template, use) {
  const before = usedMegabytes();
  const forks = [];
  while (forks.length < LIVE_FORKS) {
    forks.push(await template.fork());
    await use(forks.at(-1));
  }
  const added = usedMegabytes() - before;
  for (const fork of forks.splice(0)) await fork.close();
  return [added, Math.max(0, usedMegabytes() - before)];
}

const [{ database: small }, { database: large }] = [await openMiniSql(), await openMiniSql()];
await small.exec(chinook);
await large.exec(`${chinook};
  INSERT INTO invoice_line SELECT 10000 + n, 1 + n % 412, 1 + n % 3503, 0.99, 1 FROM generate_series(1, ${EXTRA_ROWS}) AS n`);

const [own, ownLarge] = await timesOfCopies([() => small.fork(), () => large.fork()], {
  warmUps: 50,
  runs: 301,
});
const untouched = await memoryOfForks(small, () => {});
const written = await memoryOfForks(small, writeAndRead);
await Promise.all([small.close(), large.close()]);

const pglite = await PGlite.create();
await pglite.exec(chinook);
const [peer] = await timesOfCopies([() => pglite.clone()], { warmUps: 1, runs: 5 });
await pglite.close();

printTable(
  'Copy Chinook, write a row and read it',
  ['', 'ms', '× the first'],
  [
    ['MiniSQL, fork()', own, 1],
    [`the same with ${EXTRA_ROWS.toLocaleString('en-US')} more rows in that table`, ownLarge, ownLarge / own],
    ['PGlite, clone()', peer, peer / own],
  ],
);
printTable(
  `${LIVE_FORKS.toLocaleString('en-US')} forks of Chinook (MB of heap and buffers)`,
  ['', 'while open', 'once closed'],
  [
    ['untouched', ...untouched],
    ['each with a row written and read', ...written],
  ],
);
