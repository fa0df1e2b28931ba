/** Types, and what converts and orders them. */
import { PG_CATALOG_OID } from '@minisql/catalog';
import {
  BOOLEAN,
  builtinCasts,
  CHAR,
  FLOAT4,
  INT2,
  INT4,
  NAME,
  NO_MODIFIER,
  OID,
  PG_NODE_TREE,
  REGPROC,
  TEXT,
} from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { alike, defineTable, NO_PRIVILEGES, OWN_NAME, OWN_OID, OWNER, SCHEMA_OID } from '../define-table.js';
import { NO_SUBJECT, showStored } from '../definitions/expressions.js';
import { CLASS_OIDS } from '../entries/classes.js';
import { COLLATIONS, collationOid } from '../entries/collations.js';
import { METHOD_OIDS, operatorClasses } from '../entries/operator-classes.js';
import { storageOf, type TypeEntry, types } from '../entries/types.js';

const FIRST_CAST_OID = 10000;

function letterOf({ type, owner }: TypeEntry): string {
  if (!owner) return 'PX'.includes(type.category) ? 'p' : 'b';
  if (owner.kind === 'enum') return 'e';
  return owner.kind === 'domain' ? 'd' : 'c';
}

function relationOf({ owner }: TypeEntry): number {
  if (owner?.kind === 'composite') return owner.relationOid;
  return owner?.kind === 'table' || owner?.kind === 'view' ? owner.oid : 0;
}

function pgType(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_type,
    name: 'pg_type',
    items: types.all,
    columns: {
      oid: OWN_OID,
      typname: OWN_NAME,
      typnamespace: SCHEMA_OID,
      typowner: OWNER,
      typlen: [INT2, ({ type }) => type.size],
      typbyval: [BOOLEAN, ({ type }) => storageOf(type).byValue],
      typtype: [CHAR, letterOf],
      typcategory: [CHAR, ({ type }) => type.category],
      typispreferred: [BOOLEAN, ({ type }) => type.preferred ?? false],
      typisdefined: [BOOLEAN, true],
      typdelim: [CHAR, ','],
      typrelid: [OID, relationOf],
      typsubscript: [REGPROC, 0],
      typelem: [OID, ({ type, domain }) => (domain ? 0 : (type.element?.oid ?? 0))],
      typarray: [OID, ({ type }) => type.arrayOid],
      ...alike('typinput typoutput typreceive typsend typmodin typmodout typanalyze', REGPROC, 0),
      typalign: [CHAR, ({ type }) => storageOf(type).alignment],
      typstorage: [CHAR, ({ type }) => storageOf(type).strategy],
      typnotnull: [BOOLEAN, ({ domain }) => domain?.notNull ?? false],
      typbasetype: [OID, ({ domain }) => domain?.base ?? 0],
      typtypmod: [INT4, ({ domain }) => domain?.modifier ?? NO_MODIFIER],
      typndims: [INT4, ({ type, domain }) => (domain && type.element ? 1 : 0)],
      typcollation: [OID, ({ type, domain }) => collationOid(type, domain?.collation)],
      typdefaultbin: [PG_NODE_TREE, ({ domain }) => domain?.default?.sql],
      typdefault: [
        TEXT,
        ({ domain }, context) => domain?.default && showStored(domain.default.sql, NO_SUBJECT, context),
      ],
      typacl: NO_PRIVILEGES,
    },
  });
}

function pgEnum(): SystemTable {
  return defineTable({
    oid: 3501,
    name: 'pg_enum',
    items: ({ catalog }: SystemContext) =>
      catalog.all('enum').flatMap(({ oid, labels }) => labels.map((label) => ({ ...label, type: oid }))),
    columns: {
      oid: OWN_OID,
      enumtypid: [OID, ({ type }) => type],
      enumsortorder: [FLOAT4, ({ order }) => Math.fround(order)],
      enumlabel: [NAME, ({ label }) => label],
    },
  });
}

function pgCast(): SystemTable {
  return defineTable({
    oid: 2605,
    name: 'pg_cast',
    items: () => builtinCasts.map((cast, position) => ({ ...cast, oid: FIRST_CAST_OID + position })),
    columns: {
      oid: OWN_OID,
      castsource: [OID, ({ source }) => source.oid],
      casttarget: [OID, ({ target }) => target.oid],
      castfunc: [OID, 0],
      castcontext: [CHAR, ({ context }) => context[0]],
      castmethod: [CHAR, ({ convert }) => (convert ? 'f' : 'b')],
    },
  });
}

function pgCollation(): SystemTable {
  return defineTable({
    oid: 3456,
    name: 'pg_collation',
    items: () => COLLATIONS,
    columns: {
      oid: OWN_OID,
      collname: OWN_NAME,
      collnamespace: [OID, PG_CATALOG_OID],
      collowner: OWNER,
      collprovider: [CHAR, ({ locale }) => (locale ? 'c' : 'd')],
      collisdeterministic: [BOOLEAN, true],
      collencoding: [INT4, -1],
      collcollate: [TEXT, ({ locale }) => locale],
      collctype: [TEXT, ({ locale }) => locale],
      ...alike('colliculocale collversion', TEXT),
    },
  });
}

function pgAm(): SystemTable {
  return defineTable({
    oid: 2601,
    name: 'pg_am',
    items: () => Object.entries(METHOD_OIDS).map(([name, oid]) => ({ name, oid })),
    columns: {
      oid: OWN_OID,
      amname: OWN_NAME,
      amhandler: [REGPROC, 0],
      amtype: [CHAR, ({ name }) => (name === 'heap' ? 't' : 'i')],
    },
  });
}

function pgOpclass(): SystemTable {
  return defineTable({
    oid: 2616,
    name: 'pg_opclass',
    items: operatorClasses.all,
    columns: {
      oid: OWN_OID,
      opcmethod: [OID, ({ method }) => METHOD_OIDS[method]],
      opcname: OWN_NAME,
      opcnamespace: [OID, PG_CATALOG_OID],
      opcowner: OWNER,
      opcfamily: [OID, 0],
      opcintype: [OID, ({ type }) => type.oid],
      opcdefault: [BOOLEAN, ({ isDefault }) => isDefault],
      opckeytype: [OID, 0],
    },
  });
}

export function typeTables(): SystemTable[] {
  return [pgType(), pgEnum(), pgCast(), pgCollation(), pgAm(), pgOpclass()];
}
