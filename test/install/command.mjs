import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';

const COMMAND = 'node_modules/.bin/minisql';
const minisql = (...args) => execFileSync(COMMAND, args, { encoding: 'utf8', timeout: 60_000 });

const server = spawn(COMMAND, ['server', 'start', '--db', 'command.db', '--port', '0']);
const exited = once(server, 'exit');
try {
  let log = '';
  const address = await new Promise((resolve, reject) => {
    server.stderr.on('data', (chunk) => {
      log += chunk;
      const found = /127\.0\.0\.1:\d+(?=\D)/.exec(log);
      if (found) resolve(found[0]);
    });
    exited.then(() => reject(new Error(`the server ended: ${log}`)));
  });
  writeFileSync('pets.csv', 'name,age\nRex,3\nTom,4\n');
  minisql('import', 'pets.csv', '--db', address);
  assert.equal(
    minisql('client', 'connect', address, '--format', 'csv', '-c', 'SELECT sum(age) FROM pets'),
    'sum\n7\n',
  );
} finally {
  server.kill();
  await exited;
}
assert.match(minisql('dump', '--db', 'command.db', '--metadata'), /"name": "pets"/);
assert.match(minisql('--version'), /^\d+\.\d+\.\d+/);
console.log('The command starts a server, connects and queries.');
