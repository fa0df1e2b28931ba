/** What clients ask about features that MiniSQL lacks. Each answer is true of a server that does not use them. */
import { defineSet, type SqlFunction } from '@minisql/functions';
import { BOOLEAN, INT4, OID, REGCLASS, TEXT } from '@minisql/types';
import { classWithOid } from '../entries/classes.js';
import { fields, inquiry } from './define.js';

/** The kinds of object of which no OID is known, so that whether one is visible is always null. */
const UNLISTED_KINDS = 'conversion operator opfamily statistics_obj ts_config ts_dict ts_parser ts_template';

export const absentFeatureFunctions: readonly SqlFunction[] = [
  ...UNLISTED_KINDS.split(' ').map((kind) => inquiry(`pg_${kind}_is_visible`, [OID], BOOLEAN, () => null)),
  inquiry('pg_is_in_recovery', [], BOOLEAN, () => false),
  inquiry('pg_jit_available', [], BOOLEAN, () => false),
  inquiry('row_security_active', [REGCLASS], BOOLEAN, () => false),
  inquiry('pg_tablespace_location', [OID], TEXT, () => ''),
  inquiry('pg_relation_is_publishable', [REGCLASS], BOOLEAN, (context, oid) =>
    classWithOid(oid, context) ? false : null,
  ),
  inquiry('pg_partition_root', [REGCLASS], REGCLASS, () => null),
  defineSet({
    name: 'pg_partition_ancestors',
    parameters: [REGCLASS],
    returns: REGCLASS,
    resultName: 'relid',
    rows: () => [],
  }),
  defineSet({
    name: 'pg_partition_tree',
    parameters: [REGCLASS],
    returns: fields({ relid: REGCLASS, parentrelid: REGCLASS, isleaf: BOOLEAN, level: INT4 }),
    rows: () => [],
  }),
];
