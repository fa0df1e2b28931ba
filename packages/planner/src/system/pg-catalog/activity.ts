import { INT4, INT8, NAME, OID, TEXT, TIMESTAMPTZ, XID } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { alike, defineTable } from '../define-table.js';
import type { SessionActivity, SessionContext } from '../session/context.js';

function waitOf({ state, isWaitingForLock }: SessionActivity): readonly [type?: string, event?: string] {
  if (state !== 'active') return ['Client', 'ClientRead'];
  return isWaitingForLock ? ['Lock', 'transactionid'] : [];
}

function pgStatActivity(): SystemTable {
  return defineTable({
    oid: 12222,
    name: 'pg_stat_activity',
    isView: true,
    live: true,
    items: (context: SystemContext & SessionContext) => context.sessions(),
    columns: {
      datid: [
        OID,
        ({ databaseName }, context) => context.databases().find(({ name }) => name === databaseName)?.oid,
      ],
      datname: [NAME, ({ databaseName }) => databaseName],
      pid: [INT4, ({ processId }) => processId],
      leader_pid: [INT4],
      usesysid: [OID, ({ userOid }) => userOid],
      usename: [NAME, ({ user }) => user],
      application_name: [TEXT, ({ applicationName }) => applicationName],
      // It is an inet in PostgreSQL, a type that MiniSQL lacks.
      client_addr: [TEXT, ({ client }) => client?.address],
      client_hostname: [TEXT],
      client_port: [INT4, ({ client }) => client?.port],
      backend_start: [TIMESTAMPTZ, ({ startTime }) => startTime],
      xact_start: [TIMESTAMPTZ, ({ transactionTime }) => transactionTime],
      query_start: [TIMESTAMPTZ, ({ statementTime }) => statementTime],
      state_change: [TIMESTAMPTZ, ({ stateTime }) => stateTime],
      wait_event_type: [TEXT, (activity) => waitOf(activity)[0]],
      wait_event: [TEXT, (activity) => waitOf(activity)[1]],
      state: [TEXT, ({ state }) => state],
      ...alike('backend_xid backend_xmin', XID),
      query_id: [INT8],
      query: [TEXT, ({ sql }) => sql],
      backend_type: [TEXT, 'client backend'],
    },
  });
}

export function activityTables(): SystemTable[] {
  return [pgStatActivity()];
}
