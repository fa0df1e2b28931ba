import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { CHUNK_SIZE, NO_FLAGS, Store, verifyIndexes } from '@minisql/storage';
import { Jsonb, SqlArray } from '@minisql/types';
import { expect, test } from 'vitest';
import { EVERY_LAYOUT, ROWS_OF_EVERY_VALUE } from './support/every-value.js';
import {
  ACCOUNTS,
  BY_ID,
  commit,
  committedRows,
  finish,
  scan,
  scanIds,
  storeWithAccounts,
} from './support/fixtures.js';

test('every kind of value is read back as it was written', () => {
  const store = new Store();
  commit(store, (snapshot, transaction) => {
    const table = transaction.createTable(1, EVERY_LAYOUT);
    for (const row of ROWS_OF_EVERY_VALUE) table.insert(snapshot, row);
  });
  expect(committedRows(store, 1)).toEqual(ROWS_OF_EVERY_VALUE);
  const [chunk] = store.table(1).chunks;
  expect([chunk.min[1], chunk.max[1], chunk.min[3], chunk.max[4]]).toEqual([
    -32768,
    -32759,
    -Infinity,
    Infinity,
  ]);
});

test('stored values do not keep alive the text that they were cut from', () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const heapSize = () => {
    collectGarbage();
    return process.memoryUsage().heapUsed;
  };
  const store = new Store();
  const before = heapSize();
  commit(store, (snapshot, transaction) => {
    const cut = 'script '.repeat(5_000_000).slice(7, 40);
    const table = transaction.createTable(1, [
      { layout: 'text' },
      { layout: 'object' },
      { layout: 'object' },
    ]);
    table.insert(snapshot, [cut, SqlArray.of([cut]), new Jsonb(new Map([[cut, [cut]]]))]);
  });
  expect(heapSize() - before).toBeLessThan(5_000_000);
  expect(committedRows(store, 1)).toHaveLength(1);
});

test('a command sees earlier commands, but neither itself nor later ones', () => {
  const { store, table } = storeWithAccounts(0);
  const transaction = store.begin();
  const snapshots = [1, 2, 3].map((id) => {
    const snapshot = transaction.snapshot();
    table.insert(snapshot, [id, '', 0]);
    return snapshot;
  });
  expect(snapshots.map((snapshot) => scan(table, snapshot).length)).toEqual([0, 1, 2]);
});

test('what a paused scan holds stays right while vacant slots are filled', () => {
  const { store, table, find } = storeWithAccounts(1000);
  commit(store, (snapshot) => {
    for (let id = 0; id < 900; id++) table.delete(snapshot, find(snapshot, id));
  });
  commit(store, () => {});
  const [chunk] = table.chunks;
  const { count, values } = chunk;
  const hidden = table.hiddenRows(chunk, store.begin().snapshot());
  commit(store, (snapshot) => {
    for (let id = 900; id < 1000; id++) table.delete(snapshot, find(snapshot, id));
    for (let id = 1000; id < 9000; id++) table.insert(snapshot, [id, 'new', 0]);
  });
  expect(table.readValue(0, 1)).toBe('new');
  const ids = [...values[0].slice(0, count)].filter((_, slot) => !hidden[slot]);
  expect(ids).toEqual(Array.from({ length: 100 }, (_, offset) => 900 + offset));
});

test('updates reuse slots and index entries, and leave no stamps', () => {
  const { store, table, find } = storeWithAccounts(1000);
  for (let round = 0; round < 50_000; round++) {
    const id = (round * 7) % 1000;
    commit(store, (snapshot) =>
      table.update(snapshot, find(snapshot, id), [id, `owner ${round % 50}`, round]),
    );
  }
  expect(table.chunks.map(({ created, deleted }) => [created, deleted])).toEqual([[null, null]]);
  expect(table.chunks[0].count - table.chunks[0].vacantCount).toBe(1000);
  expect(verifyIndexes(store)).toEqual([]);
});

