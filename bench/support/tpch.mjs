// TPC-H's schema, data and queries, from a folder laid out as docs/performance.md describes.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** In an order that satisfies the foreign keys. Each lists its key columns, by the table whose keys they hold. */
const KEY_COLUMNS = {
  region: null,
  nation: null,
  part: ['part'],
  supplier: ['supplier'],
  partsupp: ['part', 'supplier'],
  customer: ['customer'],
  orders: ['orders', 'customer'],
  lineitem: ['orders', 'part', 'supplier'],
};

function* shiftedCopies(rows, shifts, copies) {
  for (let copy = 0; copy < copies; copy++) {
    for (const row of rows)
      yield row.map((value, at) => (at < shifts.length ? Number(value) + copy * shifts[at] : value));
  }
}

export async function loadTpch(engine, folder, copies) {
  await engine.exec(readFileSync(join(folder, 'schema.sql'), 'utf8'));
  const lastKeys = {};
  for (const [table, keyColumns] of Object.entries(KEY_COLUMNS)) {
    const text = gunzipSync(readFileSync(join(folder, `${table}.tbl.gz`))).toString();
    const rows = text
      .trimEnd()
      .split('\n')
      .map((line) => line.split('|'));
    lastKeys[table] = Number(rows.at(-1)[0]);
    const shifts = keyColumns?.map((owner) => lastKeys[owner]);
    await engine.load(table, shifts ? shiftedCopies(rows, shifts, copies) : rows);
  }
}

/** The queries by name, and the views that they need. */
export function tpchQueries(folder) {
  const files = readdirSync(join(folder, 'queries')).sort();
  const scripts = files.map((file) => readFileSync(join(folder, 'queries', file), 'utf8').split(';'));
  const starting = (word, statements) => statements.filter((sql) => sql.trimStart().startsWith(word));
  return {
    views: starting('CREATE', scripts.flat()),
    queries: Object.fromEntries(
      files.map((file, at) => [basename(file, '.sql'), starting('SELECT', scripts[at])[0]]),
    ),
  };
}
