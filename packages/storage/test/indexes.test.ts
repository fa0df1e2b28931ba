import { Store, verifyIndexes } from '@minisql/storage';
import { compareValues, Numeric } from '@minisql/types';
import { expect, test } from 'vitest';
import {
  ACCOUNTS,
  BY_ID,
  BY_OWNER,
  commit,
  drain,
  finish,
  scanIds,
  storeWithAccounts,
} from './support/fixtures.js';
import { fuzzRuns, Random } from './support/random.js';

/** Columns whose values often have the same code in an index. */
const COLUMNS = [
  { layout: 'int32', draw: (random) => random.below(40) - 20 },
  { layout: 'float64', draw: (random) => random.pick([-Infinity, -0, 0, 0.5, 7, Infinity, Number.NaN]) },
  {
    layout: 'float64',
    draw: (random) => random.pick([5, 2 ** 53 - 1, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 62n)]),
  },
  { layout: 'float64', scale: 1, draw: (random) => new Numeric(random.below(30), 1) },
  {
    layout: 'object',
    draw: (random) => new Numeric(random.pick([1, 10, 100, 10n ** 25n]), random.pick([0, 1, 2, 25])),
  },
  { layout: 'boolean', draw: (random) => random.oneIn(2) },
  {
    layout: 'text',
    draw: (random) =>
      random.pick([
        '',
        'é',
        'éa',
        '\uffff',
        '😀',
        'sixsix',
        'sixsixé',
        'twelve chars',
        'common prefix ',
        'a much longer common prefix',
      ]) + 'ab'.slice(random.below(3)),
  },
];

const drawValue = (random, column) => (random.oneIn(12) ? null : COLUMNS[column].draw(random));
const drawRow = (random) => COLUMNS.map((_, column) => drawValue(random, column));
const isSame = (left, right) =>
  left === null || right === null ? left === right : compareValues(left, right) === 0;

function drawIndex(random) {
  const keys = Array.from({ length: 1 + random.below(3) }, () => {
    const column = random.below(COLUMNS.length);
    const source = random.oneIn(4) ? (row) => row[column] : column;
    return { column, source, descending: random.oneIn(2), nullsFirst: random.oneIn(2) };
  });
  const predicate = random.oneIn(4) ? (row) => row[5] === true : undefined;
  return { method: random.oneIn(5) ? 'hash' : 'btree', keys, predicate };
}

function drawRange(random, { method, keys }) {
  const prefix = method === 'hash' ? keys : keys.slice(0, random.below(keys.length + 1));
  const next = keys[prefix.length];
  const bound = () =>
    next && random.oneIn(2) ? { value: drawValue(random, next.column), inclusive: random.oneIn(2) } : null;
  const equal = prefix.map(({ column }) => drawValue(random, column));
  return { equal, nullsMatch: random.oneIn(2), lower: bound(), upper: bound(), backward: random.oneIn(2) };
}

function expectedIds(table, snapshot, { keys, predicate }, { equal, nullsMatch, lower, upper, backward }) {
  const isWithin = (row, bound, side) => {
    if (bound === null) return true;
    const value = row[keys[equal.length].column];
    return (
      value !== null &&
      bound.value !== null &&
      side * compareValues(value, bound.value) >= (bound.inclusive ? 0 : 0.5)
    );
  };
  const matches = ({ row }) =>
    (predicate?.(row) ?? true) &&
    equal.every(
      (value, position) => (nullsMatch || value !== null) && isSame(value, row[keys[position].column]),
    ) &&
    isWithin(row, lower, 1) &&
    isWithin(row, upper, -1);
  const compare = ({ row: left }, { row: right }) => {
    const key = keys.find(({ column }) => !isSame(left[column], right[column]));
    if (key === undefined) return 0;
    const [first, second] = [left[key.column], right[key.column]];
    if (first === null || second === null) return (first === null) === key.nullsFirst ? -1 : 1;
    return compareValues(first, second) * (key.descending ? -1 : 1);
  };
  const rows = scanIds(table, snapshot).map((rowId) => ({ rowId, row: table.readRow(rowId) }));
  const rowIds = rows
    .filter(matches)
    .sort(compare)
    .map(({ rowId }) => rowId);
  return backward ? rowIds.reverse() : rowIds;
}

test('a cursor gives what a sorted scan gives, while rows change under it', () => {
  for (let seed = 0; seed < fuzzRuns(60); seed++) {
    const random = new Random(seed);
    const store = new Store();
    const definition = drawIndex(random);
    const churn = (count) =>
      commit(store, (snapshot) => {
        const table = store.table(1);
        const deleteOdds = random.pick([1, 3, 50]);
        for (const rowId of scanIds(table, snapshot))
          if (random.oneIn(deleteOdds)) table.delete(snapshot, rowId);
        for (let left = count; left > 0; left--) table.insert(snapshot, drawRow(random));
      });
    commit(store, (_, transaction) => transaction.createTable(1, COLUMNS));
    churn(random.below(600));
    commit(store, (_, transaction) => finish(transaction.createIndex(1, 2, definition)));
    for (let round = 0; round < 8; round++) {
      const reader = store.begin();
      const snapshot = reader.snapshot();
      const range = drawRange(random, definition);
      const expected = expectedIds(store.table(1), snapshot, definition, range);
      const cursor = store.table(1).index(2).cursor(snapshot, range);
      const early = Array.from({ length: random.below(expected.length) }, () => cursor.next());
      churn(random.below(400));
      expect([...early, ...drain(cursor)].join(), `seed ${seed}`).toBe(expected.join());
      reader.commit();
    }
    expect(verifyIndexes(store), `seed ${seed}`).toEqual([]);
  }
});

