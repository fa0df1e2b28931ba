import type { Option } from '@minisql/parser';
import { invalidParameter, refused } from '../refusals.js';

const KNOWN = {
  table:
    /^(toast\.)?(fillfactor|toast_tuple_target|parallel_workers|user_catalog_table|oids|(log_)?(auto)?vacuum_\w+)$/,
  index:
    /^(fillfactor|deduplicate_items|buffering|fastupdate|gin_pending_list_limit|pages_per_range|autosummarize)$/,
  view: /^(check_option|security_barrier|security_invoker)$/,
};

/** Storage parameters cannot change a result, so they are checked and then forgotten. */
export function checkStorageParameters(options: readonly Option[], owner: keyof typeof KNOWN): void {
  for (const { name, value } of options) {
    if (!KNOWN[owner].test(name)) throw invalidParameter(`unrecognized parameter "${name}"`);
    if (name === 'oids' && !/^(false|off|0)$/i.test(String(value)))
      throw refused('tables declared WITH OIDS are not supported');
    if (name === 'fillfactor' && value !== null && !(Number(value) >= 10 && Number(value) <= 100)) {
      throw invalidParameter(`value ${value} out of bounds for option "fillfactor"`);
    }
  }
}
