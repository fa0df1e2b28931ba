import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { backUpStore, openStore, verifyFiles } from '@minisql/storage';
import { describe, expect, test } from 'vitest';
import { EVERY_LAYOUT, ROWS_OF_EVERY_VALUE } from './support/every-value.js';
import { ACCOUNTS, commit, committedRows, createAccounts } from './support/fixtures.js';
import { fuzzRuns, Random } from './support/random.js';
import { SimulatedDisk } from './support/simulated-disk.js';

const RULE = { increment: 1, min: 1, max: 1e9, cycle: false };
const HEADER_SIZE = 36;

async function openAccounts(rowCount = 0) {
  const disk = new SimulatedDisk();
  const store = await openStore('db', { disk });
  await commit(store, (_, transaction) => createAccounts(transaction, rowCount));
  const insert = async (id, options?) =>
    commit(store, (snapshot) => store.table(ACCOUNTS).insert(snapshot, [id, 'new', 0]), options);
  return { disk, store, insert };
}

/** A database file and a log of three frames, which all hold every kind of value. */
async function sampleFiles() {
  const disk = new SimulatedDisk();
  const store = await openStore('db', { disk });
  for (let id = 1; id <= 4; id++) {
    await commit(store, (snapshot, transaction) => {
      const table = transaction.createTable(id, EVERY_LAYOUT);
      for (const row of ROWS_OF_EVERY_VALUE) table.insert(snapshot, row);
      table.delete(transaction.snapshot(), table.insert(snapshot, ROWS_OF_EVERY_VALUE[0]));
      transaction.setRecord(`table ${id}`, 'définition');
      transaction.createSequence(id, 2n ** 60n);
    });
    if (id === 1) await store.checkpoint();
  }
  return disk.files();
}

function diskWith(files) {
  const disk = new SimulatedDisk();
  for (const [path, bytes] of files) disk.setFile(path, bytes);
  return disk;
}

function framesOf(bytes) {
  const view = new DataView(bytes.buffer);
  const frames = [];
  for (
    let start = HEADER_SIZE;
    start < bytes.length && view.getUint32(start, true) > 0;
    start = frames.at(-1).end
  ) {
    frames.push({ start, end: start + 20 + view.getUint32(start, true) });
  }
  return frames;
}

/** What `sampleFiles` gave under format version 1. These files are never to be written again. */
const version1Files = () =>
  new Map(
    ['db', 'db-wal'].map((name) => [
      name,
      new Uint8Array(readFileSync(new URL(`version-1/${name}`, import.meta.url))),
    ]),
  );

test.for([
  ['just written', sampleFiles],
  ['of format version 1', version1Files],
])('values, records and sequences come back from a database file and a log %s', async ([, files]) => {
  const store = await openStore('db', { disk: diskWith(await files()) });
  for (const id of [1, 4]) {
    expect(committedRows(store, id)).toEqual(ROWS_OF_EVERY_VALUE);
    expect(store.records.get(`table ${id}`)).toBe('définition');
    expect(store.sequenceState(id)).toEqual({ value: 2n ** 60n, isCalled: false });
  }
});

test('a commit costs one write and one sync, which concurrent commits share, and is unseen until then', async () => {
  const { disk, store, insert } = await openAccounts();
  const before = disk.steps;
  const commits = Array.from({ length: 16 }, (_, id) => insert(id));
  expect(committedRows(store)).toHaveLength(0);
  await Promise.all(commits);
  expect([committedRows(store).length, disk.steps - before]).toEqual([16, 2]);
});

test('reading, and writing only what is temporary, needs no sync', async () => {
  const { store } = await openAccounts();
  expect(commit(store, () => {})).toBeUndefined();
  const temporary = { temporary: true };
  expect(
    commit(store, (snapshot, transaction) => transaction.createTable(2, [], temporary).insert(snapshot, [])),
  ).toBeUndefined();
});

test('a commit that does not wait is seen at once and synced soon', async () => {
  const { disk, store, insert } = await openAccounts();
  const { fileSyncs } = disk;
  insert(1, { synchronous: false });
  expect(committedRows(store)).toHaveLength(1);
  await expect.poll(() => disk.fileSyncs).toBe(fileSyncs + 1);
  expect(committedRows(await openStore('db', { disk: disk.reboot() }))).toHaveLength(1);
});

