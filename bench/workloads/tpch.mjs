import { compareQueries } from '../support/compare-queries.mjs';
import { openDuckDb, openMiniSql } from '../support/engines.mjs';
import { openPostgres } from '../support/postgres.mjs';
import { dataPath, SCALE } from '../support/settings.mjs';
import { loadTpch, tpchQueries } from '../support/tpch.mjs';

const folder = dataPath('tpch');
const copies = 10 * SCALE;
const { views, queries } = tpchQueries(folder);

const engines = [await openMiniSql(), await openPostgres(), await openDuckDb()].filter(Boolean);
for (const engine of engines) {
  await loadTpch(engine, folder, copies);
  for (const view of views) await engine.exec(view);
}
await compareQueries(`TPC-H's queries, on ${copies} copies of the data (ms)`, engines, queries);
