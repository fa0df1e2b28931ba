// How long a key lookup takes on a server with many connections, while others keep it busy.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../packages/client/dist/index.js';
import { scratchFolder } from '../support/engines.mjs';
import { elapsed, printTable, seededRandom } from '../support/measure.mjs';
import { startServerProcess } from '../support/server-process.mjs';
import { SCALE } from '../support/settings.mjs';

const CONNECTIONS = 500;
const ROWS = 500_000 * SCALE;
const MILLISECONDS = 10_000 * SCALE;

/** Each is repeated, and cancelled when the time is up. */
const LOADS = {
  nothing: null,
  'a long join': 'SELECT count(*) FROM items a, items b WHERE a.id + b.id < 0',
  sorts: 'SELECT id FROM items ORDER BY name OFFSET 1e9',
  checkpoints: 'UPDATE items SET name = name WHERE id = 1; CHECKPOINT',
};

const server = await startServerProcess(
  '--db',
  join(scratchFolder(), 'bench.db'),
  '--max-connections',
  String(CONNECTIONS + 1),
);
const busy = await connect(server.url);
const clients = [];
while (clients.length < CONNECTIONS) clients.push(await connect(server.url));
await busy.exec(`CREATE TABLE items (id int PRIMARY KEY, name text);
  INSERT INTO items SELECT n, (n * 7919::bigint % 1000003)::text FROM generate_series(1, ${ROWS}) n; CHECKPOINT`);

async function keepBusy(script, signal) {
  try {
    while (script !== null) for (const sql of script.split('; ')) await busy.query(sql, [], { signal });
  } catch (error) {
    if (error.code !== '57014') throw error;
  }
}

async function lookUpUntil(signal) {
  const random = seededRandom(7);
  const times = [];
  while (!signal.aborted) {
    const id = 1 + Math.floor(random() * ROWS);
    const client = clients[times.length % CONNECTIONS];
    const lookUp = async () => {
      if ((await client.sql`SELECT * FROM items WHERE id = ${id}`).rows[0].id !== id)
        throw new Error(`the wrong row for ${id}`);
    };
    times.push(await elapsed(lookUp));
    await sleep(1);
  }
  return times.sort((a, b) => a - b);
}

const lines = [];
for (const [name, script] of Object.entries(LOADS)) {
  const signal = AbortSignal.timeout(MILLISECONDS);
  const [times] = await Promise.all([lookUpUntil(signal), keepBusy(script, signal)]);
  lines.push([name, ...[0.5, 0.99, 1].map((share) => times[Math.floor(share * (times.length - 1))])]);
}
await Promise.all([busy, ...clients].map((client) => client.close()));
await server.stop();
printTable(
  `A key lookup with ${CONNECTIONS} connections open (ms)`,
  ['beside', 'median', 'p99', 'longest'],
  lines,
);
