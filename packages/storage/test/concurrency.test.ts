import { Locker, openStore, Store } from '@minisql/storage';
import { describe, expect, test } from 'vitest';
import {
  ACCOUNTS,
  BY_ID,
  commit,
  createAccounts,
  drain,
  drive,
  scan,
  storeWithAccounts,
} from './support/fixtures.js';
import { SimulatedDisk } from './support/simulated-disk.js';

const withCode = (code) => expect.objectContaining({ code });

/** For each held mode, an x under each requested mode that must wait. */
const conflictTable = (modes, waits) =>
  modes.map((held) => modes.map((wanted) => (waits(held, wanted) ? 'x' : '.')).join(''));

describe('row locks', () => {
  test("conflict as PostgreSQL's do", () => {
    const table = conflictTable(['keyShare', 'share', 'noKeyUpdate', 'update'], (held, wanted) => {
      const { store, table } = storeWithAccounts(1);
      table.lockRow(store.begin().snapshot(), 0, held);
      return table.lockRow(store.begin().snapshot(), 0, wanted) !== null;
    });
    expect(table).toEqual(['...x', '..xx', '.xxx', 'xxxx']);
  });

  test.for(['before', 'during', 'after'])(
    'a key share taken %s an update of other columns survives it',
    (when) => {
      const { store, table } = storeWithAccounts(1);
      const [child, parent, deleter] = [store.begin(), store.begin(), store.begin()];
      const early = child.snapshot();
      const lockAt = (moment) => moment === when && expect(table.lockRow(early, 0, 'keyShare')).toBeNull();
      lockAt('before');
      const newer = table.update(parent.snapshot(), 0, [0, 'renamed', 1]);
      lockAt('during');
      parent.commit();
      lockAt('after');
      expect(table.delete(deleter.snapshot(), newer).holder).toBe(child);
      expect(table.update(deleter.snapshot(), newer, [5, 'rekeyed', 1]).holder).toBe(child);
      child.commit();
      expect(table.delete(deleter.snapshot(), newer)).toBeNull();
    },
  );

  test('say what became of a row', () => {
    const { store, table } = storeWithAccounts(2);
    const late = store.begin().snapshot();
    const writer = store.begin();
    const snapshot = writer.snapshot();
    const rowId = table.update(snapshot, 0, [0, 'new', 0]);
    table.delete(writer.snapshot(), 1);
    expect(table.delete(snapshot, 0)).toEqual({ kind: 'selfChanged', sameCommand: true, rowId });
    expect(table.delete(snapshot, 1)).toEqual({ kind: 'selfChanged', sameCommand: false, rowId: -1 });
    expect(table.delete(late, 0).holder).toBe(writer);
    writer.commit();
    expect([table.delete(late, 0), table.delete(late, 1)]).toEqual([
      { kind: 'updated', rowId },
      { kind: 'deleted' },
    ]);
  });

  test('rolling back to a savepoint releases later locks and wakes their waiters', async () => {
    const { store, table } = storeWithAccounts(2);
    const [holder, waiter] = [store.begin(), store.begin()];
    table.lockRow(holder.snapshot(), 0, 'update');
    const savepoint = holder.savepoint();
    table.lockRow(holder.snapshot(), 1, 'update');
    const waiting = drive(waiter.waitFor(holder));
    holder.rollbackTo(savepoint);
    await waiting;
    expect([0, 1].map((rowId) => table.delete(waiter.snapshot(), rowId)?.kind)).toEqual(['busy', undefined]);
  });
});

