import { join } from 'node:path';
import { expect, test } from 'vitest';
import { kill, minisql, startServer, temporaryFolder } from './support/command.js';
import { Terminal } from './support/terminal.js';

test('after a killed server, the client says so, reconnects, and replays nothing', async () => {
  const database = ['--db', join(temporaryFolder(), 'data/my-db.db')];
  const server = await startServer(database);
  const terminal = await Terminal.open(['client', 'connect', server.address]);
  await terminal.run('CREATE TABLE persons(id u32 PRIMARY KEY, name String, salary Float);');
  await terminal.run('INSERT 1, "Alice", 20.0 INTO persons;');
  await terminal.run('BEGIN; INSERT 2, "Bob", 30.0 INTO persons;');
  await kill(server.child);

  const report = await terminal.run('INSERT 3, "Cy", 40.0 INTO persons;');
  expect(report).toContain('The connection to the server was lost.\nThe open transaction has ended');
  await terminal.expectInput('db (offline) >');

  await startServer([...database, '--port', server.port]);
  expect(await terminal.run('select name, salary FROM Persons;')).toMatch(
    /Reconnected[\s\S]*│ Alice │ +20 │\n.*\n1 row/,
  );
});

test('a password is asked for without echo, or taken from the environment', async () => {
  const env = { MINISQL_PASSWORD: 'open sesame' };
  const { address } = await startServer([], env);
  const args = ['client', 'connect', address, '--format', 'csv', '-c', 'SELECT 42 AS answer'];
  expect(minisql(args, { env }).stdout).toBe('answer\n42\n');
  expect(minisql(args)).toMatchObject({ stderr: expect.stringContaining('MINISQL_PASSWORD'), status: 1 });

  const terminal = new Terminal(args);
  await terminal.expectInput('Password:');
  terminal.type('open sesame\r');
  expect(await terminal.exited).toBe(0);
  await terminal.expectText(/^Password:\nanswer\n42$/);
});
