import { compareQueries } from '../support/compare-queries.mjs';
import { openDuckDb, openMiniSql, openSqlite } from '../support/engines.mjs';
import { SALES_TABLE, salesRows } from '../support/sales.mjs';
import { SCALE } from '../support/settings.mjs';

const ROWS = 1_000_000 * SCALE;

function* customerRows() {
  for (let id = 0; id < ROWS / 10; id++) yield [id, id % 25];
}

const engines = [await openMiniSql(), await openSqlite(), await openDuckDb()];
for (const engine of engines) {
  await engine.exec(SALES_TABLE);
  await engine.exec('CREATE TABLE customers (id integer PRIMARY KEY, segment integer)');
  await engine.load('sales', salesRows(ROWS));
  await engine.load('customers', customerRows());
}

await compareQueries(`Scans of ${ROWS.toLocaleString('en-US')} rows (ms)`, engines, {
  'filtered sum': 'SELECT sum(price * quantity) FROM sales WHERE quantity > 25 AND price < 500',
  'few groups': 'SELECT region, count(*), sum(price), avg(quantity) FROM sales GROUP BY region',
  'many groups': `SELECT count(*), max(total) FROM (SELECT customer, sum(quantity) AS total FROM sales GROUP BY customer) AS totals`,
  'text keys': 'SELECT city, count(*), sum(quantity) FROM sales GROUP BY city',
  join: 'SELECT segment, sum(price) FROM sales JOIN customers ON customers.id = customer GROUP BY segment',
  LIKE: "SELECT count(*) FROM sales WHERE note LIKE '%fragile order 1%'",
  'top-N': 'SELECT id, price FROM sales ORDER BY price DESC, id LIMIT 10',
  'count distinct': 'SELECT count(DISTINCT customer) FROM sales',
});
