import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { open, verify } from '@minisql/engine';
import { engineOf } from '@minisql/engine/internal';
import { expect, test } from 'vitest';
import { temporaryPath } from '../support/temporary-path.js';

const SCHEMA = `
  CREATE DOMAIN percent AS int CHECK (VALUE <= 100);
  CREATE TABLE teams (id int PRIMARY KEY, size int NOT NULL CHECK (size > 0), share percent);
  CREATE TABLE players (team int REFERENCES teams);
  INSERT INTO teams VALUES (1, 11, 50);
  INSERT INTO players VALUES (1), (NULL);
  ALTER TABLE players ADD CHECK (team > 1) NOT VALID`;

/** A closed database, with a row that was put into storage behind the back of SQL. */
async function databaseWith(tableName?: string, row?: unknown[]): Promise<string> {
  const path = temporaryPath();
  const database = await open(path);
  await database.exec(SCHEMA);
  const { catalog, store } = engineOf(database);
  const table = catalog.all('table').find(({ name }) => name === tableName);
  if (table) {
    const transaction = store.begin();
    for (const { oid } of catalog.indexesOf(table)) transaction.dropIndex(table.storageId, oid);
    store.table(table.storageId).insert(transaction.snapshot(), row);
    await transaction.commit();
  }
  await database.close();
  return path;
}

test('a sound database has no problems, and is left as it was', async () => {
  const path = await databaseWith();
  const bytes = readFileSync(path);
  expect(await verify(path)).toEqual({ problems: [] });
  expect(readFileSync(path)).toEqual(bytes);
  expect(readdirSync(dirname(path))).toEqual(['app.db']);
});

test.for([
  ['teams', [1, 5, 0], 'index "teams_pkey": a key is duplicated'],
  ['teams', [2, null, 0], 'column "size" of relation "teams" contains null values'],
  ['teams', [2, 0, 0], 'check constraint "teams_size_check" of relation "teams" is violated by some row'],
  ['teams', [2, 5, 101], 'column "share" of table "teams" contains values that violate'],
  ['players', [7], 'Key (team)=(7) is not present in table "teams"'],
])('a row of %s with %j is reported', async ([table, row, problem]) => {
  const { problems } = await verify(await databaseWith(table, row));
  expect(problems).toEqual([expect.stringContaining(problem)]);
});

test('a flipped bit is reported with the file and the offset', async () => {
  const path = await databaseWith();
  const bytes = readFileSync(path);
  bytes[200] ^= 1;
  writeFileSync(path, bytes);
  expect((await verify(path)).problems).toEqual([expect.stringMatching(/app\.db" is damaged at offset 36/)]);
});

test('a file that is missing or in use cannot be judged', async () => {
  const path = temporaryPath();
  const elsewhere = join(dirname(path), 'folder');
  await expect(verify(join(elsewhere, 'app.db'))).rejects.toMatchObject({ code: '58P01' });
  expect(existsSync(elsewhere)).toBe(false);
  const database = await open(path);
  await expect(verify(path)).rejects.toMatchObject({ code: '55006' });
  await database.close();
});
