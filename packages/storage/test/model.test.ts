import { verifyIndexes } from '@minisql/storage';
import { expect, test } from 'vitest';
import { ACCOUNTS, BY_ID, byId, committedRows, scan, storeWithAccounts } from './support/fixtures.js';
import { fuzzRuns, Random } from './support/random.js';

const KEYS = 150;

/** A store beside its model: a map from id to row, of which each transaction has a copy. */
class World {
  sessions = [];

  constructor(
    readonly store,
    readonly committed,
  ) {}

  begin() {
    const transaction = this.store.begin('repeatableRead');
    transaction.snapshot().release();
    this.sessions.push({ transaction, view: new Map(this.committed), written: new Set(), savepoints: [] });
  }

  write({ transaction, view, written }, random) {
    const table = this.store.table(ACCOUNTS);
    const snapshot = transaction.snapshot();
    const id = random.below(KEYS);
    const row = [id, random.oneIn(9) ? null : `owner ${random.below(20)}`, random.below(1000)];
    const rowId = table.index(BY_ID).findUnique(snapshot, id);
    const isBusy = this.sessions.some((other) => other.transaction !== transaction && other.written.has(id));
    const isStale = !written.has(id) && view.get(id) !== this.committed.get(id);
    const deletes = rowId >= 0 && random.oneIn(3);
    if (rowId >= 0 !== view.has(id)) throw new Error(`row ${id} is wrongly seen or missed`);
    const change = () => (deletes ? table.delete(snapshot, rowId) : table.update(snapshot, rowId, row));
    const outcome = rowId < 0 ? table.insert(snapshot, row) : change();
    const succeeds = outcome === null || typeof outcome === 'number';
    // An insert may also have to wait for a row that its writer has since deleted, or not.
    const isOpen = rowId < 0 && isBusy && !this.committed.has(id);
    if (!isOpen && succeeds === (isBusy || isStale))
      throw new Error(`row ${id} is wrongly changed or refused`);
    if (!succeeds) return;
    written.add(id);
    if (deletes) view.delete(id);
    else view.set(id, row);
  }

  end(session, commits) {
    this.sessions = this.sessions.filter((other) => other !== session);
    if (!commits) return session.transaction.rollback();
    session.transaction.commit();
    for (const id of session.written) {
      if (session.view.has(id)) this.committed.set(id, session.view.get(id));
      else this.committed.delete(id);
    }
  }

  step(random) {
    if (this.sessions.length === 0 || (this.sessions.length < 3 && random.oneIn(10))) return this.begin();
    const session = random.pick(this.sessions);
    const { transaction, view, written, savepoints } = session;
    const choice = random.below(100);
    if (choice < 88) this.write(session, random);
    else if (choice < 94) this.end(session, !random.oneIn(4));
    else if (choice < 97)
      savepoints.push([transaction.savepoint(), { view: new Map(view), written: new Set(written) }]);
    else if (choice < 99 && savepoints.length > 0) {
      const [savepoint, state] = savepoints.pop();
      transaction.rollbackTo(savepoint);
      Object.assign(session, state);
    } else expectRows(scan(this.store.table(ACCOUNTS), transaction.snapshot()), view);
  }
}

function expectRows(rows, model) {
  expect(JSON.stringify(byId(rows))).toBe(JSON.stringify(byId([...model.values()])));
}

test.for(Array.from({ length: fuzzRuns(6) }, (_, seed) => seed))(
  'interleaved transactions, savepoints and forks of forks agree with a model: seed %i',
  (seed) => {
    const random = new Random(seed);
    const worlds = [new World(storeWithAccounts(0).store, new Map())];
    for (let step = 0; step < 20_000; step++) {
      const world = random.pick(worlds);
      if (!random.oneIn(400)) world.step(random);
      else
        worlds[random.below(Math.min(worlds.length + 1, 3))] = new World(
          world.store.fork(),
          new Map(world.committed),
        );
    }
    for (const { store, committed } of worlds) {
      expectRows(committedRows(store), committed);
      expect(verifyIndexes(store)).toEqual([]);
    }
  },
);
