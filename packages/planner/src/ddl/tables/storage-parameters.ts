/** Storage parameters cannot change a result. They are checked, and kept for the catalogs to show. */

import type { IndexMethod } from '@minisql/catalog';
import { invalidParameter } from '@minisql/errors';
import type { Option } from '@minisql/parser';
import { malformed, refused } from '../refusals.js';

/** Says whether a parameter can have the value. */
type Test = (value: string) => boolean;

const flag: Test = (value) =>
  /^(t|tr|tru|true|y|ye|yes|on|1|f|fa|fal|fals|false|n|no|of|off|0)$/i.test(value);
const between =
  (min: number, max = 2 ** 31 - 1): Test =>
  (value) =>
    value.trim() !== '' && Number(value) >= min && Number(value) <= max;
const oneOf =
  (...words: string[]): Test =>
  (value) =>
    words.includes(value.toLowerCase());
const flagOrAuto: Test = (value) => flag(value) || oneOf('auto')(value);

const fillfactor = between(10, 100);

const VACUUMING: Readonly<Record<string, Test>> = {
  autovacuum_enabled: flag,
  autovacuum_freeze_max_age: between(100_000),
  autovacuum_freeze_min_age: between(0),
  autovacuum_freeze_table_age: between(0),
  autovacuum_multixact_freeze_max_age: between(10_000),
  autovacuum_multixact_freeze_min_age: between(0),
  autovacuum_multixact_freeze_table_age: between(0),
  autovacuum_vacuum_cost_delay: between(0, 100),
  autovacuum_vacuum_cost_limit: between(1, 10_000),
  autovacuum_vacuum_insert_scale_factor: between(0, 100),
  autovacuum_vacuum_insert_threshold: between(-1),
  autovacuum_vacuum_scale_factor: between(0, 100),
  autovacuum_vacuum_threshold: between(0),
  log_autovacuum_min_duration: between(-1),
  vacuum_index_cleanup: flagOrAuto,
  vacuum_truncate: flag,
};

export type ParameterOwner = 'table' | 'column' | 'view' | IndexMethod;

const PARAMETERS: Readonly<Record<ParameterOwner, Readonly<Record<string, Test>>>> = {
  table: {
    ...VACUUMING,
    ...Object.fromEntries(Object.entries(VACUUMING).map(([name, test]) => [`toast.${name}`, test])),
    autovacuum_analyze_scale_factor: between(0, 100),
    autovacuum_analyze_threshold: between(0),
    fillfactor,
    oids: flag,
    parallel_workers: between(0, 1024),
    toast_tuple_target: between(128, 8160),
    user_catalog_table: flag,
  },
  column: { n_distinct: between(-1), n_distinct_inherited: between(-1) },
  view: { check_option: oneOf('local', 'cascaded'), security_barrier: flag, security_invoker: flag },
  btree: { fillfactor, deduplicate_items: flag, vacuum_cleanup_index_scale_factor: between(0) },
  hash: { fillfactor },
  gin: { fastupdate: flag, gin_pending_list_limit: between(64) },
  gist: { fillfactor, buffering: flagOrAuto },
  spgist: { fillfactor },
  brin: { autosummarize: flag, pages_per_range: between(1, 131_072) },
};

export const textOfOption = ({ value }: Option): string => String(value ?? 'true');

function checkParameters(options: readonly Option[], owner: ParameterOwner): void {
  const names = new Set<string>();
  for (const option of options) {
    const [name, value] = [option.name, textOfOption(option)];
    if (!Object.hasOwn(PARAMETERS[owner], name)) throw invalidParameter(`unrecognized parameter "${name}"`);
    if (names.has(name)) throw invalidParameter(`parameter "${name}" specified more than once`);
    names.add(name);
    if (!PARAMETERS[owner][name](value))
      throw invalidParameter(`invalid value for option "${name}": ${value}`);
    if (name === 'oids' && !/^(f|n|of|0)/i.test(value))
      throw refused('tables declared WITH OIDS are not supported');
  }
}

/** The parameters of an object once these are set or reset, each as `name=value`. */
export function storageParameters(
  owner: ParameterOwner,
  { options, reset = false }: Readonly<{ options: readonly Option[]; reset?: boolean }>,
  current: readonly string[] = [],
): string[] | undefined {
  if (!reset) checkParameters(options, owner);
  else if (options.some(({ value }) => value !== null))
    throw malformed('RESET must not include values for parameters');
  const kept = current.filter((entry) => options.every(({ name }) => !entry.startsWith(`${name}=`)));
  const shown = reset ? [] : options.filter(({ name }) => !/^(toast\.|oids$|check_option$)/.test(name));
  const entries = [...kept, ...shown.map((option) => `${option.name}=${textOfOption(option)}`)];
  return entries.length > 0 ? entries : undefined;
}
