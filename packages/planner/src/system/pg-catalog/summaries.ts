/** The views that describe relations in words instead of OIDs. */
import type { Sequence, Table } from '@minisql/catalog';
import { BOOLEAN, INT8, type Integer, NAME, OID, REGTYPE, TEXT, TIMESTAMPTZ } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import {
  alike,
  type ColumnOf,
  defineTable,
  OWN_NAME,
  OWN_OID,
  OWNER_NAME,
  SCHEMA_NAME,
} from '../define-table.js';
import { indexDefinition } from '../definitions/indexes.js';
import { viewDefinition } from '../definitions/views.js';
import { classes } from '../entries/classes.js';
import { hasTriggers } from './classes.js';

const HAS_INDEXES: ColumnOf<Readonly<{ oid: number }>> = [
  BOOLEAN,
  (table, { catalog }) => catalog.indexesOf(table).length > 0,
];
const TABLE_NAME: ColumnOf<Readonly<{ table: number }>> = [
  NAME,
  ({ table }, { catalog }) => catalog.get('table', table).name,
];

function pgTables(): SystemTable {
  return defineTable({
    oid: 12033,
    name: 'pg_tables',
    isView: true,
    items: (context: SystemContext) => classes.all(context).filter(({ letter }) => letter === 'r'),
    columns: {
      schemaname: SCHEMA_NAME,
      tablename: OWN_NAME,
      tableowner: OWNER_NAME,
      tablespace: [NAME],
      hasindexes: HAS_INDEXES,
      hasrules: [BOOLEAN, false],
      hastriggers: [BOOLEAN, (table, { catalog }) => hasTriggers(table, catalog)],
      rowsecurity: [BOOLEAN, false],
    },
  });
}

function pgViews(): SystemTable {
  return defineTable({
    oid: 12028,
    name: 'pg_views',
    isView: true,
    items: (context: SystemContext) => classes.all(context).filter(({ letter }) => letter === 'v'),
    columns: {
      schemaname: SCHEMA_NAME,
      viewname: OWN_NAME,
      viewowner: OWNER_NAME,
      definition: [
        TEXT,
        ({ object }, context) => (object.kind === 'view' ? viewDefinition(object.query, context) : null),
      ],
    },
  });
}

function pgMatviews(): SystemTable {
  return defineTable({
    oid: 12038,
    name: 'pg_matviews',
    isView: true,
    items: ({ catalog }: SystemContext) =>
      catalog
        .all('table')
        .flatMap((table) => (table.materialized ? { ...table, ...table.materialized } : [])),
    columns: {
      schemaname: SCHEMA_NAME,
      matviewname: OWN_NAME,
      matviewowner: OWNER_NAME,
      tablespace: [NAME],
      hasindexes: HAS_INDEXES,
      ispopulated: [BOOLEAN, ({ populated }) => populated],
      definition: [TEXT, ({ query }, context) => viewDefinition(query, context)],
    },
  });
}

function pgIndexes(): SystemTable {
  return defineTable({
    oid: 12043,
    name: 'pg_indexes',
    isView: true,
    items: ({ catalog }: SystemContext) => catalog.all('index'),
    columns: {
      schemaname: SCHEMA_NAME,
      tablename: TABLE_NAME,
      indexname: OWN_NAME,
      tablespace: [NAME],
      indexdef: [TEXT, indexDefinition],
    },
  });
}

export function lastValueOf(sequence: Sequence, context: SystemContext): Integer | null {
  const { value, isCalled } = context.sequences.state(sequence.oid);
  return isCalled ? value : null;
}

function pgSequences(): SystemTable {
  return defineTable({
    oid: 12048,
    name: 'pg_sequences',
    isView: true,
    items: ({ catalog }: SystemContext) => catalog.all('sequence'),
    columns: {
      schemaname: SCHEMA_NAME,
      sequencename: OWN_NAME,
      sequenceowner: OWNER_NAME,
      data_type: [REGTYPE, ({ type }) => type],
      start_value: [INT8, ({ start }) => start],
      min_value: [INT8, ({ min }) => min],
      max_value: [INT8, ({ max }) => max],
      increment_by: [INT8, ({ increment }) => increment],
      cycle: [BOOLEAN, ({ cycle }) => cycle],
      cache_size: [INT8, ({ cache }) => cache],
      last_value: [INT8, lastValueOf, 'live'],
    },
  });
}

/** Scans and writes are not counted, so those columns are null. */
function pgStatUserTables(): SystemTable {
  return defineTable({
    oid: 12161,
    name: 'pg_stat_user_tables',
    isView: true,
    items: ({ catalog }: SystemContext): Table[] => catalog.all('table'),
    columns: {
      relid: OWN_OID,
      schemaname: SCHEMA_NAME,
      relname: OWN_NAME,
      ...alike(
        'seq_scan seq_tup_read idx_scan idx_tup_fetch n_tup_ins n_tup_upd n_tup_del n_tup_hot_upd',
        INT8,
      ),
      n_live_tup: [INT8, (table, context) => context.tableSize(table).rowCount, 'live'],
      ...alike('n_dead_tup n_mod_since_analyze n_ins_since_vacuum', INT8),
      ...alike('last_vacuum last_autovacuum last_analyze last_autoanalyze', TIMESTAMPTZ),
      ...alike('vacuum_count autovacuum_count analyze_count autoanalyze_count', INT8),
    },
  });
}

function pgStatUserIndexes(): SystemTable {
  return defineTable({
    oid: 12192,
    name: 'pg_stat_user_indexes',
    isView: true,
    items: ({ catalog }: SystemContext) => catalog.all('index'),
    columns: {
      relid: [OID, ({ table }) => table],
      indexrelid: OWN_OID,
      schemaname: SCHEMA_NAME,
      relname: TABLE_NAME,
      indexrelname: OWN_NAME,
      ...alike('idx_scan idx_tup_read idx_tup_fetch', INT8),
    },
  });
}

export function summaryTables(): SystemTable[] {
  return [
    pgTables(),
    pgViews(),
    pgMatviews(),
    pgIndexes(),
    pgSequences(),
    pgStatUserTables(),
    pgStatUserIndexes(),
  ];
}
