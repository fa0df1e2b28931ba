/** Concurrent clients, DDL and checkpoints over a disk that fails, checked against what each client was told. */
import { SqlError } from '@minisql/errors';
import { openStore, verifyIndexes } from '@minisql/storage';
import { expect, test } from 'vitest';
import {
  ACCOUNT_COLUMNS,
  ACCOUNT_INDEXES,
  byId,
  committedRows,
  finish,
  scanIds,
} from './support/fixtures.js';
import { fuzzRuns, Random } from './support/random.js';
import { SimulatedDisk } from './support/simulated-disk.js';

const PATH = 'app.db';
const CLIENTS = [1, 2, 3];
const SEQUENCE_RULE = { increment: 1, min: 1, max: 1e9, cycle: false };

/** A client has a table and a sequence, and a schema record that names the table. */
function stateOf(store, client) {
  const tableId = store.records.get(`client ${client}`);
  return tableId === undefined
    ? null
    : { tableId: Number(tableId), rows: byId(committedRows(store, Number(tableId))) };
}

function rewriteTable(transaction, client, state) {
  const tableId = (state?.tableId ?? client) + 10;
  const table = transaction.createTable(tableId, ACCOUNT_COLUMNS);
  for (const [id, definition] of ACCOUNT_INDEXES) finish(transaction.createIndex(tableId, id, definition));
  if (state === null) transaction.createSequence(client, 1);
  else transaction.dropTable(state.tableId);
  for (const row of state?.rows ?? []) table.insert(transaction.snapshot(), row);
  transaction.setRecord(`client ${client}`, String(tableId));
  return { tableId, rows: state?.rows ?? [] };
}

function changeRows(store, transaction, client, { tableId }, random) {
  const table = store.table(tableId);
  const snapshot = transaction.snapshot();
  for (const rowId of scanIds(table, snapshot)) {
    if (random.oneIn(4)) table.delete(snapshot, rowId);
    else if (random.oneIn(3))
      table.update(snapshot, rowId, [table.readValue(rowId, 0), null, random.below(99)]);
  }
  for (let left = 1 + random.below(4); left > 0; left--) {
    table.insert(snapshot, [
      transaction.nextInSequence(client, SEQUENCE_RULE),
      'x'.repeat(random.below(90)),
      0,
    ]);
  }
  return { tableId, rows: byId(scanIds(table, transaction.snapshot()).map((rowId) => table.readRow(rowId))) };
}

/** `history.possible` are the states that may survive: the last one acknowledged as synced, and later ones. */
async function runClient(store, disk, client, history, random) {
  for (let round = 0; round < 8 && !disk.hasCrashed; round++) {
    const before = stateOf(store, client);
    const transaction = store.begin();
    const after =
      before === null || random.oneIn(6)
        ? rewriteTable(transaction, client, before)
        : changeRows(store, transaction, client, before, random);
    await disk.nextTurn();
    if (random.oneIn(8)) {
      transaction.rollback();
      continue;
    }
    const synchronous = !random.oneIn(4);
    history.possible.push(after);
    try {
      await transaction.commit({ synchronous });
      if (!synchronous) continue;
      history.possible = [after];
      history.lastValue = Math.max(history.lastValue, ...after.rows.map(([id]) => id));
    } catch (error) {
      if (!(error instanceof SqlError) || error.code.startsWith('XX')) throw error;
      expect(stateOf(store, client)).toEqual(before);
      // A full disk is the one failure after which the commit is surely gone.
      if (error.code === '53100' && !disk.hasCrashed) history.possible.pop();
    }
  }
}

async function openAndCheck(disk, histories) {
  const store = await openStore(PATH, { disk, checkpointBytes: 600 }).catch((error) => {
    if (error.code !== '58030' && error.code !== '53100') throw error;
  });
  for (const client of store ? CLIENTS : []) {
    const state = stateOf(store, client);
    const history = histories[client];
    expect(history.possible.map((possible) => JSON.stringify(possible))).toContain(JSON.stringify(state));
    history.possible = [state];
    if (state === null) continue;
    expect(store.sequenceState(client).value).toBeGreaterThanOrEqual(history.lastValue);
    for (const [id, definition] of ACCOUNT_INDEXES) store.table(state.tableId).attachIndex(id, definition);
  }
  return store;
}

async function live(disk, histories, random) {
  const store = await openAndCheck(disk, histories);
  if (store === undefined) return;
  await Promise.all(CLIENTS.map((client) => runClient(store, disk, client, histories[client], random)));
  expect(verifyIndexes(store)).toEqual([]);
  await store.close().catch((error) => expect(error.code).toMatch(/^5/));
}

/** A life with `faults`, a second that may crash while it recovers, and a last check. Gives the first one's steps. */
async function simulate(faults) {
  const random = new Random(faults.seed);
  const histories = Object.fromEntries(CLIENTS.map((client) => [client, { possible: [null], lastValue: 0 }]));
  const first = new SimulatedDisk({ ...faults });
  await live(first, histories, random);
  const later = { crashStep: random.below(random.pick([6, 60])), ignoredSyncs: faults.ignoredSyncs };
  const second =
    faults.failedSyncStep === undefined && random.oneIn(2) ? first.restart(later) : first.reboot(later);
  await live(second, histories, random);
  expect(await openAndCheck(second.reboot(), histories)).toBeDefined();
  return first.steps;
}

async function atEveryStep(runs, faultsAt) {
  for (let seed = 0, done = 0; done < runs; seed++) {
    const steps = await simulate({ seed });
    for (let step = 0; step < steps; step++, done++) {
      await simulate({ seed, ...faultsAt(step) }).catch((error) => {
        throw new Error(`seed ${seed}, step ${step}: ${error.message}`, { cause: error });
      });
    }
  }
}

const LONG = { timeout: 3_600_000 };

test('a crash at any step loses no acknowledged commit, and shows no half of one', LONG, () =>
  atEveryStep(fuzzRuns(150), (crashStep) => ({ crashStep })),
);

test('nor does a disk that is full for a while', LONG, () =>
  atEveryStep(fuzzRuns(50), (fullStep) => ({ fullStep, fullSteps: 1 + (fullStep % 4) * 9 })),
);

test('nor does a failed sync', LONG, () =>
  atEveryStep(fuzzRuns(50), (failedSyncStep) => ({ failedSyncStep })),
);

test.for(['file', 'folder'])('the simulation notices when %s syncs are left out', async (ignoredSyncs) => {
  await expect(atEveryStep(150, (crashStep) => ({ crashStep, ignoredSyncs }))).rejects.toThrow(
    /^seed \d+, step/,
  );
});
