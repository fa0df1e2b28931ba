import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** MiniSQL's server in a process of its own. `url` is for `connect()`, and `postgresUrl` for PostgreSQL's clients. */
export async function startServerProcess(...flags) {
  const main = join(import.meta.dirname, '../../apps/server/dist/main.js');
  const args = [main, '--port', '0', '--log-format', 'json', ...flags];
  const child = spawn(process.execPath, args, { env: { ...process.env, MINISQL_PASSWORD: '' } });
  process.on('exit', () => child.kill());
  const { url, postgres } = JSON.parse((await once(createInterface(child.stderr), 'line'))[0]);
  return {
    url,
    postgresUrl: postgres,
    pid: child.pid,
    async stop() {
      child.kill();
      await once(child, 'close');
    },
  };
}
