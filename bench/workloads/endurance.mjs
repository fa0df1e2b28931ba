// Updates a small table again and again, and watches memory and the files. The updated column has an index.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { openMiniSql, scratchFolder } from '../support/engines.mjs';
import { printTable, seededRandom } from '../support/measure.mjs';
import { SCALE } from '../support/settings.mjs';

const ROWS = 1000;
const UPDATES = 10_000_000 * SCALE;
const ROWS_PER_UPDATE = 10;
const STAGES = 5;
const STATEMENTS_BETWEEN_LOOKS = 1000;
const MIB = 2 ** 20;

const folder = scratchFolder();
const { database } = await openMiniSql(join(folder, 'bench.db'));
await database.exec(`
  CREATE TABLE counters (id int PRIMARY KEY, hits int, note text);
  CREATE INDEX ON counters (hits);
  INSERT INTO counters SELECT n, 0, '' FROM generate_series(0, ${ROWS - 1}) n;
  SET synchronous_commit = off`);

const fileBytes = () =>
  readdirSync(folder).reduce(
    (sum, name) => sum + (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0),
    0,
  );

const random = seededRandom(5);
const lines = [];
let updated = 0;
for (let stage = 1; stage <= STAGES; stage++) {
  let mostFileBytes = 0;
  for (let count = 0; updated < (stage * UPDATES) / STAGES; count++) {
    const first = Math.floor(random() * (ROWS - ROWS_PER_UPDATE + 1));
    const { rowCount } = await database.sql`UPDATE counters SET hits = hits + 1, note = ${`note ${updated}`}
      WHERE id >= ${first} AND id < ${first + ROWS_PER_UPDATE}`;
    updated += rowCount;
    if (count % STATEMENTS_BETWEEN_LOOKS === 0) mostFileBytes = Math.max(mostFileBytes, fileBytes());
  }
  globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  lines.push([updated, (heapUsed + arrayBuffers) / MIB, rss / MIB, mostFileBytes / MIB]);
}

const { rows } = await database.query('SELECT sum(hits) FROM counters');
if (rows[0].sum !== updated) throw new Error(`${rows[0].sum} of ${updated} updates are there`);
await database.close();
printTable(
  `Updates of a table of ${ROWS} rows, ${ROWS_PER_UPDATE} to a commit (MiB)`,
  ['rows updated', 'live memory', 'resident', 'files at their largest'],
  lines,
);
