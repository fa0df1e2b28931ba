import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const MAIN = join(import.meta.dirname, '../../dist/main.js');

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'minisql-cli-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Only what a test gives, so that the user's password, history and colours stay out of it. */
export function environment(extra = {}) {
  return { PATH: process.env.PATH, TERM: 'xterm-256color', MINISQL_HISTORY: '', ...extra };
}

export function minisql(args: string[], { input = '', cwd = undefined, env = {} } = {}) {
  const options = { input, cwd, env: environment(env), encoding: 'utf8' } as const;
  const { stdout, stderr, status } = spawnSync(process.execPath, [MAIN, ...args], options);
  return { stdout, stderr, status };
}

export function startMinisql(args: string[], env = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { env: environment(env) });
  onTestFinished(() => kill(child));
  return child;
}

export async function kill(child: ChildProcess) {
  if (child.kill('SIGKILL')) await once(child, 'exit');
}

/** Starts a server on a free port, unless `args` name one, and waits until it says that it listens. */
export async function startServer(args: string[] = [], env = {}) {
  const child = startMinisql(['server', 'start', '--port', '0', ...args], env);
  let log = '';
  const port = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (chunk) => {
      log += chunk;
      const found = /127\.0\.0\.1:(\d+)\D/.exec(log);
      if (found !== null) resolve(found[1]);
    });
    child.on('exit', () => reject(new Error(`the server ended: ${log}`)));
  });
  return { child, port, address: `127.0.0.1:${port}` };
}
