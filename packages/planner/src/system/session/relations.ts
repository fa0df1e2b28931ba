/** The views of a session's settings, prepared statements and cursors, and of the database's locks. */
import { isRelation } from '@minisql/catalog';
import { arrayOf, BOOLEAN, INT2, INT4, INT8, OID, REGTYPE, TEXT, TIMESTAMPTZ, XID } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import { alike, type Columns, defineTable, TEXT_ARRAY } from '../define-table.js';
import type { LockEntry, SessionContext } from './context.js';

function sessionView<Item>(
  oid: number,
  name: string,
  items: (context: SessionContext) => readonly Item[],
  columns: Columns<NoInfer<Item>>,
): SystemTable {
  return defineTable({ oid, name, isView: true, live: true, items, columns });
}

function pgSettings(): SystemTable {
  return sessionView(12104, 'pg_settings', (context) => context.allSettings(), {
    name: [TEXT, ({ name }) => name],
    setting: [TEXT, ({ value, inUnit }) => inUnit(value)],
    unit: [TEXT, ({ unit }) => unit],
    ...alike('category short_desc extra_desc', TEXT),
    context: [TEXT, ({ isReadOnly }) => (isReadOnly ? 'internal' : 'user')],
    vartype: [TEXT, ({ type }) => type],
    source: [TEXT, ({ value, initial }) => (value === initial ? 'default' : 'session')],
    ...alike('min_val max_val', TEXT),
    enumvals: [TEXT_ARRAY, ({ choices }) => choices],
    boot_val: [TEXT, ({ initial, inUnit }) => inUnit(initial)],
    reset_val: [TEXT, ({ resetValue, inUnit }) => inUnit(resetValue)],
    sourcefile: [TEXT],
    sourceline: [INT4],
    pending_restart: [BOOLEAN, false],
  });
}

function pgPreparedStatements(): SystemTable {
  return sessionView(12095, 'pg_prepared_statements', (context) => context.preparedStatements(), {
    name: [TEXT, ({ name }) => name],
    statement: [TEXT, ({ sql }) => sql],
    prepare_time: [TIMESTAMPTZ, ({ prepareTime }) => prepareTime],
    parameter_types: [arrayOf(REGTYPE), ({ parameterTypes }) => parameterTypes],
    from_sql: [BOOLEAN, ({ isFromSql }) => isFromSql],
    ...alike('generic_plans custom_plans', INT8),
  });
}

function pgCursors(): SystemTable {
  return sessionView(12077, 'pg_cursors', (context) => context.cursors(), {
    name: [TEXT, ({ name }) => name],
    statement: [TEXT, ({ sql }) => sql],
    is_holdable: [BOOLEAN, ({ isHeld }) => isHeld],
    is_binary: [BOOLEAN, false],
    is_scrollable: [BOOLEAN, ({ canScroll }) => canScroll],
    creation_time: [TIMESTAMPTZ, ({ creationTime }) => creationTime],
  });
}

/** An advisory key is shown as two halves of 32 bits, and the number of integers that it was given as. */
function advisoryParts({ key }: LockEntry): readonly number[] {
  if (typeof key === 'number') return [];
  const numbers = key.split(',').map(BigInt);
  const halves = numbers.length === 1 ? [numbers[0] >> 32n, numbers[0]] : numbers;
  return [...halves.map((half) => Number(BigInt.asUintN(32, half))), numbers.length];
}

function modeName({ mode }: LockEntry): string {
  return `${mode.replace(/(?:^| )(\w)/g, (_, initial) => initial.toUpperCase())}Lock`;
}

function pgLocks(): SystemTable {
  const items = (context: SessionContext): LockEntry[] =>
    context.locks().filter(({ key }) => {
      if (typeof key === 'string') return true;
      const object = context.catalog.object(key);
      // What another transaction is still creating is not in this one's catalog.
      return object === undefined || isRelation(object);
    });
  return sessionView(12073, 'pg_locks', items, {
    locktype: [TEXT, ({ key }) => (typeof key === 'number' ? 'relation' : 'advisory')],
    database: [
      OID,
      (_, context) => context.databases().find(({ name }) => name === context.databaseName)?.oid,
    ],
    relation: [OID, ({ key }) => (typeof key === 'number' ? key : null)],
    page: [INT4],
    tuple: [INT2],
    virtualxid: [TEXT],
    transactionid: [XID],
    classid: [OID, (lock) => advisoryParts(lock)[0]],
    objid: [OID, (lock) => advisoryParts(lock)[1]],
    objsubid: [INT2, (lock) => advisoryParts(lock)[2]],
    virtualtransaction: [TEXT, ({ processId }) => `${processId}/0`],
    pid: [INT4, ({ processId }) => processId],
    mode: [TEXT, modeName],
    granted: [BOOLEAN, ({ isGranted }) => isGranted],
    fastpath: [BOOLEAN, false],
    waitstart: [TIMESTAMPTZ],
  });
}

export function sessionTables(): SystemTable[] {
  return [pgSettings(), pgPreparedStatements(), pgCursors(), pgLocks()];
}
