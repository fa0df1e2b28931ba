/** Schemas, relations and their columns. */
import type { Catalog, Index, Table, View } from '@minisql/catalog';
import {
  ACLITEM,
  arrayOf,
  BOOLEAN,
  CHAR,
  FLOAT4,
  INT2,
  INT2VECTOR,
  INT4,
  INT8,
  NAME,
  NO_MODIFIER,
  OID,
  OIDVECTOR,
  PG_NODE_TREE,
  type SqlType,
  type Value,
  XID,
} from '@minisql/types';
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
import { type Attribute, attributesOf, bareColumn, columnsOfIndex, defaults } from '../entries/attributes.js';
import { CLASS_OIDS, type ClassEntry, classes } from '../entries/classes.js';
import { collationOid } from '../entries/collations.js';
import { queryOf } from '../entries/dependencies.js';
import { METHOD_OIDS, operatorClassesOf, operatorClassOid } from '../entries/operator-classes.js';
import { PAGE_BYTES, sizeOf } from '../entries/sizes.js';
import { storageOf } from '../entries/types.js';
import { publicSchemaList } from '../functions/access-lists.js';

/** PostgreSQL enforces foreign keys by triggers, and psql looks for them only where it sees this. */
export function hasTriggers(relation: Readonly<{ oid: number }>, catalog: Catalog): boolean {
  const ownKeys = catalog.constraintsOf(relation).filter(({ type }) => type === 'foreignKey');
  return [catalog.triggersOf(relation), ownKeys, catalog.foreignKeysTo(relation)].some(
    ({ length }) => length > 0,
  );
}

function pgNamespace(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_namespace,
    name: 'pg_namespace',
    items: ({ catalog }: SystemContext) => catalog.all('schema'),
    columns: {
      oid: OWN_OID,
      nspname: OWN_NAME,
      nspowner: OWNER,
      nspacl: [
        arrayOf(ACLITEM),
        ({ name }, context) => (name === 'public' ? publicSchemaList(context) : null),
      ],
    },
  });
}

function rowTypeOf({ object }: ClassEntry): number {
  if (object.kind === 'composite') return object.oid;
  return 'rowType' in object ? object.rowType : 0;
}

function methodOf({ object, letter }: ClassEntry): number {
  if (object.kind === 'index') return METHOD_OIDS[object.method];
  return letter === 'r' || letter === 'm' ? METHOD_OIDS.heap : 0;
}

function persistenceOf({ object, schema }: ClassEntry, { catalog }: SystemContext): string {
  if (catalog.get('schema', schema).temporary) return 't';
  const owner = object.kind === 'index' ? object.table : object.kind === 'sequence' && object.ownedBy?.table;
  const table = owner ? catalog.get('table', owner) : object;
  return table.kind === 'table' && table.persistence === 'unlogged' ? 'u' : 'p';
}

/** Dropped columns count too. */
function columnCountOf({ object }: ClassEntry): number {
  if (object.kind === 'table' || object.kind === 'composite') return object.lastColumnNumber;
  if (object.kind === 'index') return object.keys.length + object.include.length;
  return object.kind === 'sequence' ? 3 : object.columns.length;
}

function optionsOf({ object }: ClassEntry): string[] | null {
  const options = [...(('options' in object && object.options) || [])];
  if (object.kind === 'view' && object.checkOption) options.push(`check_option=${object.checkOption}`);
  return options.length > 0 ? options : null;
}