test('a tree of three levels grows and shrinks in any order, apart from its fork', () => {
  const { store, table, find } = storeWithAccounts(0);
  const ids = Array.from({ length: 40_000 }, (_, position) => (position * 7919) % 40_000);
  commit(store, (snapshot) => ids.map((id) => table.insert(snapshot, [id, `owner ${id}`, 0])));
  const fork = store.fork();
  for (const kept of [(id) => id % 9 === 0, (id) => id > 39_000, () => false]) {
    commit(store, (snapshot) => {
      for (const rowId of ids.filter((id) => !kept(id)).map((id) => find(snapshot, id))) {
        if (rowId >= 0) table.delete(snapshot, rowId);
      }
    });
    expect(verifyIndexes(store)).toEqual([]);
  }
  commit(store, (snapshot) => table.insert(snapshot, [1, 'alone', 0]));
  commit(store, (snapshot) =>
    expect(drain(table.index(BY_OWNER).cursor(snapshot, { equal: [] }))).toHaveLength(1),
  );
  expect([fork.table(ACCOUNTS).rowCount, verifyIndexes(fork)]).toEqual([40_000, []]);
});

test('a unique index is refused over repeated keys, but not over deleted rows or nulls', () => {
  const { store, table, find } = storeWithAccounts(11);
  const definition = { method: 'btree', keys: [{ source: 1 }], unique: true };
  commit(store, (snapshot, transaction) => {
    const create = (changes) => finish(transaction.createIndex(ACCOUNTS, 12, { ...definition, ...changes }));
    const duplicate = create({});
    expect(duplicate.index.keyOf(duplicate.rowId)).toEqual(['owner 0']);
    for (const id of [9, 10]) table.update(snapshot, find(snapshot, id), [id, null, 0]);
    expect(create({ nullsNotDistinct: true })).toMatchObject({ kind: 'duplicate' });
    expect(create({})).toBeNull();
    expect(table.insert(snapshot, [11, null, 0])).toBeTypeOf('number');
    expect(table.insert(snapshot, [12, 'owner 3', 0])).toMatchObject({ index: { id: 12 }, rowId: 3 });
    expect(find(transaction.snapshot(), 12)).toBe(-1);
  });
});

test('a deferrable index lets a duplicate in, and finds it later unless it was mended', () => {
  const { store, table } = storeWithAccounts(2);
  commit(store, (snapshot, transaction) => {
    finish(
      transaction.createIndex(ACCOUNTS, 12, {
        method: 'btree',
        keys: [{ source: 1 }],
        unique: true,
        deferrable: true,
      }),
    );
    const rowId = table.insert(snapshot, [2, 'owner 1', 0]);
    expect(table.index(12).recheck(transaction, rowId)).toMatchObject({ rowId: 1 });
    table.update(transaction.snapshot(), rowId, [2, 'owner 2', 0]);
    expect(table.index(12).recheck(transaction, rowId)).toBeNull();
  });
});

test('a key function that throws leaves the table as it was', () => {
  const { store, table, find } = storeWithAccounts(2);
  const source = (row) => row[1].length;
  commit(store, (snapshot, transaction) => {
    finish(transaction.createIndex(ACCOUNTS, 12, { method: 'btree', keys: [{ source }] }));
    expect(() => table.update(snapshot, 0, [7, null, 0])).toThrow(TypeError);
    expect([find(transaction.snapshot(), 0), find(transaction.snapshot(), 7)]).toEqual([0, -1]);
  });
  expect(verifyIndexes(store)).toEqual([]);
});

test('a numeric with more digits than a double holds does not find its neighbour', () => {
  commit(new Store(), (snapshot, transaction) => {
    const table = transaction.createTable(1, [{ layout: 'float64', scale: 1 }]);
    table.insert(snapshot, [new Numeric(10, 1)]);
    finish(transaction.createIndex(1, 2, { method: 'btree', keys: [{ source: 0 }] }));
    const find = (digits) => table.index(2).findUnique(transaction.snapshot(), new Numeric(digits, 20));
    expect([find(10n ** 20n), find(10n ** 20n + 1n)]).toEqual([0, -1]);
  });
});

test('an index is right though rows were written while it was being built', () => {
  const { store, table } = storeWithAccounts(40_000);
  const builder = store.begin();
  const task = builder.createIndex(ACCOUNTS, 12, { method: 'btree', keys: [{ source: 2 }] });
  expect(task.next().done).toBe(false);
  commit(store, (snapshot) => table.update(snapshot, 0, [0, 'late', 1]));
  finish(task);
  builder.commit();
  expect(verifyIndexes(store)).toEqual([]);
});

test('verification reports an index that disagrees with its table', () => {
  const { store, table } = storeWithAccounts(20);
  let sign = 1;
  table.attachIndex(12, { method: 'btree', keys: [{ source: 1 }], unique: true });
  table.attachIndex(13, { method: 'btree', keys: [{ source: (row) => sign * row[0] }] });
  commit(store, (snapshot) => table.index(13).findUnique(snapshot, 1));
  sign = -1;
  expect(verifyIndexes(store).map(({ index, problem }) => [index, problem])).toEqual([
    [12, 'a key is duplicated'],
    [13, 'a row cannot be found by its key'],
  ]);
  expect(table.index(BY_ID).keyOf(3)).toEqual([3]);
});
