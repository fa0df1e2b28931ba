import type { Sequence } from '@minisql/catalog';
import { BOOLEAN, INT8 } from '@minisql/types';
import type { SystemTable } from '../environment.js';
import type { SystemContext } from './context.js';
import { defineTable } from './define-table.js';

/** The one row that `SELECT * FROM a_sequence` reads. */
export function sequenceTable(sequence: Sequence): SystemTable {
  return defineTable({
    oid: sequence.oid,
    name: sequence.name,
    live: true,
    items: (context: SystemContext) => [context.sequences.state(sequence.oid)],
    columns: {
      last_value: [INT8, ({ value }) => value],
      log_cnt: [INT8, 0],
      is_called: [BOOLEAN, ({ isCalled }) => isCalled],
    },
  });
}