function pgClass(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_class,
    name: 'pg_class',
    items: classes.all,
    columns: {
      oid: OWN_OID,
      relname: OWN_NAME,
      relnamespace: SCHEMA_OID,
      reltype: [OID, rowTypeOf],
      reloftype: [OID, 0],
      relowner: OWNER,
      relam: [OID, methodOf],
      relfilenode: [OID, ({ object }) => ('storageId' in object ? object.storageId : 0)],
      reltablespace: [OID, 0],
      relpages: [INT4, (entry, context) => Math.ceil(sizeOf(entry, context).bytes / PAGE_BYTES), 'live'],
      reltuples: [FLOAT4, (entry, context) => Math.fround(sizeOf(entry, context).rowCount), 'live'],
      relallvisible: [INT4, 0],
      reltoastrelid: [OID, 0],
      relhasindex: [BOOLEAN, (entry, { catalog }) => catalog.indexesOf(entry).length > 0],
      relisshared: [BOOLEAN, false],
      relpersistence: [CHAR, persistenceOf],
      relkind: [CHAR, ({ letter }) => letter],
      relnatts: [INT2, columnCountOf],
      relchecks: [
        INT2,
        (entry, { catalog }) => catalog.constraintsOf(entry).filter(({ type }) => type === 'check').length,
      ],
      relhasrules: [BOOLEAN, ({ letter }) => letter === 'v' || letter === 'm'],
      relhastriggers: [BOOLEAN, (entry, { catalog }) => hasTriggers(entry, catalog)],
      ...alike('relhassubclass relrowsecurity relforcerowsecurity', BOOLEAN, false),
      relispopulated: [
        BOOLEAN,
        ({ object }) => object.kind !== 'table' || (object.materialized?.populated ?? true),
      ],
      relreplident: [CHAR, ({ object }) => (object.kind === 'table' ? 'd' : 'n')],
      relispartition: [BOOLEAN, false],
      relrewrite: [OID, 0],
      ...alike('relfrozenxid relminmxid', XID, 0),
      relacl: NO_PRIVILEGES,
      reloptions: [TEXT_ARRAY, optionsOf],
      relpartbound: [PG_NODE_TREE],
    },
  });
}

/** A dropped column keeps a row, with no type. */
function withDroppedColumns(relation: ClassEntry, context: SystemContext): Attribute[] {
  const attributes = [...attributesOf(relation, context)];
  for (let number = 1; number <= columnCountOf(relation); number++) {
    if (attributes[number - 1]?.number === number) continue;
    const dropped = bareColumn(
      { name: `........pg.dropped.${number}........`, type: 0, modifier: NO_MODIFIER },
      number,
    );
    attributes.splice(number - 1, 0, { ...dropped, relation });
  }
  return attributes;
}

function identityLetter({ identity }: Attribute): string {
  if (!identity) return '';
  return identity.always ? 'a' : 'd';
}

/** A dropped column is described as an integer. */
function ofType(read: (type: SqlType, attribute: Attribute) => Value) {
  return (attribute: Attribute, { catalog }: SystemContext): Value =>
    read(catalog.typeWithOid(attribute.type) ?? INT4, attribute);
}

function pgAttribute(): SystemTable {
  return defineTable({
    oid: 1249,
    name: 'pg_attribute',
    items: (context: SystemContext) =>
      classes.all(context).flatMap((relation) => withDroppedColumns(relation, context)),
    columns: {
      attrelid: [OID, ({ relation }) => relation.oid],
      attname: OWN_NAME,
      atttypid: [OID, ({ type }) => type],
      attstattarget: [INT4, -1],
      attlen: [INT2, ofType(({ size }) => size)],
      attnum: [INT2, ({ number }) => number],
      attndims: [INT4, ofType(({ element, base }) => (element && !base ? 1 : 0))],
      attcacheoff: [INT4, -1],
      atttypmod: [INT4, ({ modifier }) => modifier],
      attbyval: [BOOLEAN, ofType((type) => storageOf(type).byValue)],
      attalign: [CHAR, ofType((type) => storageOf(type).alignment)],
      attstorage: [CHAR, ofType((type) => storageOf(type).strategy)],
      attcompression: [CHAR, ''],
      attnotnull: [BOOLEAN, ({ notNull }) => notNull],
      atthasdef: [BOOLEAN, (column) => (column.default ?? column.generated) !== null],
      atthasmissing: [BOOLEAN, false],
      attidentity: [CHAR, identityLetter],
      attgenerated: [CHAR, ({ generated }) => (generated ? 's' : '')],
      attisdropped: [BOOLEAN, ({ type }) => type === 0],
      attislocal: [BOOLEAN, true],
      attinhcount: [INT4, 0],
      attcollation: [OID, ofType((type, { collation }) => collationOid(type, collation))],
      attacl: NO_PRIVILEGES,
      ...alike('attoptions attfdwoptions attmissingval', TEXT_ARRAY),
    },
  });
}

