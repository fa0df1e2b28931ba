import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eq, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { migrate } from 'drizzle-orm/node-postgres/migrator';
import { expect, onTestFinished, test } from 'vitest';
import * as schema from './fixtures/drizzle-schema.js';
import { newDatabase, SHOP, sameAsPostgres } from './support/databases.js';
import { run, temporaryFolder } from './support/programs.js';

const { users, posts, likes } = schema;

const KIT = join(import.meta.dirname, 'node_modules/drizzle-kit/bin.cjs');
const SCHEMA = `--schema=${join(import.meta.dirname, 'fixtures/drizzle-schema.ts')}`;

/** drizzle-kit picks any of an index's operator classes, and MiniSQL lays out a view's query in its own way. */
const UNSETTLED_KEYS = ['opclass', 'definition'];

function drizzleKit(cwd: string, command: string, ...args: string[]): Promise<string> {
  return run(process.execPath, [KIT, command, '--dialect=postgresql', ...args], { cwd });
}

test('migrates twice, and runs relational queries', async () => {
  const folder = temporaryFolder();
  await drizzleKit(folder, 'generate', SCHEMA, '--out=migrations');
  const db = drizzle(await newDatabase(), { schema });
  onTestFinished(() => db.$client.end());
  const migrationsFolder = join(folder, 'migrations');
  await migrate(db, { migrationsFolder });
  await migrate(db, { migrationsFolder });

  await db.transaction(async (tx) => {
    const [ada, bo] = await tx
      .insert(users)
      .values([
        { email: 'ada', role: 'author', profile: { city: 'Delft' }, joinedAt: new Date(0) },
        { email: 'bo' },
      ])
      .returning();
    const [first] = await tx
      .insert(posts)
      .values([
        { authorId: ada.id, title: 'First', keywords: ['a', 'b c'], price: '1.5' },
        { authorId: ada.id, title: 'Second' },
      ])
      .returning();
    await tx.insert(likes).values({ userId: bo.id, postId: first.id });
    await expect(
      tx.transaction((inner) => inner.insert(users).values({ email: 'bo' })),
    ).rejects.toMatchObject({
      cause: { constraint: 'users_email_unique' },
    });
    await tx
      .update(posts)
      .set({ views: sql`${posts.views} + 1` })
      .where(eq(posts.id, first.id));
  });

  const authors = await db.query.users.findMany({
    columns: { email: true, profile: true, joinedAt: true },
    where: eq(users.role, 'author'),
    with: {
      posts: {
        columns: { title: true, keywords: true, views: true },
        orderBy: (post, { desc }) => desc(post.views),
        limit: 5,
        with: { likes: { columns: {}, with: { user: { columns: { email: true } } } } },
      },
    },
  });
  expect(authors).toEqual([
    {
      email: 'ada',
      profile: { city: 'Delft' },
      joinedAt: new Date(0),
      posts: [
        { title: 'First', keywords: ['a', 'b c'], views: 1, likes: [{ user: { email: 'bo' } }] },
        { title: 'Second', keywords: null, views: 0, likes: [] },
      ],
    },
  ]);
});

test('a second push finds no change', async () => {
  const args = [temporaryFolder(), 'push', SCHEMA, `--url=${await newDatabase()}`, '--verbose'] as const;
  expect(await drizzleKit(...args)).toContain('Changes applied');
  expect(await drizzleKit(...args)).toContain('No changes detected');
});

test('pull writes the schema that it writes for PostgreSQL', async () => {
  const { tables } = await sameAsPostgres(SHOP, async (url) => {
    const folder = temporaryFolder();
    await drizzleKit(folder, 'pull', `--url=${url}`, '--out=.');
    const snapshot = readFileSync(join(folder, 'meta/0000_snapshot.json'), 'utf8');
    const { tables, enums, sequences, views } = JSON.parse(snapshot, (key, value) =>
      UNSETTLED_KEYS.includes(key) ? undefined : value,
    );
    return { tables, enums, sequences, views };
  });
  expect(Object.keys(tables)).toContain('public.orders');
});
