import { DataTypes, Op, Sequelize, UniqueConstraintError } from 'sequelize';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabase, SHOP, sameAsPostgres, withoutNames } from './support/databases.js';

function connect(url: string): Sequelize {
  const sequelize = new Sequelize(url, { logging: false });
  onTestFinished(() => sequelize.close());
  return sequelize;
}

function withModels(sequelize: Sequelize): Sequelize {
  const author = sequelize.define(
    'author',
    { name: { type: DataTypes.STRING(40), allowNull: false, unique: true } },
    { paranoid: true },
  );
  const book = sequelize.define(
    'book',
    {
      id: { type: DataTypes.UUID, primaryKey: true, defaultValue: DataTypes.UUIDV4 },
      title: { type: DataTypes.TEXT, comment: 'As on the cover' },
      format: { type: DataTypes.ENUM('paper', 'audio'), defaultValue: 'paper' },
      price: { type: DataTypes.DECIMAL(6, 2), defaultValue: 10 },
      keywords: DataTypes.ARRAY(DataTypes.TEXT),
      details: DataTypes.JSONB,
    },
    {
      indexes: [
        { fields: ['title', { name: 'price', order: 'DESC' }] },
        { fields: ['details'], using: 'gin' },
      ],
    },
  );
  author.hasMany(book, { onDelete: 'CASCADE' });
  book.belongsToMany(sequelize.define('tag', { label: DataTypes.STRING }), { through: 'book_tags' });
  return sequelize;
}

test('synchronizes again and again, and ends with the schema that it makes on PostgreSQL', async () => {
  await sameAsPostgres('', async (url) => {
    const sequelize = withModels(connect(url));
    for (const options of [{}, {}, { force: true }]) await sequelize.sync(options);
    await sequelize.models.book.create({ title: 'Kept' });
    await sequelize.sync({ alter: true });
    expect(await sequelize.models.book.count()).toBe(1);
    const schema = sequelize.getQueryInterface();
    const names = (await schema.showAllTables()).sort();
    return Promise.all(
      names.map(async (name) => [await schema.describeTable(name), await schema.showIndex(name)]),
    );
  });
});

test('creates, reads, updates and deletes related rows', async () => {
  const sequelize = await withModels(connect(await newDatabase())).sync();
  const { author, book, tag } = sequelize.models;
  const include = [{ model: book, include: [tag] }];
  const notes = {
    title: 'Notes',
    keywords: ['engine'],
    details: { pages: 64 },
    tags: [{ label: 'science' }],
  };
  await sequelize.transaction((transaction) =>
    author.create({ name: 'Ada', books: [notes, { title: 'Letters' }] }, { include, transaction }),
  );
  await expect(author.create({ name: 'Ada' })).rejects.toSatisfy(
    (error) => error instanceof UniqueConstraintError && error.fields.name === 'Ada',
  );
  // This one runs in a temporary function that catches unique violations.
  expect((await author.findOrCreate({ where: { name: 'Bo' } }))[1]).toBe(true);
  await author.upsert({ name: 'Bo' });
  const where = { 'details.pages': { [Op.gt]: 50 }, keywords: { [Op.contains]: ['engine'] } };
  await (await book.findOne({ where }))?.increment('price');

  const found = await author.findAll({ include, order: ['name', [book, 'title', 'DESC']], limit: 10 });
  expect(found.map((each) => each.toJSON())).toMatchObject([
    {
      name: 'Ada',
      createdAt: expect.any(Date),
      books: [
        { ...notes, price: '11.00' },
        { title: 'Letters', format: 'paper' },
      ],
    },
    { name: 'Bo', books: [] },
  ]);
  await found[0].destroy();
  expect([await author.count(), await book.count()]).toEqual([1, 2]);
  await found[0].destroy({ force: true });
  expect(await book.count()).toBe(0);
});

test('sees the tables that it sees on PostgreSQL', async () => {
  // Sequelize cannot read an index with INCLUDE.
  await sameAsPostgres(`${SHOP}; DROP INDEX orders_recent`, async (url) => {
    const schema = connect(url).getQueryInterface();
    const seen: unknown[] = [];
    for (const name of ['customers', 'orders', 'Order Lines']) {
      const references = withoutNames(
        JSON.stringify(await schema.getForeignKeyReferencesForTable(name)),
        url,
      );
      seen.push(await schema.describeTable(name), await schema.showIndex(name), JSON.parse(references));
    }
    return seen;
  });
});
