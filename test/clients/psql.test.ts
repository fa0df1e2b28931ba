import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open, type ServeOptions, serve } from 'minisql';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabase, runSql, SHOP, sameAsPostgres, withoutNames } from './support/databases.js';
import { run, start, temporaryFolder } from './support/programs.js';

const QUIET = ['--no-psqlrc', '--no-password', '--set=ON_ERROR_STOP=1'];

const psql = (url: string, input: string): Promise<string> => run('psql', [...QUIET, url], { input });

async function serverWith(options: ServeOptions): Promise<string> {
  const database = await open();
  const server = await serve(database, options);
  onTestFinished(() => server.close().then(() => database.close()));
  return server.postgresUrl;
}

test.each([
  ['tables', ['\\d customers', '\\d orders', '\\d "Order Lines"', '\\d audit.changes']],
  ['tables in detail', ['\\d+ customers', '\\d+ orders', '\\d+ "Order Lines"']],
  ['indexes', ['\\d orders_recent', '\\d orders_one_open', '\\d+ customers_lower_name', '\\d orders_pkey']],
  ['sequences', ['\\d invoice_numbers', '\\d customers_id_seq', '\\d orders_id_seq']],
  ['views', ['\\d spending', '\\d countries']],
  ['functions', ['\\df with_tax', '\\df audit.*', '\\sf with_tax', '\\sf audit.note_change']],
  ['types', ['\\dT order*', '\\dD']],
])('describes %s as it does on PostgreSQL', async (_, commands) => {
  await sameAsPostgres(SHOP, (url) => psql(url, commands.join('\n')));
});

test('lists objects as it does on PostgreSQL', async () => {
  const commands = [
    '\\dn',
    '\\d',
    '\\dt',
    '\\dt audit.*',
    '\\di',
    '\\dv',
    '\\dm',
    '\\ds',
    '\\dp',
    '\\dT+ order*',
  ];
  const script = ['\\pset format unaligned', ...commands].join('\n');
  await sameAsPostgres(SHOP, async (url) => withoutNames(await psql(url, script), url));
});

test('lists databases and users', async () => {
  const url = await serverWith({});
  const output = await psql(
    url,
    'CREATE DATABASE shop; CREATE USER ada;\n\\l\n\\du\n\\c shop\nSELECT current_database();',
  );
  expect(output).toMatch(/^ shop +\| minisql +\| UTF8 +\| C +\| C /m);
  expect(output).toMatch(/^ ada +\| +\| \{\}/m);
  expect(output).toMatch(/^ minisql +\| Superuser/m);
  expect(output).toMatch(/current_database \n-+\n shop\n/);
});

test('prints rows, notices and errors as it does on PostgreSQL', async () => {
  const input = `
    SELECT * FROM customers ORDER BY id;
    SELECT * FROM spending \\gdesc
    \\set FETCH_COUNT 1
    SELECT * FROM "Order Lines" ORDER BY 2;
    \\set ON_ERROR_ROLLBACK on
    BEGIN;
    SELECT 1 +
      FROM customers;
    INSERT INTO customers (email, name) VALUES ('ADA@example.com', 'Again');
    DROP TABLE IF EXISTS missing;
    COMMIT;`;
  const { stderr } = await sameAsPostgres(SHOP, async (url) => {
    const exit = await start('psql', ['--no-psqlrc', url], { input }).exit;
    // MiniSQL's hints are its own.
    return { ...exit, stderr: exit.stderr.replace(/^HINT: .*\n/gm, '') };
  });
  expect(stderr).toContain('violates unique constraint "customers_email_key"');
});

test('copies a file in and out', async () => {
  const url = await newDatabase('CREATE TABLE notes (id integer, note text)');
  const [source, copy] = ['source.csv', 'copy.csv'].map((name) => join(temporaryFolder(), name));
  const csv = 'id,note\n1,"a ""quoted"",\nnote"\n2,\n3,""\n';
  writeFileSync(source, csv);
  const output = await psql(
    url,
    `\\copy notes FROM '${source}' CSV HEADER\n\\copy notes TO '${copy}' CSV HEADER`,
  );
  expect(output).toBe('COPY 3\nCOPY 3\n');
  expect(readFileSync(copy, 'utf8')).toBe(csv);
});

test('cancels a statement on Ctrl-C', async () => {
  const url = await newDatabase();
  const endless = 'SELECT count(*) FROM generate_series(1, 100000) a, generate_series(1, 1000000) b';
  const { child, exit } = start('psql', [...QUIET, url, '-c', endless]);
  const running = `SELECT FROM pg_stat_activity WHERE state = 'active' AND query = '${endless}'`;
  await expect.poll(async () => (await runSql(url, running)).rowCount, { timeout: 30_000 }).toBe(1);
  child.kill('SIGINT');
  expect((await exit).stderr).toContain('canceling statement due to user request');
});

test('logs in with the right password only', async () => {
  const args = [...QUIET, await serverWith({ password: 'correct horse' }), '-Atc', 'SELECT current_user'];
  expect(await run('psql', args, { env: { PGPASSWORD: 'correct horse' } })).toBe('minisql\n');
  const { stderr } = await start('psql', args, { env: { PGPASSWORD: 'wrong' } }).exit;
  expect(stderr).toContain('password authentication failed for user "minisql"');
});

test('verifies the certificate of a server with TLS', async () => {
  const cwd = temporaryFolder();
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=127.0.0.1';
  await run('openssl', request.split(' '), { cwd });
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => readFileSync(join(cwd, name)));
  const url = await serverWith({ password: 'correct horse', tls: { cert, key } });
  const options = { cwd, env: { PGPASSWORD: 'correct horse' }, input: '\\conninfo' };
  const output = await run('psql', [...QUIET, `${url}?sslmode=verify-full&sslrootcert=cert.pem`], options);
  expect(output).toContain('SSL connection (protocol: TLSv1.3');
  const { stderr } = await start('psql', [...QUIET, `${url}?sslmode=disable`], options).exit;
  expect(stderr).toContain('only TLS connections');
});
