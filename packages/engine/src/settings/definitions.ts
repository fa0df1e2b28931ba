import { canonicalDateStyle, canonicalTimeZone } from '@minisql/types';
import {
  anyText,
  duration,
  integerBetween,
  memory,
  nameList,
  oneOf,
  onOrOff,
  type Reader,
  realBetween,
  unchanged,
} from './readers.js';

export interface SettingDefinition {
  /** As SHOW names its column. It is looked up in lower case. */
  readonly name: string;
  readonly initial: string;
  /** Null for a setting that cannot be changed. */
  readonly read: Reader | null;
}

type Entries = Readonly<Record<string, readonly [initial: string, read: Reader]>>;

export const MESSAGE_LEVELS = [
  'debug5',
  'debug4',
  'debug3',
  'debug2',
  'debug1',
  'log',
  'notice',
  'warning',
  'error',
];

const isolationLevel = oneOf('serializable', 'repeatable read', 'read committed', 'read uncommitted');
const levelOrInfo = oneOf(...MESSAGE_LEVELS, 'debug', 'info');
const messageLevel: Reader = (...args) => levelOrInfo(...args).replace(/^debug$/, 'debug2');
/** Only letters and digits count in an encoding's name. asyncpg sends it in quotes. */
const encoding: Reader = (text) =>
  /^(utf8|unicode)$/i.test(text.replace(/[^a-z0-9]/gi, '')) ? 'UTF8' : text;
const locale: Reader = (text) => (/^(C|POSIX|C\.utf-?8|)$/i.test(text) ? 'C' : text);

/** These change what MiniSQL does. */
const EFFECTIVE: Entries = {
  application_name: ['', anyText],
  bytea_output: ['hex', oneOf('escape', 'hex')],
  check_function_bodies: ['on', onOrOff],
  client_min_messages: ['notice', messageLevel],
  DateStyle: ['ISO, MDY', (text, _, current) => canonicalDateStyle(text, current)],
  default_transaction_deferrable: ['off', onOrOff],
  default_transaction_isolation: ['read committed', isolationLevel],
  default_transaction_read_only: ['off', onOrOff],
  extra_float_digits: ['1', integerBetween(-15, 3)],
  idle_in_transaction_session_timeout: ['0', duration()],
  IntervalStyle: ['postgres', oneOf('postgres', 'postgres_verbose', 'sql_standard', 'iso_8601')],
  lock_timeout: ['0', duration()],
  'minisql.optimizer': ['on', onOrOff],
  'pg_trgm.similarity_threshold': ['0.3', realBetween(0, 1)],
  'pg_trgm.strict_word_similarity_threshold': ['0.5', realBetween(0, 1)],
  'pg_trgm.word_similarity_threshold': ['0.6', realBetween(0, 1)],
  search_path: ['"$user", public', nameList],
  session_replication_role: ['origin', oneOf('origin', 'replica', 'local')],
  statement_timeout: ['0', duration()],
  synchronous_commit: ['on', oneOf('local', 'remote_write', 'remote_apply', 'on', 'off')],
  TimeZone: ['UTC', (text) => canonicalTimeZone(text)],
  transaction_deferrable: ['off', onOrOff],
  transaction_isolation: ['read committed', isolationLevel],
  transaction_read_only: ['off', onOrOff],
};

/** These would change results, and only the value that they have is honoured. */
const FIXED: Entries = {
  array_nulls: ['on', onOrOff],
  backslash_quote: ['safe_encoding', oneOf('safe_encoding', 'on', 'off')],
  client_encoding: ['UTF8', encoding],
  default_table_access_method: ['heap', anyText],
  default_with_oids: ['off', onOrOff],
  idle_session_timeout: ['0', duration()],
  lc_messages: ['C', locale],
  lc_monetary: ['C', locale],
  lc_numeric: ['C', locale],
  lc_time: ['C', locale],
  password_encryption: ['scram-sha-256', oneOf('md5', 'scram-sha-256')],
  'plpgsql.variable_conflict': ['error', oneOf('error', 'use_variable', 'use_column')],
  quote_all_identifiers: ['off', onOrOff],
  standard_conforming_strings: ['on', onOrOff],
  timezone_abbreviations: ['Default', anyText],
  transform_null_equals: ['off', onOrOff],
};

const PLANNER_SWITCHES = `async_append bitmapscan gathermerge hashagg hashjoin incremental_sort indexonlyscan indexscan
  material memoize mergejoin nestloop parallel_append parallel_hash partition_pruning seqscan sort tidscan`;

