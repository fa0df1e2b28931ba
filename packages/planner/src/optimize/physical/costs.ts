import type { Columns } from '../../plan/columns.js';
import type { Plan, SortKey } from '../../plan/plan.js';

/** The cost of handling one row, in units of about 5 ns. Scans are far cheaper here than on disk. */
export const COST = {
  scan: 0.4,
  emit: 1,
  hashBuild: 8,
  hashProbe: 1.5,
  call: 8,
  /** By a unique integer key, for which storage keeps hints. */
  keyLookup: 4,
  indexSeek: 40,
  indexRow: 5,
  group: 3,
  sort: 20,
};

/** A way to run a step, with its rows and its cost for each run. Work done only once is spread over the runs. */
export interface Candidate {
  readonly plan: Plan;
  readonly rows: number;
  readonly cost: number;
  /** Whether the rows come in the order that was asked for. */
  readonly ordered?: boolean;
}

/** How a step will be used. */
export interface Demand {
  /** How many times it is expected to run. */
  readonly runs: number;
  /** The outer columns, whose values may differ from run to run. */
  readonly varying: Columns;
  /** An order that would save a sort, and how many of the first rows will be read. */
  readonly order?: Readonly<{ keys: readonly SortKey[]; wanted: number }>;
}

export const cheapest = <Option extends { readonly cost: number }>(options: readonly Option[]): Option =>
  options.reduce((best, option) => (option.cost < best.cost ? option : best));

const FEWEST_RUNS = 16;

/**
 * The demand on what runs once for each of `rows` rows. Estimates of very few rows are the least
 * reliable, and scanning again and again is the costliest mistake, so a few runs are always assumed.
 */
export function forEachRow(rows: number, { runs }: Demand, varying: Columns): Demand {
  return { runs: runs * (rows === 1 ? 2 : Math.max(rows, FEWEST_RUNS)), varying };
}