describe('named locks', () => {
  test("conflict as PostgreSQL's do", () => {
    const modes = [
      'access share',
      'row share',
      'row exclusive',
      'share update exclusive',
      'share',
      'share row exclusive',
      'exclusive',
      'access exclusive',
    ];
    const table = conflictTable(modes, (held, wanted) => {
      const store = new Store();
      return store.begin().tryLock(1, held) && !store.begin().tryLock(1, wanted);
    });
    expect(table).toEqual([
      '.......x',
      '......xx',
      '....xxxx',
      '...xxxxx',
      '..xx.xxx',
      '..xxxxxx',
      '.xxxxxxx',
      'xxxxxxxx',
    ]);
  });

  test('newcomers queue behind a waiter, holders do not, and a cancelled waiter makes way', async () => {
    const store = new Store();
    const [holder, waiter, newcomer] = [store.begin(), store.begin(), store.begin()];
    holder.tryLock('t', 'access share');
    const wait = waiter.lock('t', 'access exclusive');
    wait.next();
    expect([newcomer.tryLock('t', 'access share'), holder.tryLock('t', 'row exclusive')]).toEqual([
      false,
      true,
    ]);
    const queued = drive(newcomer.lock('t', 'access share'));
    expect(() => wait.throw(new Error('cancelled'))).toThrow('cancelled');
    await queued;
    holder.commit();
    newcomer.commit();
    expect(store.locks.list()).toEqual([]);
  });

  test('session locks stack and outlive transactions', () => {
    const store = new Store();
    const session = new Locker();
    store.locks.tryLockSession(session, 'job', 'exclusive');
    store.locks.tryLockSession(session, 'job', 'exclusive');
    const own = store.begin('readCommitted', session);
    expect(own.tryLock('job', 'exclusive')).toBe(true);
    own.commit();
    expect(store.locks.unlockSession(session, 'job', 'exclusive')).toBe(true);
    expect(store.begin().tryLock('job', 'share')).toBe(false);
    store.locks.unlockAllOfSession(session);
    expect(store.locks.unlockSession(session, 'job', 'exclusive')).toBe(false);
    expect(store.begin().tryLock('job', 'share')).toBe(true);
  });

  test('a cycle through a row and a named lock is a deadlock', async () => {
    const store = new Store();
    const [first, second] = [store.begin(), store.begin()];
    second.tryLock(1, 'exclusive');
    const waiting = drive(first.lock(1, 'share'));
    await expect(drive(second.waitFor(first))).rejects.toEqual(withCode('40P01'));
    second.rollback();
    await waiting;
  });

  test('a cycle that only a queue makes is resolved without a victim', async () => {
    const store = new Store();
    const [holder, waiter, newcomer] = [store.begin(), store.begin(), store.begin()];
    holder.tryLock(1, 'share');
    const waits = [drive(waiter.lock(1, 'exclusive')).then(() => waiter.commit())];
    waits.push(drive(newcomer.lock(1, 'share')).then(() => newcomer.commit()));
    waits.push(drive(holder.waitFor(newcomer)).then(() => holder.commit()));
    await Promise.all(waits);
    expect(store.locks.list()).toEqual([]);
  });
});

describe('SERIALIZABLE', () => {
  const range = (low, high) => ({
    equal: [],
    lower: { value: low, inclusive: true },
    upper: { value: high, inclusive: false },
  });

  /** Each side reads, then inserts a row of its own. */
  function race(store, read) {
    const table = store.table(ACCOUNTS);
    return [100, 200].map((id) => {
      const transaction = store.begin('serializable');
      const snapshot = transaction.snapshot();
      read(table, snapshot, id);
      table.insert(snapshot, [id, '', 0]);
      return transaction;
    });
  }

  test.for([
    ['a scan', (table, snapshot) => scan(table, snapshot)],
    ['a missing key', (table, snapshot, id) => table.index(BY_ID).findUnique(snapshot, 300 - id)],
    ['an empty range', (table, snapshot) => drain(table.index(BY_ID).cursor(snapshot, range(50, 250)))],
  ])('refuses write skew through %s', ([, read]) => {
    const { store, table } = storeWithAccounts(0);
    const [first, second] = race(store, read);
    first.commit();
    expect(() => second.commit()).toThrow(withCode('40001'));
    expect([second.state, table.rowCount]).toEqual(['ended', 1]);
  });

  test('lets transactions on different keys commit', () => {
    const { store, table } = storeWithAccounts(3);
    const sides = race(store, (table, snapshot, id) =>
      drain(table.index(BY_ID).cursor(snapshot, range(id, id + 100))),
    );
    for (const side of sides) side.commit();
    expect(table.rowCount).toBe(5);
  });

  test('counts a commit that is still being synced', async () => {
    const store = await openStore('db', { disk: new SimulatedDisk() });
    await commit(store, (_, transaction) => createAccounts(transaction, 0));
    const [first, second] = race(store, (table, snapshot, id) =>
      table.index(BY_ID).findUnique(snapshot, 300 - id),
    );
    const syncing = first.commit();
    expect(() => second.commit()).toThrow(withCode('40001'));
    await syncing;
  });
});
