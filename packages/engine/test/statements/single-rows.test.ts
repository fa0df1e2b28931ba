import { open } from '@minisql/engine';
import { expect, test } from 'vitest';

async function accounts(count = 3) {
  const db = await open();
  await db.exec(`CREATE TABLE accounts (id integer PRIMARY KEY, balance integer CHECK (balance >= 0), note text);
    INSERT INTO accounts SELECT id, 10, 'new' FROM generate_series(1, ${count}) AS id`);
  return db;
}

const balanceOf = async (db, id) =>
  (await db.query('SELECT balance FROM accounts WHERE id = $1', [id])).rows[0]?.balance;

test('an update of one row that fails after its write changes nothing', async () => {
  const db = await accounts();
  const update = db.query('UPDATE accounts SET balance = 0, note = NULL WHERE id = 2 RETURNING 1 / balance');
  await expect(update).rejects.toMatchObject({ code: '22012' });
  expect((await db.query('SELECT * FROM accounts WHERE id = 2')).rows).toEqual([
    { id: 2, balance: 10, note: 'new' },
  ]);
});

test('an update of one row is not seen, by a reader or a fork, until it has committed', async () => {
  const db = await accounts();
  const reader = await db.connect();
  const update = db.query('UPDATE accounts SET balance = 7 WHERE id = 2 RETURNING pg_sleep(0.05)');
  const early = await db.fork();
  expect(await balanceOf(reader, 2)).toBe(10);
  await update;
  expect(await balanceOf(reader, 2)).toBe(7);
  await db.query('UPDATE accounts SET balance = 8 WHERE id = 2');
  const late = await db.fork();
  await db.query('UPDATE accounts SET balance = 9 WHERE id = 2');
  await late.query('UPDATE accounts SET balance = balance * 2 WHERE id = 2');
  expect(await Promise.all([early, late, db, await db.fork()].map((each) => balanceOf(each, 2)))).toEqual([
    10, 16, 9, 9,
  ]);
});

test('an update of one row leaves an open snapshot as it was', async () => {
  const db = await accounts();
  const reader = await db.connect();
  await reader.exec('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM accounts');
  await db.query('UPDATE accounts SET balance = 7 WHERE id = 2');
  expect(await balanceOf(reader, 2)).toBe(10);
});

test('many lookups by key stay right while rows are deleted, moved and given colliding keys', async () => {
  const db = await accounts(1000);
  const model = new Map(Array.from({ length: 1000 }, (_, index) => [index + 1, 10]));
  let state = 7;
  const below = (limit) => {
    state = (state * 48271) % 0x7fffffff;
    return state % limit;
  };
  for (let step = 0; step < 20_000; step++) {
    const id = below(1200) + 4096 * (below(4) - 1);
    expect(await balanceOf(db, id)).toBe(model.get(id));
    if (!model.has(id)) await db.query('INSERT INTO accounts VALUES ($1, $2)', [id, step]);
    else if (step % 2 === 0) await db.query('UPDATE accounts SET balance = $2 WHERE id = $1', [id, step]);
    else await db.query('DELETE FROM accounts WHERE id = $1', [id]);
    if (model.has(id) && step % 2 === 1) model.delete(id);
    else model.set(id, step);
  }
});
