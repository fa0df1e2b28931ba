import { timestampFromEpochMillis } from './datetime/index.js';
import type { ValueContext } from './sql-type.js';

const DEFAULT_SETTINGS: ReadonlyMap<string, string> = new Map([
  ['timezone', 'UTC'],
  ['datestyle', 'ISO, MDY'],
  ['intervalstyle', 'postgres'],
  ['bytea_output', 'hex'],
  ['extra_float_digits', '1'],
]);

/** For reading and printing values outside any session: PostgreSQL's default settings, in UTC. */
export const defaultValueContext: ValueContext = {
  setting: (name) => DEFAULT_SETTINGS.get(name) ?? '',
  get transactionTime() {
    return timestampFromEpochMillis(Date.now());
  },
};
