// MiniSQL's server in a process of its own, beside the PostgreSQL that POSTGRES_URL names. Both sync their commits.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { connect } from '../../packages/client/dist/index.js';
import { scratchFolder } from '../support/engines.mjs';
import { elapsed, median, printTable, seededRandom } from '../support/measure.mjs';
import { openPostgres } from '../support/postgres.mjs';
import { startServerProcess } from '../support/server-process.mjs';
import { SCALE } from '../support/settings.mjs';

const PGBENCH_SCALE = Math.ceil(10 * SCALE);
const ACCOUNTS = 100_000 * PGBENCH_SCALE;
const SECONDS = Math.ceil(5 * SCALE);
const LOOKUPS = 20_000 * SCALE;
const ROUNDS = 3;

const LOOKUP = 'SELECT aid, bid, abalance FROM pgbench_accounts WHERE aid = $1';
const EVERY_ROW = 'SELECT aid, bid, abalance, filler FROM pgbench_accounts';

const pgbench = async (url, ...args) => (await promisify(execFile)('pgbench', [...args, url])).stdout;

async function startMiniSql() {
  const server = await startServerProcess('--db', join(scratchFolder(), 'bench.db'));
  const client = await connect(server.url);
  return {
    url: server.postgresUrl,
    query: (sql, values) => client.query(sql, values),
    close: () => client.close().then(server.stop),
  };
}

/** The lookup is a named statement, which is node-postgres at its quickest. */
async function connectToPostgres({ url, close }) {
  const client = new pg.Client(url);
  await client.connect();
  return {
    url,
    query: (text, values) => client.query({ text, values, name: values && 'lookup' }),
    close: () => client.end().then(close),
  };
}

async function transactionsPerSecond({ url }, ...args) {
  const output = await pgbench(url, '-n', '-M', 'prepared', '-c', '8', '-T', String(SECONDS), ...args);
  if (!/failed transactions: 0 /.test(output)) throw new Error(`pgbench had failures:\n${output}`);
  return Number(/tps = ([\d.]+)/.exec(output)[1]);
}

async function lookupsPerSecond({ query }) {
  const random = seededRandom(3);
  const milliseconds = await elapsed(async () => {
    for (let count = 0; count < LOOKUPS; count++) {
      const key = 1 + Math.floor(random() * ACCOUNTS);
      if ((await query(LOOKUP, [key])).rows[0].aid !== key) throw new Error(`the wrong row for ${key}`);
    }
  });
  return (1000 * LOOKUPS) / milliseconds;
}

async function rowsPerSecond({ query }) {
  const milliseconds = await elapsed(async () => {
    if ((await query(EVERY_ROW)).rows.length !== ACCOUNTS) throw new Error('rows are missing');
  });
  return (1000 * ACCOUNTS) / milliseconds;
}

const CASES = {
  'pgbench -M prepared -c 8, transactions': transactionsPerSecond,
  'pgbench -M prepared -c 8 -S, transactions': (server) => transactionsPerSecond(server, '-S'),
  'own client or node-postgres, key lookups one at a time': lookupsPerSecond,
  'own client or node-postgres, rows of one large result': rowsPerSecond,
};

const postgres = await openPostgres();
if (postgres === null) process.exit(0);
const servers = [await startMiniSql(), await connectToPostgres(postgres)];
try {
  for (const { url } of servers) await pgbench(url, '-i', '-q', '-s', String(PGBENCH_SCALE));
  const rows = [];
  for (const [name, measure] of Object.entries(CASES)) {
    const rates = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [side, server] of servers.entries()) {
        globalThis.gc?.();
        rates[side].push(await measure(server));
      }
    }
    const [own, peer] = rates.map(median);
    rows.push([name, own, peer, own / peer]);
  }
  const title = `Through a socket, on ${ACCOUNTS.toLocaleString('en-US')} rows (per second)`;
  printTable(title, ['', 'MiniSQL', 'PostgreSQL', '× PostgreSQL'], rows);
} finally {
  for (const server of servers) await server.close();
}
