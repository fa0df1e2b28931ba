/** What all the databases of a server share. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  BOOLEAN,
  CHAR,
  INT4,
  INTERVAL,
  Interval,
  MICROS_PER_SECOND,
  namedTimeZone,
  OID,
  SECONDS_PER_DAY,
  TEXT,
  TIMESTAMPTZ,
  type TimeZone,
  timestampSeconds,
  XID,
} from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import { isSuperuser, type RoleInfo, type SystemContext } from '../context.js';
import {
  alike,
  type Columns,
  defineTable,
  NO_PRIVILEGES,
  OWN_NAME,
  OWN_OID,
  OWNER,
  TEXT_ARRAY,
} from '../define-table.js';

export const UTF8_ENCODING = 6;

const DEFAULT_TABLESPACE_OID = 1663;
const HIDDEN_PASSWORD = '********';

function rolesForSuperuser(relation: string, context: SystemContext): readonly RoleInfo[] {
  if (isSuperuser(context)) return context.roles();
  throw new SqlError(SqlState.insufficientPrivilege, `permission denied for ${relation}`);
}

function roleTables(): SystemTable[] {
  const abilities: Columns<RoleInfo> = {
    rolname: OWN_NAME,
    rolsuper: [BOOLEAN, ({ superuser }) => superuser],
    rolinherit: [BOOLEAN, true],
    rolcreaterole: [BOOLEAN, ({ createRole }) => createRole],
    rolcreatedb: [BOOLEAN, ({ createDatabase }) => createDatabase],
    rolcanlogin: [BOOLEAN, ({ canLogin }) => canLogin],
    rolreplication: [BOOLEAN, false],
  };
  const pgAuthid = defineTable({
    oid: 1260,
    name: 'pg_authid',
    live: true,
    items: (context: SystemContext) => rolesForSuperuser('table pg_authid', context),
    columns: {
      oid: OWN_OID,
      ...abilities,
      rolbypassrls: [BOOLEAN, false],
      rolconnlimit: [INT4, -1],
      rolpassword: [TEXT, ({ verifier }) => verifier],
      rolvaliduntil: [TIMESTAMPTZ],
    },
  });
  const pgRoles = defineTable({
    oid: 12000,
    name: 'pg_roles',
    isView: true,
    live: true,
    items: (context: SystemContext) => context.roles(),
    columns: {
      ...abilities,
      rolconnlimit: [INT4, -1],
      rolpassword: [TEXT, HIDDEN_PASSWORD],
      rolvaliduntil: [TIMESTAMPTZ],
      rolbypassrls: [BOOLEAN, false],
      rolconfig: [TEXT_ARRAY],
      oid: OWN_OID,
    },
  });
  return [pgAuthid, pgRoles];
}

function userTables(): SystemTable[] {
  const columns: Columns<RoleInfo> = {
    usename: OWN_NAME,
    usesysid: OWN_OID,
    usecreatedb: [BOOLEAN, ({ createDatabase }) => createDatabase],
    usesuper: [BOOLEAN, ({ superuser }) => superuser],
    ...alike('userepl usebypassrls', BOOLEAN, false),
    passwd: [TEXT, HIDDEN_PASSWORD],
    valuntil: [TIMESTAMPTZ],
    useconfig: [TEXT_ARRAY],
  };
  const pgUser = defineTable({
    oid: 12014,
    name: 'pg_user',
    isView: true,
    live: true,
    items: (context: SystemContext) => context.roles().filter(({ canLogin }) => canLogin),
    columns,
  });
  const pgShadow = defineTable({
    oid: 12005,
    name: 'pg_shadow',
    isView: true,
    live: true,
    items: (context: SystemContext) =>
      rolesForSuperuser('view pg_shadow', context).filter(({ canLogin }) => canLogin),
    columns: { ...columns, passwd: [TEXT, ({ verifier }) => verifier] },
  });
  return [pgUser, pgShadow];
}

function pgDatabase(): SystemTable {
  return defineTable({
    oid: 1262,
    name: 'pg_database',
    live: true,
    items: (context: SystemContext) => context.databases(),
    columns: {
      oid: OWN_OID,
      datname: OWN_NAME,
      datdba: OWNER,
      encoding: [INT4, UTF8_ENCODING],
      datlocprovider: [CHAR, 'c'],
      datistemplate: [BOOLEAN, ({ isTemplate }) => isTemplate],
      datallowconn: [BOOLEAN, true],
      datconnlimit: [INT4, -1],
      ...alike('datfrozenxid datminmxid', XID, 0),
      dattablespace: [OID, DEFAULT_TABLESPACE_OID],
      ...alike('datcollate datctype', TEXT, 'C'),
      ...alike('daticulocale datcollversion', TEXT),
      datacl: NO_PRIVILEGES,
    },
  });
}

function pgTablespace(): SystemTable {
  return defineTable({
    oid: 1213,
    name: 'pg_tablespace',
    items: () => [{ oid: DEFAULT_TABLESPACE_OID, name: 'pg_default' }],
    columns: {
      oid: OWN_OID,
      spcname: OWN_NAME,
      spcowner: OWNER,
      spcacl: NO_PRIVILEGES,
      spcoptions: [TEXT_ARRAY],
    },
  });
}

/** `Intl` does not say, but summer time is ahead of the offset in another season. */
function isSummerTime(zone: TimeZone, now: number): boolean {
  return [91, 182, 273].some((days) => zone.offsetAt(now + days * SECONDS_PER_DAY) < zone.offsetAt(now));
}

function pgTimezoneNames(): SystemTable {
  return defineTable({
    oid: 12126,
    name: 'pg_timezone_names',
    isView: true,
    live: true,
    items: ({ transactionTime }: SystemContext) =>
      [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((name) => ({
        name,
        zone: namedTimeZone(name),
        now: timestampSeconds(transactionTime),
      })),
    columns: {
      name: [TEXT, ({ name }) => name],
      abbrev: [TEXT, ({ zone, now }) => zone.abbreviationAt(now)],
      utc_offset: [INTERVAL, ({ zone, now }) => new Interval(0, 0, zone.offsetAt(now) * MICROS_PER_SECOND)],
      is_dst: [BOOLEAN, ({ zone, now }) => isSummerTime(zone, now)],
    },
  });
}

export function serverTables(): SystemTable[] {
  return [...roleTables(), ...userTables(), pgDatabase(), pgTablespace(), pgTimezoneNames()];
}
