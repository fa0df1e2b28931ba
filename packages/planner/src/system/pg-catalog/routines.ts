/** Functions, their languages, and extensions. */
import { inputsOfRoutine, type RoutineParameter } from '@minisql/catalog';
import {
  arrayOf,
  BOOLEAN,
  CHAR,
  FLOAT4,
  INT2,
  OID,
  OIDVECTOR,
  PG_NODE_TREE,
  REGPROC,
  TEXT,
} from '@minisql/types';
import { EXTENSION_VERSIONS } from '../../ddl/extensions.js';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import {
  alike,
  defineTable,
  NO_PRIVILEGES,
  OWN_NAME,
  OWN_OID,
  OWNER,
  SCHEMA_OID,
  TEXT_ARRAY,
} from '../define-table.js';
import { CLASS_OIDS } from '../entries/classes.js';
import { EXTENSION_COMMENTS } from '../entries/comments.js';
import { inputTypesOf, type RoutineEntry, routines } from '../entries/routines.js';

const LANGUAGE_OIDS: Readonly<Record<RoutineEntry['language'], number>> = {
  internal: 12,
  sql: 14,
  plpgsql: 13002,
};
const MODE_LETTERS: Readonly<Record<RoutineParameter['mode'], string>> = {
  in: 'i',
  out: 'o',
  inout: 'b',
  variadic: 'v',
  table: 't',
};

const hasModes = ({ parameters }: RoutineEntry): boolean => parameters.some(({ mode }) => mode !== 'in');
const defaultsOf = ({ parameters }: RoutineEntry): string[] =>
  parameters.flatMap((each) => each.default?.sql ?? []);

function variadicElementOf({ parameters }: RoutineEntry, { catalog }: SystemContext): number {
  const variadic = parameters.find(({ mode }) => mode === 'variadic');
  return variadic ? (catalog.type(variadic.type).element?.oid ?? variadic.type) : 0;
}

function pgProc(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_proc,
    name: 'pg_proc',
    items: routines.all,
    columns: {
      oid: OWN_OID,
      proname: OWN_NAME,
      pronamespace: SCHEMA_OID,
      proowner: OWNER,
      prolang: [OID, ({ language }) => LANGUAGE_OIDS[language]],
      procost: [FLOAT4, ({ language }) => (language === 'internal' ? 1 : 100)],
      prorows: [FLOAT4, ({ returnsSet }) => (returnsSet ? 1000 : 0)],
      provariadic: [OID, variadicElementOf],
      prosupport: [REGPROC, 0],
      prokind: [CHAR, ({ letter }) => letter],
      prosecdef: [BOOLEAN, ({ securityDefiner }) => securityDefiner],
      proleakproof: [BOOLEAN, false],
      proisstrict: [BOOLEAN, ({ strict }) => strict],
      proretset: [BOOLEAN, ({ returnsSet }) => returnsSet],
      provolatile: [CHAR, ({ volatility }) => volatility[0]],
      proparallel: [CHAR, 'u'],
      pronargs: [INT2, (routine) => inputsOfRoutine(routine).length],
      pronargdefaults: [INT2, (routine) => defaultsOf(routine).length],
      prorettype: [OID, ({ returns }) => returns],
      proargtypes: [OIDVECTOR, inputTypesOf],
      proallargtypes: [
        arrayOf(OID),
        (routine) => (hasModes(routine) ? routine.parameters.map(({ type }) => type) : null),
      ],
      proargmodes: [
        arrayOf(CHAR),
        (routine) => (hasModes(routine) ? routine.parameters.map(({ mode }) => MODE_LETTERS[mode]) : null),
      ],
      proargnames: [
        TEXT_ARRAY,
        ({ parameters }) =>
          parameters.some(({ name }) => name) ? parameters.map(({ name }) => name ?? '') : null,
      ],
      proargdefaults: [PG_NODE_TREE, (routine) => defaultsOf(routine).join(', ') || null],
      protrftypes: [arrayOf(OID)],
      prosrc: [TEXT, ({ body }) => body],
      probin: [TEXT],
      prosqlbody: [PG_NODE_TREE],
      proconfig: [
        TEXT_ARRAY,
        ({ settings }) =>
          settings.length > 0 ? settings.map(({ name, value }) => `${name}=${value}`) : null,
      ],
      proacl: NO_PRIVILEGES,
    },
  });
}

function pgLanguage(): SystemTable {
  return defineTable({
    oid: 2612,
    name: 'pg_language',
    items: () => Object.entries(LANGUAGE_OIDS).map(([name, oid]) => ({ name, oid })),
    columns: {
      oid: OWN_OID,
      lanname: OWN_NAME,
      lanowner: OWNER,
      lanispl: [BOOLEAN, ({ name }) => name === 'plpgsql'],
      lanpltrusted: [BOOLEAN, ({ name }) => name !== 'internal'],
      ...alike('lanplcallfoid laninline lanvalidator', OID, 0),
      lanacl: NO_PRIVILEGES,
    },
  });
}

function pgExtension(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_extension,
    name: 'pg_extension',
    items: ({ catalog }: SystemContext) => catalog.all('extension'),
    columns: {
      oid: OWN_OID,
      extname: OWN_NAME,
      extowner: OWNER,
      extnamespace: SCHEMA_OID,
      extrelocatable: [BOOLEAN, ({ name }) => name !== 'plpgsql'],
      extversion: [TEXT, ({ version }) => version],
      extconfig: [arrayOf(OID)],
      extcondition: [TEXT_ARRAY],
    },
  });
}

function pgAvailableExtensions(): SystemTable {
  return defineTable({
    oid: 12081,
    name: 'pg_available_extensions',
    isView: true,
    items: () => [...EXTENSION_VERSIONS].map(([name, version]) => ({ name, version })),
    columns: {
      name: OWN_NAME,
      default_version: [TEXT, ({ version }) => version],
      installed_version: [TEXT, ({ name }, { catalog }) => catalog.findExtension(name)?.version],
      comment: [TEXT, ({ name }) => EXTENSION_COMMENTS.get(name)],
    },
  });
}

export function routineTables(): SystemTable[] {
  return [pgProc(), pgLanguage(), pgExtension(), pgAvailableExtensions()];
}
