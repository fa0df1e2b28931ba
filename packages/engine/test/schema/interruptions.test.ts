/** The schema transcripts give PostgreSQL's outcomes even if each change is followed by a restart or a fork. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Database, open } from '@minisql/engine';
import { afterAll, describe, expect, test } from 'vitest';
import { replay } from '../support/transcript.mjs';

const TRANSCRIPTS = join(import.meta.dirname, '../sql/schema');
const CHANGES_SCHEMA = /^(CREATE|ALTER|DROP|TRUNCATE|COMMENT|REFRESH)\b/im;
/** From such a statement on, the transcript relies on its session, which is therefore kept. */
const TIES_TO_SESSION = /^(SET|PREPARE)\b|\bTEMP(ORARY)?\b|pg_temp|currval|lastval/im;

const folder = mkdtempSync(join(tmpdir(), 'minisql-interruptions-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** It comes before a statement, and gives the database on which that will run. */
type Interruption = (db: Database, sql: string) => Promise<Database>;

async function expectSameOutcomes(file: string, first: Database, interrupt: Interruption): Promise<void> {
  const transcript = readFileSync(join(TRANSCRIPTS, file), 'utf8');
  let db = first;
  let isTied = false;
  let hasChanged = false;
  const replayed = await replay(transcript, async (sql: string) => {
    if (hasChanged && !isTied && db.transactionStatus === 'idle') {
      db = await interrupt(db, sql);
      hasChanged = false;
    }
    isTied ||= TIES_TO_SESSION.test(sql);
    const result = await db.query(sql, [], { rowMode: 'array', format: 'text' });
    hasChanged ||= CHANGES_SCHEMA.test(sql);
    return result;
  });
  await db.close();
  expect(replayed).toBe(transcript);
}

describe.each(readdirSync(TRANSCRIPTS))('%s', (file) => {
  test('with restarts', async () => {
    const path = join(folder, `${file}.db`);
    await expectSameOutcomes(file, await open(path), (db) => db.close().then(() => open(path)));
  });

  test('with forks', async () => {
    await expectSameOutcomes(file, await open(), async (db) => {
      const fork = await db.fork();
      await db.close();
      return fork;
    });
  });

  test('with each change first tried and rolled back', async () => {
    await expectSameOutcomes(file, await open(), async (db, sql) => {
      if (!CHANGES_SCHEMA.test(sql)) return db;
      await db.query('BEGIN');
      await db.query(sql).catch(() => {});
      await db.query('ROLLBACK');
      return db;
    });
  });
});
