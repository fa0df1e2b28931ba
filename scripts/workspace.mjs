// Prepares a checkout that has only Node and npm: fetches pnpm, installs, and runs the workspace's tools.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join, sep } from 'node:path';

export const root = join(import.meta.dirname, '..');

/** Such as `packages/parser`. */
export const packageFolders = ['packages', 'apps'].flatMap((group) =>
  readdirSync(join(root, group)).map((name) => `${group}/${name}`),
);

export const folderOf = (file) => packageFolders.find((folder) => file.startsWith(join(root, folder) + sep));

function contentsOf(file) {
  const path = join(root, file);
  return existsSync(path) ? readFileSync(path, 'utf8') : null;
}

const { packageManager } = JSON.parse(contentsOf('package.json'));
const pnpmHome = join(root, '.tools', packageManager);
const binariesOf = (folder) => join(folder, 'node_modules', '.bin');

// turbo looks for pnpm on the PATH.
const env = {
  ...process.env,
  PATH: [binariesOf(pnpmHome), binariesOf(root), process.env.PATH].join(delimiter),
  TURBO_TELEMETRY_DISABLED: '1',
};

/** Set-up writes to stderr only, so that stdin and stdout stay the application's. */
const SET_UP_STDIO = ['ignore', process.stderr, process.stderr];

/** Runs a tool in the workspace's root, and ends this process if it fails. */
export function runTool(tool, args, stdio = 'inherit') {
  const result = spawnSync(tool, args, { cwd: root, env, stdio, shell: process.platform === 'win32' });
  if (result.error) console.error(`could not run ${tool}: ${result.error.message}`);
  if (result.status !== 0) process.exit(result.status ?? 1);
}

export function install() {
  if (!existsSync(join(binariesOf(pnpmHome), 'pnpm'))) {
    runTool('npm', ['install', '--prefix', pnpmHome, '--no-save', packageManager], SET_UP_STDIO);
  }
  if (contentsOf('pnpm-lock.yaml') === contentsOf('node_modules/.pnpm/lock.yaml')) return;
  const flags = ['--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'];
  runTool('pnpm', ['install', ...flags, '--loglevel=error'], SET_UP_STDIO);
}

export function build() {
  runTool('turbo', ['run', 'build', '--output-logs=errors-only'], SET_UP_STDIO);
}
