/** Migrates and seeds one database for each test file, and gives each test a fork of it. */
import { open } from 'minisql';
import { Pool } from 'minisql/pg';
import { test as base, vi } from 'vitest';
import { applyMigrations, connect, type Db } from '../src/database.js';
import { shows } from '../src/schema.js';

export const HAMLET = 1;

const template = await open();

const seeding = connect(new Pool(template));
await applyMigrations(seeding);
await seeding.insert(shows).values([
  { title: 'Hamlet', capacity: 5 },
  { title: 'Medea', capacity: 200 },
]);

export const test = base.extend<{ db: Db }>({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern.
  db: async ({}, use) => {
    const fork = await template.fork();
    await use(connect(new Pool(fork)));
    await fork.close();
    vi.useRealTimers();
  },
});
