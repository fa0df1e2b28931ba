// The engines behind one shape: `load` fills a table, and `prepare` gives a function that runs a query.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let scratchRoot;

/** A new folder, which is removed when the process ends. */
export function scratchFolder() {
  if (scratchRoot === undefined) {
    scratchRoot = mkdtempSync(join(tmpdir(), 'minisql-bench-'));
    process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratchRoot, 'scratch-'));
}

const LINES_PER_PIECE = 5000;

/** Rows as tab-separated text. No workload's values hold a tab, a line break or a backslash. */
export function* tabSeparated(rows) {
  let lines = [];
  for (const row of rows) {
    if (lines.push(`${row.join('\t')}\n`) < LINES_PER_PIECE) continue;
    yield lines.join('');
    lines = [];
  }
  yield lines.join('');
}

export async function openMiniSql(path) {
  const { open } = await import('../../packages/engine/dist/index.js');
  const database = await open(path);
  return {
    name: 'MiniSQL',
    database,
    exec: (sql) => database.exec(sql),
    load: (table, rows) => database.copyFrom(`COPY ${table} FROM STDIN`, tabSeparated(rows)),
    prepare: (sql) => async () => (await database.query(sql, [], { rowMode: 'array' })).rows,
    close: () => database.close(),
  };
}

export async function openSqlite(path = ':memory:') {
  const { default: Database } = await import('better-sqlite3');
  const database = new Database(path);
  database.pragma('case_sensitive_like = ON');
  return {
    name: 'better-sqlite3',
    database,
    exec: (sql) => database.exec(sql),
    load: database.transaction((table, rows) => {
      let insert;
      for (const row of rows) {
        insert ??= database.prepare(`INSERT INTO ${table} VALUES (${row.map(() => '?')})`);
        insert.run(row);
      }
      database.exec(`ANALYZE ${table}`);
    }),
    prepare(sql) {
      const statement = database.prepare(sql).raw();
      return () => statement.all();
    },
    close: () => database.close(),
  };
}

export async function openDuckDb() {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  return {
    name: 'DuckDB',
    exec: (sql) => connection.run(sql),
    async load(table, rows) {
      const path = join(scratchFolder(), 'rows.tsv');
      for (const piece of tabSeparated(rows)) writeFileSync(path, piece, { flag: 'a' });
      await connection.run(
        `COPY ${table} FROM '${path}' (DELIMITER '\t', HEADER false, QUOTE '', AUTO_DETECT false)`,
      );
    },
    async prepare(sql) {
      const statement = await connection.prepare(sql);
      return async () => (await statement.runAndReadAll()).getRows();
    },
    close: () => connection.closeSync(),
  };
}
