// Writes PostgreSQL's outcomes into scripts of interleaved connections. It leaves alone the scenarios
// whose title ends in "(unlike PostgreSQL)".
// usage: POSTGRES_URL=postgres://… node scripts/record-interleavings.mjs FILE.txt...
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { replayScenario, splitScript } from '../packages/engine/test/concurrency/interleaving.mjs';
import { connectTo, withScratchDatabase } from './postgres.mjs';

/** Shorter than the time that a statement is watched, so the one that closes a cycle is the one to fail. */
const DEADLOCK_MILLIS = 10;
const WATCH_MILLIS = 80;

async function recordScenario(url, setup, text) {
  const observer = await connectTo(url);
  const clients = [observer];
  const server = {
    async connect() {
      const client = await connectTo(url);
      clients.push(client);
      await client.query(`SET deadlock_timeout = ${DEADLOCK_MILLIS}`);
      return { processId: client.processID, run: (sql) => client.query({ text: sql, rowMode: 'array' }) };
    },
    async isWaiting({ processId }) {
      const isBlocked = async () =>
        (await observer.query('SELECT unnest(pg_blocking_pids($1))', [processId])).rowCount > 0;
      return (await isBlocked()) && sleep(WATCH_MILLIS).then(isBlocked);
    },
  };
  try {
    return await replayScenario(setup, text, server);
  } finally {
    await Promise.all(clients.map((client) => client.end()));
  }
}

for (const file of process.argv.slice(2)) {
  const { setup, scenarios } = splitScript(readFileSync(file, 'utf8'));
  let recorded = setup;
  for (const { title, text } of scenarios) {
    const isOwn = title.endsWith('(unlike PostgreSQL)');
    recorded += isOwn ? text : await withScratchDatabase((url) => recordScenario(url, setup, text));
  }
  writeFileSync(file, recorded);
}
