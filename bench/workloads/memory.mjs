import { openMiniSql, openSqlite } from '../support/engines.mjs';
import { printTable } from '../support/measure.mjs';
import { SALES_TABLE, salesRows } from '../support/sales.mjs';
import { SCALE } from '../support/settings.mjs';

const ROWS = 1_000_000 * SCALE;
const MEGABYTE = 2 ** 20;

async function liveBytes() {
  // Typed arrays are freed a moment after the collection that finds them dead.
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    globalThis.gc();
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const [own, sqlite] = [await openMiniSql(), await openSqlite()];
await own.exec(SALES_TABLE);
const before = await liveBytes();
await own.load('sales', salesRows(ROWS));
const ownBytes = (await liveBytes()) - before;
const { rows } = await own.database.query('SELECT count(*) FROM sales');
if (rows[0].count !== ROWS) throw new Error('rows are missing');

sqlite.exec(SALES_TABLE);
sqlite.load('sales', salesRows(ROWS));
const pragma = (name) => sqlite.database.pragma(name, { simple: true });
const sqliteBytes = pragma('page_count') * pragma('page_size');

printTable(
  `Memory for ${ROWS.toLocaleString('en-US')} rows with a primary key (MB)`,
  ['MiniSQL, heap and typed arrays', 'SQLite, its pages alone', 'ratio'],
  [[ownBytes / MEGABYTE, sqliteBytes / MEGABYTE, ownBytes / sqliteBytes]],
);
