import { join } from 'node:path';
import { openMiniSql, openSqlite, scratchFolder } from '../support/engines.mjs';
import { elapsed, median, medianTime, printTable } from '../support/measure.mjs';
import { SALES_TABLE, salesRows } from '../support/sales.mjs';
import { SCALE } from '../support/settings.mjs';

const ROWS = 1_000_000 * SCALE;
const ROUNDS = 5;
const SCAN = 'SELECT sum(quantity), sum(length(note)) FROM sales';

const folder = scratchFolder();
const [ownPath, sqlitePath] = ['own.db', 'sqlite.db'].map((name) => join(folder, name));
for (const engine of [await openMiniSql(ownPath), await openSqlite(sqlitePath)]) {
  await engine.exec(SALES_TABLE);
  await engine.load('sales', salesRows(ROWS));
  await engine.close();
}

const scan = (await openSqlite(sqlitePath)).prepare(SCAN);
const scanTime = await medianTime(scan);

const [openings, lookups] = [[], []];
for (let round = 0; round < ROUNDS; round++) {
  globalThis.gc();
  let own;
  const opening = await elapsed(async () => {
    own = await openMiniSql(ownPath);
  });
  openings.push(opening);
  lookups.push(opening + (await elapsed(own.prepare('SELECT * FROM sales WHERE id = 77'))));
  if (String(await own.prepare(SCAN)()) !== String(scan())) throw new Error('the engines disagree');
  await own.close();
}

printTable(
  `Opening a file of ${ROWS.toLocaleString('en-US')} rows (ms)`,
  ['', 'MiniSQL', "SQLite's full scan", 'scans'],
  Object.entries({ open: openings, 'open, and the first key lookup': lookups }).map(([name, times]) => [
    name,
    median(times),
    scanTime,
    median(times) / scanTime,
  ]),
);
