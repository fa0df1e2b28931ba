import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Multiplies each workload's size. */
export const SCALE = Number(process.env.BENCH_SCALE || 1);

/** A path within the folder given by --data. Without it, says so and ends this workload. */
export function dataPath(relative) {
  const path = join(process.env.BENCH_DATA || '.', relative);
  if (existsSync(path)) return path;
  console.log(`\nSkipped a workload that needs --data with a folder that holds ${relative}.`);
  process.exit(0);
}
