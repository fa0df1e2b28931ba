/** The views that describe relations in words instead of OIDs. */
import type { Sequence } from '@minisql/catalog';
import { BOOLEAN, INT8, type Integer, NAME, REGTYPE, TEXT } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { type ColumnOf, defineTable, OWN_NAME, OWNER_NAME, SCHEMA_NAME } from '../define-table.js';
import { indexDefinition } from '../definitions/indexes.js';
import { viewDefinition } from '../definitions/views.js';
import { classes } from '../entries/classes.js';
import { hasTriggers } from './classes.js';

const HAS_INDEXES: ColumnOf<Readonly<{ oid: number }>> = [
  BOOLEAN,
  (table, { catalog }) => catalog.indexesOf(table).length > 0,
];
export const TABLE_NAME: ColumnOf<Readonly<{ table: number }>> = [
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

export function summaryTables(): SystemTable[] {
  return [pgTables(), pgViews(), pgMatviews(), pgIndexes(), pgSequences()];
}
