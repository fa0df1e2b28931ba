import knex, { type Knex } from 'knex';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabase, SHOP, sameAsPostgres } from './support/databases.js';

const MIGRATIONS: Record<string, Knex.Migration> = {
  create: {
    up: (db) =>
      db.schema
        .createTable('authors', (table) => {
          table.increments();
          table.string('name', 20).notNullable().unique().comment('As on the cover');
          table.timestamps(true, true);
        })
        .createTable('books', (table) => {
          table.uuid('id', { primaryKey: true }).defaultTo(db.fn.uuid());
          table.integer('author_id').references('authors.id').onDelete('CASCADE').index();
          table.text('name');
          table.enu('format', ['paper', 'audio']).defaultTo('paper');
          table.enu('state', ['draft', 'out'], { useNative: true, enumName: 'book_state' });
          table.integer('price').checkPositive();
          table.jsonb('details');
        }),
    down: (db) => db.schema.dropTable('books').dropTable('authors').raw('DROP TYPE book_state'),
  },
  alter: {
    up: (db) =>
      db.schema.alterTable('books', (table) => {
        table.renameColumn('name', 'title');
        table.decimal('price', 6, 2).notNullable().defaultTo(10).alter();
      }),
    down: (db) => db.schema.alterTable('books', (table) => table.renameColumn('title', 'name')),
  },
};

const migrationSource: Knex.MigrationSource<string> = {
  getMigrations: async () => Object.keys(MIGRATIONS),
  getMigrationName: (name) => name,
  getMigration: async (name) => MIGRATIONS[name],
};

function connect(connection: string): Knex {
  const db = knex({ client: 'pg', connection, migrations: { migrationSource } });
  onTestFinished(() => db.destroy());
  return db;
}

test('migrates twice, and rolls back', async () => {
  const db = connect(await newDatabase());
  expect(await db.migrate.latest()).toEqual([1, ['create', 'alter']]);
  expect((await db.migrate.latest())[1]).toEqual([]);
  expect(await db.schema.hasColumn('books', 'title')).toBe(true);
  await db.migrate.rollback();
  expect(await db.schema.hasTable('books')).toBe(false);
});

test('creates, reads, updates and deletes related rows', async () => {
  const db = connect(await newDatabase());
  await db.migrate.latest();
  await db.transaction(async (tx) => {
    const [{ id }] = await tx('authors').insert([{ name: 'Ada' }, { name: 'Bo' }], ['id']);
    await tx('books').insert([
      { author_id: id, title: 'Notes', details: { pages: 64 } },
      { author_id: id, title: 'Letters', price: 2.5, state: 'out' },
    ]);
    await tx('authors').insert({ name: 'Ada' }).onConflict('name').merge({ updated_at: tx.fn.now() });
  });
  expect(await db('books').whereJsonPath('details', '$.pages', '>', 50).increment('price', 1)).toBe(1);
  const totals = db('authors')
    .leftJoin('books', 'authors.id', 'author_id')
    .select('name')
    .count({ books: 'books.id' })
    .sum({ price: 'price' })
    .groupBy('name')
    .orderBy('name');
  expect(await totals).toEqual([
    { name: 'Ada', books: '2', price: '13.50' },
    { name: 'Bo', books: '0', price: null },
  ]);
  expect(await db('authors').whereILike('name', 'a%').delete()).toBe(1);
  expect(await db('books')).toEqual([]);
});

test('sees the columns that it sees on PostgreSQL', async () => {
  await sameAsPostgres(SHOP, (url) => {
    const db = connect(url);
    return Promise.all(
      ['customers', 'orders', 'Order Lines', 'spending'].map((name) => db(name).columnInfo()),
    );
  });
});