/** These tune PostgreSQL's planner, memory or log, or features that MiniSQL refuses, so no result depends on them. */
const WITHOUT_EFFECT: Entries = {
  ...Object.fromEntries(PLANNER_SWITCHES.split(/\s+/).map((name) => [`enable_${name}`, ['on', onOrOff]])),
  constraint_exclusion: ['partition', oneOf('partition', 'on', 'off')],
  cpu_index_tuple_cost: ['0.005', realBetween(0)],
  cpu_operator_cost: ['0.0025', realBetween(0)],
  cpu_tuple_cost: ['0.01', realBetween(0)],
  cursor_tuple_fraction: ['0.1', realBetween(0, 1)],
  deadlock_timeout: ['1s', duration(1)],
  default_statistics_target: ['100', integerBetween(1, 10_000)],
  default_tablespace: ['', anyText],
  default_text_search_config: ['pg_catalog.english', anyText],
  default_toast_compression: ['pglz', oneOf('pglz', 'lz4')],
  effective_cache_size: ['4GB', memory(8)],
  effective_io_concurrency: ['1', integerBetween(0, 1000)],
  enable_partitionwise_aggregate: ['off', onOrOff],
  enable_partitionwise_join: ['off', onOrOff],
  escape_string_warning: ['on', onOrOff],
  force_parallel_mode: ['off', oneOf('off', 'on', 'regress')],
  from_collapse_limit: ['8', integerBetween(1)],
  geqo: ['on', onOrOff],
  geqo_threshold: ['12', integerBetween(2)],
  hash_mem_multiplier: ['2', realBetween(1, 1000)],
  jit: ['on', onOrOff],
  jit_inline_above_cost: ['500000', realBetween(-1)],
  jit_optimize_above_cost: ['500000', realBetween(-1)],
  jit_above_cost: ['100000', realBetween(-1)],
  join_collapse_limit: ['8', integerBetween(1)],
  log_min_duration_statement: ['-1', duration(-1)],
  log_min_messages: ['warning', oneOf(...MESSAGE_LEVELS, 'info', 'fatal', 'panic')],
  log_statement: ['none', oneOf('none', 'ddl', 'mod', 'all')],
  maintenance_work_mem: ['64MB', memory(1024)],
  max_parallel_maintenance_workers: ['2', integerBetween(0, 1024)],
  max_parallel_workers: ['8', integerBetween(0, 1024)],
  max_parallel_workers_per_gather: ['2', integerBetween(0, 1024)],
  max_stack_depth: ['2MB', memory(100)],
  min_parallel_index_scan_size: ['512kB', memory(0)],
  min_parallel_table_scan_size: ['8MB', memory(0)],
  parallel_leader_participation: ['on', onOrOff],
  parallel_setup_cost: ['1000', realBetween(0)],
  parallel_tuple_cost: ['0.1', realBetween(0)],
  plan_cache_mode: ['auto', oneOf('auto', 'force_generic_plan', 'force_custom_plan')],
  random_page_cost: ['4', realBetween(0)],
  row_security: ['on', onOrOff],
  seq_page_cost: ['1', realBetween(0)],
  synchronize_seqscans: ['on', onOrOff],
  temp_buffers: ['8MB', memory(800)],
  temp_tablespaces: ['', nameList],
  vacuum_cost_delay: ['0', integerBetween(0, 100, { ms: 1, us: 0.001 })],
  vacuum_cost_limit: ['200', integerBetween(1, 10_000)],
  work_mem: ['4MB', memory(64)],
  xmlbinary: ['base64', oneOf('base64', 'hex')],
  xmloption: ['content', oneOf('content', 'document')],
};

const READ_ONLY: Readonly<Record<string, string>> = {
  block_size: '8192',
  in_hot_standby: 'off',
  integer_datetimes: 'on',
  is_superuser: 'on',
  lc_collate: 'C',
  lc_ctype: 'C',
  max_connections: '100',
  max_function_args: '100',
  max_identifier_length: '63',
  max_index_keys: '32',
  max_prepared_transactions: '0',
  server_encoding: 'UTF8',
  server_version: '15.0',
  server_version_num: '150000',
};

const ALL: readonly SettingDefinition[] = [
  ...Object.entries({ ...EFFECTIVE, ...WITHOUT_EFFECT }).map(([name, [initial, read]]) => ({
    name,
    initial,
    read,
  })),
  ...Object.entries(FIXED).map(([name, [initial, read]]) => ({ name, initial, read: unchanged(read) })),
  ...Object.entries(READ_ONLY).map(([name, initial]) => ({ name, initial, read: null })),
];

export const DEFINITIONS: ReadonlyMap<string, SettingDefinition> = new Map(
  ALL.map((each) => [each.name.toLowerCase(), each]),
);
