import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codeOf, firstValue, startServer, temporaryFolder } from './support/servers.js';

const NAMES = "SELECT string_agg(datname, ' ' ORDER BY datname) FROM pg_database";

test.each(['in memory', 'in files'])('databases %s are made, copied and dropped', async (place) => {
  const path = place === 'in files' ? join(temporaryFolder(), 'minisql.db') : undefined;
  const { database, connect, connectPg } = await startServer({}, path);
  await database.exec('CREATE TABLE t (id serial PRIMARY KEY); INSERT INTO t DEFAULT VALUES');
  await (await connectPg()).query('CREATE DATABASE copy TEMPLATE postgres');
  await database.query("CREATE DATABASE empty TEMPLATE template0 ENCODING 'UTF8'");
  expect(await firstValue(database, NAMES)).toBe('copy empty minisql');

  const copy = await connect({ database: 'copy' });
  expect(await firstValue(copy, 'INSERT INTO t DEFAULT VALUES RETURNING current_database() || id')).toBe(
    'copy2',
  );
  expect(await firstValue(database, 'SELECT count(*) FROM t')).toBe(1);
  const empty = await connectPg({ database: 'empty' });
  expect(await codeOf(empty.query('TABLE t'))).toBe('42P01');

  expect(await codeOf(copy.query('DROP DATABASE copy'))).toBe('55006');
  expect(await codeOf(copy.query('DROP DATABASE minisql'))).toBe('55006');
  await Promise.all([database.query('DROP DATABASE empty'), empty.end()]);
  await database.query('DROP DATABASE copy WITH (FORCE)');
  expect(await codeOf(copy.query('SELECT 1'))).toMatch(/57P01|08003/);
  expect([
    await codeOf(connect({ database: 'copy' })),
    await codeOf(connectPg({ database: 'copy' })),
  ]).toEqual(['3D000', '3D000']);
  expect(await firstValue(database, NAMES)).toBe('minisql');
});

test('a database that is in use is not dropped', async () => {
  const { database, connect } = await startServer();
  await database.query('CREATE DATABASE shop');
  const shop = await connect({ database: 'shop' });
  expect(await codeOf(database.query('DROP DATABASE shop'))).toBe('55006');
  expect(await firstValue(shop, 'SELECT current_database()')).toBe('shop');
});

test('statements about databases refuse what they cannot do', async () => {
  const { database } = await startServer();
  await database.query('CREATE DATABASE shop');
  const codes = {
    'CREATE DATABASE shop': '42P04',
    'CREATE DATABASE postgres': '42P04',
    'CREATE DATABASE a TEMPLATE nowhere': '3D000',
    'CREATE DATABASE a OWNER nobody': '42704',
    "CREATE DATABASE a ENCODING 'LATIN1'": '0A000',
    "CREATE DATABASE a LC_COLLATE 'de_DE'": '0A000',
    'CREATE DATABASE a COLOUR blue': '42601',
    'DROP DATABASE nowhere': '3D000',
    'DROP DATABASE IF EXISTS nowhere': 'no error',
    'ALTER DATABASE shop OWNER TO minisql': 'no error',
    'BEGIN; CREATE DATABASE a': '25001',
  };
  for (const [sql, code] of Object.entries(codes)) expect(await codeOf(database.exec(sql)), sql).toBe(code);
});

test('databases are files beside the first, whatever their names, and outlast a restart', async () => {
  const folder = temporaryFolder();
  const path = join(folder, 'first.db');
  const before = await startServer({}, path);
  await before.database.exec(
    `CREATE USER ann; CREATE DATABASE "../Up" TEMPLATE first; CREATE DATABASE gone; CREATE DATABASE lost`,
  );
  await (await before.connect({ database: '../Up' })).exec(
    'CREATE TABLE t AS SELECT 7 AS n; CREATE USER bob',
  );
  await before.database.query('DROP DATABASE gone');
  await before.stop();
  expect(readdirSync(folder).sort()).toEqual(['%2e%2e%2f%55p.db', 'first.db', 'lost.db']);
  expect(readFileSync(join(folder, '%2e%2e%2f%55p.db'), 'latin1')).not.toContain('user/');

  rmSync(join(folder, 'lost.db'));
  writeFileSync(join(folder, 'notes.db'), 'not ours');
  const { database, connect } = await startServer({}, path);
  expect(await firstValue(await connect({ database: '../Up' }), 'SELECT n FROM t')).toBe(7);
  expect(await firstValue(database, "SELECT string_agg(rolname, ' ' ORDER BY rolname) FROM pg_roles")).toBe(
    'ann bob minisql',
  );
  expect(await codeOf(connect({ database: 'lost' }))).toBe('58P01');
  expect([
    await codeOf(connect({ database: 'notes' })),
    await codeOf(database.query('CREATE DATABASE notes')),
  ]).toEqual(['3D000', '58P02']);
  expect(readFileSync(join(folder, 'notes.db'), 'utf8')).toBe('not ours');
  expect(await firstValue(await database.fork(), NAMES)).toBe('first');
});

test('of two transactions that create one user, the later to commit fails', async () => {
  const { database, connect } = await startServer();
  await database.query('CREATE DATABASE shop');
  const shop = await connect({ database: 'shop' });
  await shop.exec('BEGIN; CREATE USER ann SUPERUSER; CREATE TABLE t ()');
  await database.query('CREATE USER ann');
  expect(await codeOf(shop.query('COMMIT'))).toBe('40001');
  expect(
    await firstValue(
      shop,
      "SELECT rolsuper OR to_regclass('t') IS NOT NULL FROM pg_roles WHERE rolname = 'ann'",
    ),
  ).toBe(false);
});
