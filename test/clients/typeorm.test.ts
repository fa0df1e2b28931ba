import { ArrayContains, DataSource, EntitySchema, type EntitySchemaColumnOptions, ILike } from 'typeorm';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabase, SHOP, sameAsPostgres, withoutNames } from './support/databases.js';

type Author = { id: string; name: string; createdAt: Date; deletedAt: Date | null; books: Book[] };
type Book = {
  id: number;
  title: string;
  format: string;
  price: string;
  keywords: string[];
  details: object;
  author: Author;
  shelves: Shelf[];
};
type Shelf = { id: number; label: string };

const authors = new EntitySchema<Author>({
  name: 'author',
  columns: {
    id: { type: 'uuid', primary: true, generated: 'uuid' },
    name: { type: 'varchar', length: 40, unique: true, comment: 'As on the cover' },
    createdAt: { type: 'timestamptz', createDate: true },
    deletedAt: { type: 'timestamp', precision: 3, nullable: true, deleteDate: true },
  },
  relations: { books: { type: 'one-to-many', target: 'book', inverseSide: 'author', cascade: true } },
});

const shelves = new EntitySchema<Shelf>({
  name: 'shelf',
  columns: { id: { type: 'integer', primary: true, generated: true }, label: { type: 'citext' } },
});

function booksWith(changes: Record<string, EntitySchemaColumnOptions> = {}): EntitySchema<Book> {
  return new EntitySchema<Book>({
    name: 'book',
    columns: {
      id: { type: 'integer', primary: true, generated: true },
      title: { type: 'text' },
      format: { type: 'enum', enum: ['paper', 'audio'], default: 'paper' },
      price: { type: 'numeric', precision: 6, scale: 2, default: 10 },
      keywords: { type: 'text', array: true, default: [] },
      details: { type: 'jsonb', default: { pages: 0 } },
      ...changes,
    },
    indices: [{ columns: ['title', 'format'], unique: true, where: 'price > 0' }],
    checks: [{ expression: 'price >= 0' }],
    relations: {
      author: { type: 'many-to-one', target: 'author', inverseSide: 'books', onDelete: 'CASCADE' },
      shelves: { type: 'many-to-many', target: 'shelf', joinTable: true, cascade: true },
    },
  });
}

async function synchronized(url: string, entities: EntitySchema[]): Promise<DataSource> {
  const source = await new DataSource({ type: 'postgres', url, entities, synchronize: true }).initialize();
  onTestFinished(() => source.destroy());
  return source;
}

async function pendingChanges(source: DataSource): Promise<string[]> {
  const { upQueries } = await source.driver.createSchemaBuilder().log();
  return upQueries.map(({ query }) => query);
}

test('a second synchronization finds no change, also after the entities have changed', async () => {
  const url = await newDatabase();
  const first = await synchronized(url, [authors, shelves, booksWith()]);
  expect(await pendingChanges(first)).toEqual([]);
  await first.getRepository('book').insert({ title: 'Notes', format: 'audio' });

  const changed = booksWith({
    format: { type: 'enum', enum: ['paper', 'audio', 'screen'], default: 'audio' },
    isbn: { type: 'char', length: 13, nullable: true, unique: true },
  });
  const second = await synchronized(url, [authors, shelves, changed]);
  expect(await pendingChanges(second)).toEqual([]);
  expect(await second.getRepository('book').find()).toMatchObject([{ format: 'audio', isbn: null }]);

  await second.dropDatabase();
  expect(await second.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
});

test('creates, reads, updates and deletes related rows', async () => {
  const books = booksWith();
  const { manager } = await synchronized(await newDatabase(), [authors, shelves, books]);
  const ada = await manager.save(authors, {
    name: 'Ada',
    books: [{ title: 'Notes', keywords: ['engine'], shelves: [{ label: 'Science' }] }, { title: 'Letters' }],
  });
  await manager.transaction('REPEATABLE READ', async (tx) => {
    const where = { keywords: ArrayContains(['engine']) };
    const { id } = await tx.findOneOrFail(books, { where, lock: { mode: 'pessimistic_write' } });
    await tx.increment(books, { id }, 'price', 2);
  });
  const page = await manager.findAndCount(authors, {
    where: { name: ILike('a%') },
    relations: { books: { shelves: true } },
    order: { books: { title: 'DESC' } },
    take: 10,
  });
  const expected = [
    { title: 'Notes', price: '12.00', details: { pages: 0 }, shelves: [{ label: 'Science' }] },
    { title: 'Letters', format: 'paper', shelves: [] },
  ];
  expect(page).toMatchObject([[{ name: 'Ada', createdAt: expect.any(Date), books: expected }], 1]);

  await manager.softDelete(authors, ada.id);
  expect(await manager.count(authors)).toBe(0);
  await manager.delete(authors, ada.id);
  expect(await manager.count(books)).toBe(0);
});

test('sees the tables that it sees on PostgreSQL', async () => {
  // TypeORM looks up the expressions of generated columns in a table of its own.
  const metadata =
    'CREATE TABLE typeorm_metadata (type text, database text, schema text, "table" text, name text, value text)';
  await sameAsPostgres(`${SHOP}; ${metadata}`, async (url) => {
    const runner = (await synchronized(url, [])).createQueryRunner();
    const seen: unknown[] = [];
    for (const name of ['customers', 'orders', 'Order Lines', 'audit.changes']) {
      const table = JSON.parse(withoutNames(JSON.stringify(await runner.getTable(name)), url));
      // Its queries ask for no order.
      for (const list of [table.columns, table.indices, table.foreignKeys, table.uniques, table.checks] as {
        name: string;
      }[][]) {
        list.sort((a, b) => a.name.localeCompare(b.name));
      }
      for (const { columnNames } of [...table.indices, ...table.uniques]) columnNames.sort();
      seen.push(table);
    }
    await runner.release();
    return seen;
  });
});
