/** Runs the scripts of interleaved connections. `scripts/record-interleavings.mjs` records their outcomes. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Database, open } from '@minisql/engine';
import { describe, expect, test } from 'vitest';
import { replayScenario, splitScript } from './interleaving.mjs';

const FOLDER = join(import.meta.dirname, 'scripts');

const serverOf = (database: Database) => ({
  async connect() {
    const connection = await database.connect();
    const { rows } = await connection.query('SELECT pg_backend_pid() AS id');
    return { id: rows[0].id, run: (sql) => connection.query(sql, [], { rowMode: 'array', format: 'text' }) };
  },
  async isWaiting({ id }) {
    const waits =
      await database.sql`SELECT FROM pg_stat_activity WHERE pid = ${id} AND wait_event_type = 'Lock'`;
    return waits.rowCount === 1;
  },
});

describe.each(readdirSync(FOLDER))('%s', (file) => {
  const { setup, scenarios } = splitScript(readFileSync(join(FOLDER, file), 'utf8'));
  for (const { title, text } of scenarios) {
    test(title, async ({ onTestFinished }) => {
      const database = await open();
      onTestFinished(() => database.close());
      expect(await replayScenario(setup, text, serverOf(database))).toBe(text);
    });
  }
});