test('a sequence resumes exactly after a close, and further on after a crash', async () => {
  const { disk, store } = await openAccounts();
  await commit(store, (_, transaction) => transaction.createSequence(7, 1));
  const next = async (from) => {
    const transaction = from.begin();
    const value = transaction.nextInSequence(7, RULE);
    await transaction.commit();
    return value;
  };
  expect([await next(store), await next(store)]).toEqual([1, 2]);
  await store.close();
  expect([...disk.files().keys()]).toEqual(['db']);
  expect(await next(await openStore('db', { disk }))).toBe(3);
  expect(await next(await openStore('db', { disk: disk.reboot() }))).toBeGreaterThan(3);
});

test('writes go on after a full disk, but not after a failed sync', async () => {
  const { disk, store, insert } = await openAccounts();
  Object.assign(disk.faults, { fullStep: 0 });
  const large = (snapshot) => store.table(ACCOUNTS).insert(snapshot, [1, 'x'.repeat(100_000), 0]);
  await expect(commit(store, large)).rejects.toMatchObject({ code: '53100' });
  Object.assign(disk.faults, { fullStep: undefined });
  await insert(1);
  disk.faults.failedSyncStep = 0;
  await expect(insert(2)).rejects.toMatchObject({ code: '58030' });
  await expect(insert(3)).rejects.toThrow('takes no writes after a disk failure');
  expect(committedRows(store)).toEqual([[1, 'new', 0]]);
});

test('a backup holds the state at its start, and replaces no file', async () => {
  const { disk, store, insert } = await openAccounts(5);
  await Promise.all([backUpStore(store, 'copy', { disk }), insert(9)]);
  expect(committedRows(await verifyFiles('copy', { disk }))).toHaveLength(5);
  await expect(backUpStore(store, 'copy', { disk })).rejects.toMatchObject({ code: '58P02' });
  await expect(backUpStore(store, 'db', { disk })).rejects.toMatchObject({ code: '55006' });
});

describe('a file is refused and left untouched', () => {
  const flip = (path, place) => (files) => {
    files.get(path)[place(files.get(path))] ^= 0x10;
  };

  test.for([
    [
      'if foreign',
      (files) => files.set('db', new TextEncoder().encode('SQLite format 3')),
      '"db" is not a MiniSQL database',
    ],
    ['if newer', flip('db', () => 16), 'newer format version 17'],
    ['if cut short', (files) => files.set('db', files.get('db').slice(0, -20)), '"db" is damaged at offset'],
    ['if a bit of it is wrong', flip('db', () => 100), '"db" is damaged at offset 36'],
    [
      "if a frame's body is damaged before a sound frame",
      flip('db-wal', () => 100),
      '"db-wal" is damaged at offset 36',
    ],
    [
      "if a frame's length is",
      flip('db-wal', (log) => framesOf(log)[1].start + 2),
      '"db-wal" is damaged at offset',
    ],
    ['if only its log is there', (files) => files.delete('db'), 'has no database file'],
    [
      "if the log is another's",
      async (files) => files.set('db', (await sampleFiles()).get('db')),
      'belongs to another database',
    ],
  ])('%s', async ([, spoil, message]) => {
    const files = await sampleFiles();
    await spoil(files);
    const disk = diskWith(files);
    await expect(openStore('db', { disk })).rejects.toThrow(message);
    await expect(verifyFiles('db', { disk })).rejects.toThrow(message);
    expect(disk.steps).toBe(0);
  });
});

test('random damage gives a database or a clean error, even under right checksums', {
  timeout: 3_600_000,
}, async () => {
  const sample = await sampleFiles();
  const outcomes = new Set();
  for (let seed = 0; seed < fuzzRuns(1500); seed++) {
    const random = new Random(seed);
    const path = random.pick(['db', 'db-wal']);
    const bytes = sample.get(path).slice();
    const { start, end } = random.pick(framesOf(bytes));
    const isResealed = !random.oneIn(4);
    const from = isResealed ? start + 20 : 0;
    for (let left = 1 + random.below(3); left > 0; left--)
      bytes[from + random.below(end - from)] = random.below(256);
    if (isResealed) {
      const view = new DataView(bytes.buffer);
      view.setUint32(start + 12, crc32(bytes.subarray(start + 20, end)), true);
      view.setUint32(start + 16, crc32(bytes.subarray(start, start + 16), view.getUint32(20, true)), true);
    }
    const outcome = await verifyFiles('db', { disk: diskWith(new Map(sample).set(path, bytes)) }).then(
      () => (isResealed ? 'opened when resealed' : 'opened'),
      (error) => error.code,
    );
    expect(outcome, `seed ${seed}`).toMatch(/^(opened|XX001|0A000)/);
    outcomes.add(outcome);
  }
  expect([...outcomes]).toEqual(expect.arrayContaining(['opened when resealed', 'XX001']));
});
