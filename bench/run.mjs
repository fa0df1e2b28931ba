// Runs workloads on MiniSQL and its peers, each workload in a process of its own, and prints their tables.
// usage: npm run bench -- [--scale N] [--data FOLDER] [WORKLOAD...]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const folder = import.meta.dirname;
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: 'string', default: '1' }, data: { type: 'string' } },
});

function installPeers() {
  const { dependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  if (Object.keys(dependencies).every((name) => existsSync(join(folder, 'node_modules', name)))) return;
  console.error('Installing the peers. better-sqlite3 may compile for a few minutes.');
  const { status } = spawnSync('npm', ['install', '--no-package-lock'], {
    cwd: folder,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

const known = readdirSync(join(folder, 'workloads')).map((file) => basename(file, '.mjs'));
const unknown = positionals.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no workload "${unknown}". The workloads are: ${known.join(', ')}.`);
  process.exit(2);
}

installPeers();
const memory = Math.round(totalmem() / 2 ** 30);
console.log(`${cpus().length} × ${cpus()[0].model}, ${memory} GiB, Node ${process.version}`);
const data = options.data ? resolve(process.env.INIT_CWD ?? '.', options.data) : '';
for (const name of positionals.length > 0 ? positionals : known) {
  const { status } = spawnSync(process.execPath, ['--expose-gc', join(folder, 'workloads', `${name}.mjs`)], {
    stdio: 'inherit',
    env: { ...process.env, BENCH_SCALE: options.scale, BENCH_DATA: data },
  });
  if (status !== 0) process.exitCode = 1;
}