test('a large commit is tidied while the store is idle', async () => {
  const { store, table } = storeWithAccounts(3 * CHUNK_SIZE);
  expect(table.hiddenRows(table.chunks[0], store.begin().snapshot())).toBe(NO_FLAGS);
  const other = storeWithAccounts(3 * CHUNK_SIZE);
  commit(other.store, (snapshot) => {
    for (const rowId of scanIds(other.table, snapshot)) other.table.delete(snapshot, rowId);
  });
  await expect.poll(() => other.table.chunks.map(({ count }) => count)).toEqual([0, 0, 0]);
});

test('a dropped table is readable until the last older snapshot goes', () => {
  const { store } = storeWithAccounts(3);
  const reader = store.begin();
  const snapshot = reader.snapshot();
  commit(store, (_, transaction) => transaction.dropTable(ACCOUNTS));
  expect(scan(store.table(ACCOUNTS), snapshot)).toHaveLength(3);
  expect(store.fork().findTable(ACCOUNTS)).toBeUndefined();
  reader.commit();
  expect(store.findTable(ACCOUNTS)).toBeUndefined();
});

test('a savepoint undoes schema changes', () => {
  const { store, table } = storeWithAccounts(3);
  commit(store, (snapshot, transaction) => {
    const savepoint = transaction.savepoint();
    transaction.dropIndex(ACCOUNTS, BY_ID);
    expect(table.insert(snapshot, [1, 'twin', 0])).toBeTypeOf('number');
    transaction.createTable(2, []);
    transaction.setRecord('lost', 'text');
    transaction.rollbackTo(savepoint);
    expect(table.insert(snapshot, [1, 'twin', 0])).toMatchObject({
      kind: 'duplicate',
      rowId: 1,
      holder: null,
    });
  });
  expect([store.findTable(2), store.records.size, table.rowCount]).toEqual([undefined, 0, 3]);
});

test('statistics follow the data', () => {
  const { store, table } = storeWithAccounts(20_000);
  expect(table.statistics(0)).toEqual({ distinctValues: 20_000, nullShare: 0, min: 0, max: 19_999 });
  expect(table.statistics(1)).toEqual({ distinctValues: 10, nullShare: 0, min: 'owner 0', max: 'owner 9' });
  commit(store, (snapshot) => {
    for (let id = 20_000; id < 40_000; id++) table.insert(snapshot, [id, null, 0]);
  });
  expect(table.statistics(1).nullShare).toBeCloseTo(0.5, 1);
});

test('a fork copies only what it writes, and leaves out what is temporary or uncommitted', () => {
  const { store, table } = storeWithAccounts(2 * CHUNK_SIZE + 100);
  commit(store, (_, transaction) => transaction.createTable(2, [], { temporary: true }));
  const pending = store.begin();
  pending.setRecord('pending', 'text');
  finish(pending.createIndex(ACCOUNTS, 12, { method: 'hash', keys: [{ source: 2 }] }));
  const fork = store.fork();
  const copy = fork.table(ACCOUNTS);
  commit(fork, (snapshot) => copy.update(snapshot, 5, [5, 'forked', 0]));
  expect(table.chunks.map((chunk, index) => chunk.values === copy.chunks[index].values)).toEqual([
    true,
    true,
    true,
  ]);
  expect([fork.findTable(2), fork.records.size]).toEqual([undefined, 0]);
  expect(() => copy.index(12)).toThrow();
  expect(table.readRow(5)).toEqual([5, 'owner 5', 100]);
});

test('sequences count, run out, cycle, and go their own way in a fork', () => {
  const store = new Store();
  const rule = { increment: 2, min: 1, max: 5, cycle: false };
  const take = (from, count, changes = {}) => {
    const transaction = from.begin();
    const values = Array.from({ length: count }, () =>
      transaction.nextInSequence(7, { ...rule, ...changes }),
    );
    transaction.rollback();
    return values;
  };
  commit(store, (_, transaction) => transaction.createSequence(7, 1));
  expect(take(store, 1)).toEqual([1]);
  const fork = store.fork();
  expect(take(store, 3)).toEqual([3, 5, null]);
  expect(take(fork, 3, { cycle: true })).toEqual([3, 5, 1]);
  expect(take(store, 1, { increment: 2n ** 60n, max: 2n ** 62n })).toEqual([2n ** 60n + 5n]);
});
