import { CHUNK_SHIFT, Store } from '@minisql/storage';

export const ACCOUNTS = 1;
export const BY_ID = 10;
export const BY_OWNER = 11;

/** id, owner, balance */
export const ACCOUNT_COLUMNS = [{ layout: 'int32' }, { layout: 'text' }, { layout: 'float64' }];
export const ACCOUNT_INDEXES = new Map([
  [BY_ID, { method: 'btree', keys: [{ source: 0 }], unique: true }],
  [BY_OWNER, { method: 'btree', keys: [{ source: 1 }] }],
]);

/** Runs a task that has nothing to wait for. */
export function finish(task) {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    if (step.value !== undefined) throw new Error('the task had to wait');
  }
}

export async function drive(task) {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    await step.value;
  }
}

/** Runs `work(snapshot, transaction)` as a transaction, and gives what its commit gives. */
export function commit(store, work, options?) {
  const transaction = store.begin();
  work(transaction.snapshot(), transaction);
  return transaction.commit(options);
}

export function createAccounts(transaction, rowCount) {
  const table = transaction.createTable(ACCOUNTS, ACCOUNT_COLUMNS);
  for (const [id, definition] of ACCOUNT_INDEXES) finish(transaction.createIndex(ACCOUNTS, id, definition));
  const snapshot = transaction.snapshot();
  for (let id = 0; id < rowCount; id++) table.insert(snapshot, [id, `owner ${id % 10}`, 100]);
}

export function storeWithAccounts(rowCount) {
  const store = new Store();
  commit(store, (_, transaction) => createAccounts(transaction, rowCount));
  const table = store.table(ACCOUNTS);
  return { store, table, find: (snapshot, id) => table.index(BY_ID).findUnique(snapshot, id) };
}

export function scanIds(table, snapshot) {
  table.noteScan(snapshot);
  const rowIds = [];
  table.chunks.forEach((chunk, index) => {
    const hidden = table.hiddenRows(chunk, snapshot);
    for (let slot = 0; slot < chunk.count; slot++)
      if (!hidden[slot]) rowIds.push((index << CHUNK_SHIFT) | slot);
  });
  return rowIds;
}

export const scan = (table, snapshot) => scanIds(table, snapshot).map((rowId) => table.readRow(rowId));

export function committedRows(store, tableId = ACCOUNTS) {
  const transaction = store.begin();
  const rows = scan(store.table(tableId), transaction.snapshot());
  transaction.rollback();
  return rows;
}

export function drain(cursor) {
  const rowIds = [];
  for (let rowId = cursor.next(); rowId >= 0; rowId = cursor.next()) rowIds.push(rowId);
  return rowIds;
}

export const byId = (rows) => rows.toSorted((left, right) => left[0] - right[0]);
