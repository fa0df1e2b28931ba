import { open } from '@minisql/engine';
import { expect, test } from 'vitest';
import { temporaryPath } from '../support/temporary-path.js';

const TEXT_TO_TEXT = { parameters: ['text'], returns: 'text' };

async function evaluate(db, expression: string): Promise<unknown> {
  return (await db.query(`SELECT ${expression} AS value`)).rows[0].value;
}

test('arguments and results are the values that queries take and give', async () => {
  const db = await open();
  const signature = {
    parameters: ['integer[]', 'jsonb', 'timestamptz', 'numeric', 'text'],
    returns: 'jsonb',
  };
  db.defineFunction('gather', signature, (list, json, time: Date, exact, none) => ({
    list,
    json,
    year: time.getUTCFullYear(),
    exact,
    none,
  }));
  expect(await evaluate(db, `gather('{1,2}', '{"a": true}', '2020-06-01', 1.50, NULL)`)).toEqual({
    list: [1, 2],
    json: { a: true },
    year: 2020,
    exact: '1.50',
    none: null,
  });
});

test('a strict function is not called for null, and undefined is null', async () => {
  const db = await open();
  db.defineFunction('shout', { ...TEXT_TO_TEXT, strict: true }, (text: string) => text.toUpperCase());
  db.defineFunction('silent', { returns: 'integer' }, () => {});
  expect(await evaluate(db, "ARRAY[shout('a'), shout(NULL), silent()::text]")).toEqual(['A', null, null]);
});

test('a function may wait, and the wait can be cancelled', async () => {
  const db = await open();
  const other = await db.connect();
  db.defineFunction('asked', { returns: 'integer' }, () => evaluate(other, '6 * 7'));
  db.defineFunction('stuck', { returns: 'void' }, () => new Promise(() => {}));
  expect(await evaluate(db, 'asked()')).toBe(42);
  await expect(db.query('SELECT stuck()', [], { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({
    code: '57014',
  });
});

test('what a function throws fails the statement, and PL/pgSQL can catch it', async () => {
  const db = await open();
  const cause = new RangeError('out of stock');
  db.defineFunction('throwing', { returns: 'text' }, () => {
    throw cause;
  });
  db.defineFunction('rejecting', { returns: 'text' }, () => Promise.reject(cause));
  db.defineFunction('mistyped', { returns: 'integer' }, () => 'many');
  for (const call of ['throwing()', 'rejecting()']) {
    await expect(evaluate(db, call)).rejects.toMatchObject({ code: '38000', message: 'out of stock', cause });
  }
  await expect(evaluate(db, 'mistyped()')).rejects.toMatchObject({ code: '22P02' });
  const caught = db.query(
    "DO $$ BEGIN PERFORM throwing(); EXCEPTION WHEN external_routine_exception THEN RAISE 'got %', SQLERRM; END $$",
  );
  await expect(caught).rejects.toMatchObject({ message: 'got out of stock' });
});

test('a fork keeps the functions, and its own are not seen elsewhere', async () => {
  const template = await open();
  template.defineFunction('who', { returns: 'text' }, () => 'template');
  const [ann, bob] = [await template.fork(), await template.fork()];
  expect(await evaluate(ann, 'who()')).toBe('template');
  ann.defineFunction('who', { returns: 'text' }, () => 'ann');
  const connections = [ann, await ann.connect(), bob, template];
  expect(await Promise.all(connections.map((each) => evaluate(each, 'who()')))).toEqual([
    'ann',
    'ann',
    'template',
    'template',
  ]);
});

test('a function hides the built-in one of its name and types, in defaults too', async () => {
  const db = await open();
  await db.exec('CREATE TABLE t (id uuid DEFAULT gen_random_uuid())');
  const insert = 'INSERT INTO t DEFAULT VALUES RETURNING id';
  await db.query(insert);
  const id = '00000000-0000-0000-0000-000000000001';
  db.defineFunction('gen_random_uuid', { returns: 'uuid' }, () => id);
  expect((await db.query(insert)).rows).toEqual([{ id }]);
});

test('a view that calls one works after a restart, once it is defined again', async () => {
  const path = temporaryPath();
  const reverse = (text: string) => [...text].reverse().join('');
  const first = await open(path);
  first.defineFunction('mirror', TEXT_TO_TEXT, reverse);
  await first.exec("CREATE VIEW mirrored AS SELECT mirror('abc')");
  await first.close();
  const db = await open(path);
  await expect(db.query('TABLE mirrored')).rejects.toMatchObject({ code: '42883' });
  db.defineFunction('mirror', TEXT_TO_TEXT, reverse);
  expect((await db.query('TABLE mirrored')).rows).toEqual([{ mirror: 'cba' }]);
  await db.close();
});

test.each([
  ['Mixed Case', TEXT_TO_TEXT, '22023'],
  ['f', undefined, '22023'],
  ['f', { parameters: 'text', returns: 'text' }, '22023'],
  ['f', { returns: 'txet' }, '42704'],
  ['f', { returns: 'varchar(3)' }, '0A000'],
  ['f', { returns: 'trigger' }, '0A000'],
])('refuses %s with %j', async (name, signature, code) => {
  const db = await open();
  expect(() => db.defineFunction(name, signature, () => null)).toThrow(expect.objectContaining({ code }));
});
