import { deepStrictEqual, ok } from 'node:assert';
import { databaseOf, Engine, findProblems, systemClock } from '@minisql/engine/internal';
import { Random } from '../../../../storage/test/support/random.js';
import { type Faults, SimulatedDisk } from '../../../../storage/test/support/simulated-disk.js';
import { Client } from './client.js';
import { Model } from './model.js';

const CLIENT_COUNT = 3;
const ACTS_PER_CLIENT = 6;
const LIVES = 8;

/** About how many times a life writes to its disk, and how many of those come before its first statement. */
const STEPS_PER_LIFE = 45;
const STEPS_TO_OPEN = 6;

export interface Tally {
  crashes: number;
  crashesWhileOpening: number;
  fullDisks: number;
  failedSyncs: number;
  commits: number;
}

const checkDiskError = (error: { code?: string }): null => {
  if (error.code !== '53100' && error.code !== '58030') throw error;
  return null;
};

async function work(engine: Engine, disk: SimulatedDisk, model: Model, random: Random): Promise<void> {
  const database = databaseOf(engine);
  const hasSchema =
    (await model.checkRecovered(database)) ||
    (await new Client(database, model, disk, random).createSchema());
  const runClient = async (): Promise<void> => {
    const client = new Client(await database.connect(), model, disk, random);
    for (let act = 0; hasSchema && act < ACTS_PER_CLIENT && !disk.hasCrashed; act++) await client.act();
  };
  await Promise.all(Array.from({ length: CLIENT_COUNT }, runClient));
}

function faultsOf(random: Random): Faults {
  const step = random.below(STEPS_PER_LIFE);
  return {
    crashStep: random.below(random.oneIn(6) ? STEPS_TO_OPEN : STEPS_PER_LIFE),
    ...random.pick([{}, {}, { fullStep: step, fullSteps: 1 + random.below(20) }, { failedSyncStep: step }]),
  };
}

const openOn = (disk: SimulatedDisk): Promise<Engine> =>
  Engine.open('app.db', systemClock(), { disk, checkpointBytes: 1500 });

/** One database, from its creation through several lives that end badly. The first crashes at step `seed`. */
export async function simulate(
  seed: number,
  tally: Tally,
  ignoredSyncs?: Faults['ignoredSyncs'],
): Promise<void> {
  const random = new Random(seed);
  const model = new Model();
  let disk = new SimulatedDisk({ seed, crashStep: seed % STEPS_PER_LIFE, ignoredSyncs });
  for (let life = 0; life < LIVES; life++) {
    const { failedSyncStep, fullStep = Infinity } = disk.faults;
    const engine = await openOn(disk).catch(checkDiskError);
    if (engine) await work(engine, disk, model, random);
    await engine?.close().catch(checkDiskError);
    const hasSyncFailed = failedSyncStep !== disk.faults.failedSyncStep;
    tally.crashes += Number(disk.hasCrashed);
    tally.crashesWhileOpening += Number(disk.hasCrashed && engine === null);
    tally.fullDisks += Number(disk.steps > fullStep);
    tally.failedSyncs += Number(hasSyncFailed);
    const faults = life + 1 < LIVES ? { ...faultsOf(random), ignoredSyncs } : {};
    // After a failed sync the system's cache may show what the disk has not got, so only a reboot tells.
    disk = hasSyncFailed || random.below(3) > 0 ? disk.reboot(faults) : disk.restart(faults);
  }
  const engine = await openOn(disk);
  await model.checkRecovered(databaseOf(engine));
  deepStrictEqual(await findProblems(engine), []);
  await engine.close();
  ok(disk.files().size === 1, 'a clean close leaves one file');
  tally.commits += model.entries.filter(({ fate }) => fate === 'certain').length;
}
