import {
  type Generated,
  Kysely,
  type Migration,
  Migrator,
  NO_MIGRATIONS,
  PostgresDialect,
  sql,
} from 'kysely';
import { jsonArrayFrom } from 'kysely/helpers/postgres';
import pg from 'pg';
import Cursor from 'pg-cursor';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabase, SHOP, sameAsPostgres } from './support/databases.js';

interface Tables {
  person: { id: Generated<number>; name: string };
  pet: { name: string; owner_id: number; species: 'cat' | 'dog' };
}

const MIGRATIONS: Record<string, Migration> = {
  '1-people': {
    up: (db) =>
      db.schema
        .createTable('person')
        .addColumn('id', 'integer', (column) => column.generatedAlwaysAsIdentity().primaryKey())
        .addColumn('name', 'varchar(40)', (column) => column.notNull().unique())
        .execute(),
    down: (db) => db.schema.dropTable('person').execute(),
  },
  '2-pets': {
    async up(db) {
      await db.schema.createType('species').asEnum(['cat', 'dog']).execute();
      await db.schema
        .createTable('pet')
        .addColumn('name', 'text', (column) => column.primaryKey())
        .addColumn('owner_id', 'integer', (column) => column.references('person.id').onDelete('cascade'))
        .addColumn('species', sql`species`, (column) => column.notNull())
        .execute();
    },
    async down(db) {
      await db.schema.dropTable('pet').execute();
      await db.schema.dropType('species').execute();
    },
  },
};

function connect(connectionString: string): Kysely<Tables> {
  const pool = new pg.Pool({ connectionString });
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool, cursor: Cursor }) });
  onTestFinished(() => db.destroy());
  return db;
}

const migratorOf = (db: Kysely<Tables>): Migrator =>
  new Migrator({ db, provider: { getMigrations: async () => MIGRATIONS } });

test('two migrators at once apply each migration once, and can undo them', async () => {
  const db = connect(await newDatabase());
  await migratorOf(db).migrateTo(NO_MIGRATIONS);
  const runs = await Promise.all([migratorOf(db).migrateToLatest(), migratorOf(db).migrateToLatest()]);
  expect(runs.map(({ error }) => error)).toEqual([undefined, undefined]);
  expect(runs.flatMap(({ results = [] }) => results.map(({ migrationName }) => migrationName))).toEqual([
    '1-people',
    '2-pets',
  ]);
  expect((await migratorOf(db).migrateTo(NO_MIGRATIONS)).error).toBeUndefined();
  expect(await db.introspection.getTables()).toEqual([]);
});

test('the introspector sees what it sees on PostgreSQL', async () => {
  const tables = await sameAsPostgres(SHOP, (url) => connect(url).introspection.getTables());
  expect(tables.map(({ name }) => name)).toContain('Order Lines');
});

test('writes, nests and streams rows', async () => {
  const db = connect(await newDatabase());
  await migratorOf(db).migrateToLatest();
  await db.transaction().execute(async (tx) => {
    const [{ id }] = await tx
      .insertInto('person')
      .values([{ name: 'Ada' }, { name: 'Bo' }])
      .returning('id')
      .execute();
    for (const species of ['cat', 'dog'] as const) {
      await tx
        .insertInto('pet')
        .values({ name: 'Rex', owner_id: id, species })
        .onConflict((conflict) => conflict.column('name').doUpdateSet({ species }))
        .execute();
    }
  });
  const owners = db
    .selectFrom('person')
    .select((eb) => [
      'name',
      jsonArrayFrom(eb.selectFrom('pet').select(['name', 'species']).whereRef('owner_id', '=', 'id')).as(
        'pets',
      ),
    ])
    .orderBy('name');
  const seen: unknown[] = [];
  for await (const owner of owners.stream(1)) seen.push(owner);
  expect(seen).toEqual([
    { name: 'Ada', pets: [{ name: 'Rex', species: 'dog' }] },
    { name: 'Bo', pets: [] },
  ]);
  expect(await db.deleteFrom('person').executeTakeFirst()).toEqual({ numDeletedRows: 2n });
});