function pgAttrdef(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_attrdef,
    name: 'pg_attrdef',
    items: defaults.all,
    columns: {
      oid: OWN_OID,
      adrelid: [OID, ({ relation }) => relation],
      adnum: [INT2, ({ column }) => column],
      adbin: [PG_NODE_TREE, ({ expression }) => expression.sql],
    },
  });
}

function collationsOf(index: Index, context: SystemContext): number[] {
  const keys = columnsOfIndex(index, context).slice(0, index.keys.length);
  return keys.map(({ type, collation }) => collationOid(context.catalog.type(type), collation));
}

function pgIndex(): SystemTable {
  return defineTable({
    oid: 2610,
    name: 'pg_index',
    items: ({ catalog }: SystemContext) => catalog.all('index'),
    columns: {
      indexrelid: OWN_OID,
      indrelid: [OID, ({ table }) => table],
      indnatts: [INT2, ({ keys, include }) => keys.length + include.length],
      indnkeyatts: [INT2, ({ keys }) => keys.length],
      indisunique: [BOOLEAN, ({ unique }) => unique],
      indnullsnotdistinct: [BOOLEAN, ({ nullsDistinct }) => !nullsDistinct],
      indisprimary: [
        BOOLEAN,
        ({ constraint }, { catalog }) =>
          constraint !== null && catalog.get('constraint', constraint).type === 'primaryKey',
      ],
      indisexclusion: [BOOLEAN, false],
      indimmediate: [BOOLEAN, ({ deferrable }) => !deferrable],
      indisclustered: [BOOLEAN, false],
      indisvalid: [BOOLEAN, true],
      indcheckxmin: [BOOLEAN, false],
      ...alike('indisready indislive', BOOLEAN, true),
      indisreplident: [BOOLEAN, false],
      indkey: [INT2VECTOR, ({ keys, include }) => [...keys.map(({ column }) => column ?? 0), ...include]],
      indcollation: [OIDVECTOR, collationsOf],
      indclass: [
        OIDVECTOR,
        (index, context) => operatorClassesOf(index, context).map((each) => operatorClassOid(each, context)),
      ],
      indoption: [
        INT2VECTOR,
        ({ keys }) => keys.map(({ descending, nullsFirst }) => Number(descending) + 2 * Number(nullsFirst)),
      ],
      indexprs: [
        PG_NODE_TREE,
        ({ keys }) => keys.flatMap(({ expression }) => expression?.sql ?? []).join(', ') || null,
      ],
      indpred: [PG_NODE_TREE, ({ predicate }) => predicate?.sql],
    },
  });
}

function pgSequence(): SystemTable {
  return defineTable({
    oid: 2224,
    name: 'pg_sequence',
    items: ({ catalog }: SystemContext) => catalog.all('sequence'),
    columns: {
      seqrelid: OWN_OID,
      seqtypid: [OID, ({ type }) => type],
      seqstart: [INT8, ({ start }) => start],
      seqincrement: [INT8, ({ increment }) => increment],
      seqmax: [INT8, ({ max }) => max],
      seqmin: [INT8, ({ min }) => min],
      seqcache: [INT8, ({ cache }) => cache],
      seqcycle: [BOOLEAN, ({ cycle }) => cycle],
    },
  });
}

/** MiniSQL has no rules, but PostgreSQL keeps a view's query as one, and tools find its dependencies there. */
function pgRewrite(): SystemTable {
  return defineTable({
    oid: CLASS_OIDS.pg_rewrite,
    name: 'pg_rewrite',
    items: ({ catalog }: SystemContext): (Table | View)[] =>
      [...catalog.all('view'), ...catalog.all('table')].filter(queryOf),
    columns: {
      oid: OWN_OID,
      rulename: [NAME, '_RETURN'],
      ev_class: OWN_OID,
      ev_type: [CHAR, '1'],
      ev_enabled: [CHAR, 'O'],
      is_instead: [BOOLEAN, true],
      ...alike('ev_qual ev_action', PG_NODE_TREE),
    },
  });
}

export function classTables(): SystemTable[] {
  return [pgNamespace(), pgClass(), pgAttribute(), pgAttrdef(), pgIndex(), pgSequence(), pgRewrite()];
}
