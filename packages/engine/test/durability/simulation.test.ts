/**
 * Concurrent transactions, DDL and checkpoints over a disk that crashes, tears writes, fills up and fails syncs.
 * FUZZ_RUNS sets the number of crashes, and FUZZ_SEED the first seed.
 */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fuzzRuns } from '../../../storage/test/support/random.js';
import type { Faults } from '../../../storage/test/support/simulated-disk.js';
import { simulate, type Tally } from './simulation/simulate.js';

// The engine pauses by the clock. With that stopped, the seed alone decides the order of events.
const { now } = performance;
beforeAll(() => {
  performance.now = () => 0;
});
afterAll(() => {
  performance.now = now;
});

async function simulateUntil(crashes: number, ignoredSyncs?: Faults['ignoredSyncs']): Promise<Tally> {
  const tally = { crashes: 0, crashesWhileOpening: 0, fullDisks: 0, failedSyncs: 0, commits: 0 };
  for (let seed = Number(process.env.FUZZ_SEED ?? 0); tally.crashes < crashes; seed++) {
    await simulate(seed, tally, ignoredSyncs).catch((error) => {
      throw new Error(`seed ${seed}: ${error.message}`, { cause: error });
    });
    await new Promise(setImmediate);
  }
  return tally;
}

test('no acknowledged commit is lost, and none is seen in part', { timeout: 7_200_000 }, async () => {
  const tally = await simulateUntil(fuzzRuns(100));
  if (process.env.FUZZ_RUNS) console.log(tally);
  for (const [what, count] of Object.entries(tally)) expect(count, what).toBeGreaterThan(0);
});

test.for(['file', 'folder'] as const)('the simulation notices when %s syncs are left out', async (kind) => {
  await expect(simulateUntil(100, kind)).rejects.toThrow(
    /^seed \d+: .*(lost|damaged|not a MiniSQL|log file)/,
  );
});
