/** Functions that read or change the session. */
import { searchOrder } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { type Call, defineScalar, defineSet, type SqlFunction } from '@minisql/functions';
import {
  arrayOf,
  BOOLEAN,
  type Datum,
  FLOAT8,
  INT4,
  INT8,
  INTERVAL,
  intervalSpan,
  NAME,
  REGCLASS,
  SqlArray,
  type SqlType,
  type Task,
  TEXT,
  TIMESTAMPTZ,
  timestampFromEpochMillis,
  VOID,
} from '@minisql/types';
import { advisoryLockFunctions } from './advisory-locks.js';
import type { SessionContext } from './context.js';

type SessionCall = Call<SessionContext>;

const LONGEST_TIMER_MILLIS = 2 ** 31 - 1;

function property<Result extends Datum>(
  name: string,
  returns: SqlType<Result>,
  read: (context: SessionContext) => Result | null,
): SqlFunction {
  return defineScalar({
    name,
    parameters: [],
    returns,
    volatility: 'stable',
    runWith: ({ context }: SessionCall) => read(context),
  });
}

function schemasOf({ catalog, searchPath }: SessionContext, withImplicit: boolean): string[] {
  const names = withImplicit ? searchOrder(searchPath) : searchPath.schemas;
  return [...new Set(names.flatMap((name) => catalog.findSchema(name, searchPath)?.name ?? []))];
}

function* sleep(seconds: number): Task<string> {
  const end = performance.now() + seconds * 1000;
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    while (performance.now() < end) {
      yield new Promise((resolve) => {
        timer = setTimeout(resolve, Math.min(end - performance.now(), LONGEST_TIMER_MILLIS));
      });
    }
  } finally {
    clearTimeout(timer);
  }
  return '';
}

const identityFunctions = [
  ...['current_user', 'session_user', 'getpgusername'].map((name) =>
    property(name, NAME, ({ user }) => user),
  ),
  property('current_database', NAME, ({ databaseName }) => databaseName),
  property('current_schema', NAME, (context) => schemasOf(context, false)[0] ?? null),
  defineScalar({
    name: 'current_schemas',
    parameters: [BOOLEAN],
    returns: arrayOf(NAME),
    volatility: 'stable',
    runWith: ({ context }: SessionCall, withImplicit) => SqlArray.of(schemasOf(context, withImplicit)),
  }),
  property('version', TEXT, (context) => `PostgreSQL ${context.setting('server_version')} (MiniSQL)`),
  property('pg_backend_pid', INT4, ({ processId }) => processId),
  property(
    'current_query',
    TEXT,
    (context) => context.sessions().find(({ processId }) => processId === context.processId)?.sql ?? null,
  ),
  property('pg_postmaster_start_time', TIMESTAMPTZ, () =>
    timestampFromEpochMillis(Math.floor(performance.timeOrigin)),
  ),
  property('pg_trigger_depth', INT4, ({ triggerDepth }) => triggerDepth),
  property('txid_current', INT8, (context) => context.transactionId()),
];

const sequenceFunctions = [
  defineScalar({
    name: 'nextval',
    parameters: [REGCLASS],
    returns: INT8,
    volatility: 'volatile',
    neverNull: true,
    runWith: ({ context }: SessionCall, oid) => context.sequences.next(oid),
  }),
  defineScalar({
    name: 'currval',
    parameters: [REGCLASS],
    returns: INT8,
    volatility: 'volatile',
    runWith: ({ context }: SessionCall, oid) => context.sequences.current(oid),
  }),
  defineScalar({
    name: 'setval',
    parameters: [REGCLASS, INT8, BOOLEAN],
    defaults: [true],
    returns: INT8,
    volatility: 'volatile',
    runWith({ context }: SessionCall, oid, value, isCalled) {
      context.sequences.set(oid, value, isCalled);
      return value;
    },
  }),
  defineScalar({
    name: 'lastval',
    parameters: [],
    returns: INT8,
    volatility: 'volatile',
    runWith: ({ context }: SessionCall) => context.sequences.last(),
  }),
];

const settingFunctions = [
  ...[[TEXT] as const, [TEXT, BOOLEAN] as const].map((parameters) =>
    defineScalar({
      name: 'current_setting',
      parameters: parameters as readonly SqlType[],
      returns: TEXT,
      volatility: 'stable',
      runWith: ({ context }: SessionCall, ...[name, mayBeMissing]) =>
        context.readSetting(name as string, mayBeMissing === true),
    }),
  ),
  defineScalar({
    name: 'set_config',
    parameters: [TEXT, TEXT, BOOLEAN],
    returns: TEXT,
    volatility: 'volatile',
    strict: false,
    runWith({ context }: SessionCall, name, value, isLocal) {
      if (name === null) throw new SqlError(SqlState.nullValueNotAllowed, 'SET requires parameter name');
      context.changeSetting(name, value, isLocal === true);
      return context.readSetting(name, false);
    },
  }),
];

const signalFunctions = [
  defineScalar({
    name: 'pg_sleep',
    parameters: [FLOAT8],
    returns: VOID,
    volatility: 'volatile',
    runTask: (_, seconds) => sleep(seconds),
  }),
  defineScalar({
    name: 'pg_sleep_for',
    parameters: [INTERVAL],
    returns: VOID,
    volatility: 'volatile',
    runTask: (_, interval) => sleep(Number(intervalSpan(interval)) / 1e6),
  }),
  defineScalar({
    name: 'pg_sleep_until',
    parameters: [TIMESTAMPTZ],
    returns: VOID,
    volatility: 'volatile',
    runTask: ({ context }: SessionCall, end) => sleep((Number(end) - Number(context.clockTime())) / 1e6),
  }),
  defineScalar({
    name: 'pg_notify',
    parameters: [TEXT, TEXT],
    returns: VOID,
    volatility: 'volatile',
    strict: false,
    runWith({ context }: SessionCall, channel, payload) {
      context.notify(channel ?? '', payload ?? '');
      return '';
    },
  }),
  defineSet({
    name: 'pg_listening_channels',
    parameters: [],
    returns: TEXT,
    volatility: 'stable',
    rows: ({ context }: SessionCall) => context.listeningChannels(),
  }),
  ...(['cancel', 'terminate'] as const).map((signal) =>
    defineScalar({
      name: `pg_${signal}_backend`,
      parameters: [INT4],
      returns: BOOLEAN,
      volatility: 'volatile',
      *runTask({ context }: SessionCall, processId) {
        const wasFound = context.signalSession(processId, signal);
        // A session that signals itself takes the signal at this pause.
        yield;
        return wasFound;
      },
    }),
  ),
];

export const sessionFunctions: readonly SqlFunction[] = [
  ...identityFunctions,
  ...sequenceFunctions,
  ...settingFunctions,
  ...signalFunctions,
  ...advisoryLockFunctions,
];
