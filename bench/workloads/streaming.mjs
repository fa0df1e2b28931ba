// Streams a large result to a reader that keeps stopping, and watches the memory of both ends.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../packages/client/dist/index.js';
import { printTable } from '../support/measure.mjs';
import { startServerProcess } from '../support/server-process.mjs';
import { SCALE } from '../support/settings.mjs';

const ROWS = 10_000_000 * SCALE;
const STAGES = 5;
const STOP_MILLISECONDS = 2000;

const residentMib = (pid) => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;

const server = await startServerProcess();
const client = await connect(server.url);
const lineAt = (count) => [String(count), residentMib(server.pid), residentMib(process.pid)];
const lines = [lineAt(0)];
let count = 0;
for await (const { n } of client.stream(
  `SELECT n, 'row number ' || n AS label FROM generate_series(1, ${ROWS}) n`,
)) {
  if (n !== ++count) throw new Error(`row ${n} came in place of ${count}`);
  if (count % (ROWS / STAGES) !== 1) continue;
  await sleep(STOP_MILLISECONDS);
  lines.push(lineAt(count));
}
if (count !== ROWS) throw new Error(`only ${count} rows came`);
lines.push(lineAt(count));
await client.close();
await server.stop();
printTable(
  'Resident memory while a slow reader streams a result (MiB)',
  ['rows read', 'server', 'client'],
  lines,
);
