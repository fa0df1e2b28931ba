/** The statistics views. Scans, writes and reads of pages are not counted, so those columns are null. */
import type { Index, Table } from '@minisql/catalog';
import { INT8, OID, TIMESTAMPTZ } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { alike, type Columns, defineTable, OWN_NAME, OWN_OID, SCHEMA_NAME } from '../define-table.js';
import { TABLE_NAME } from './summaries.js';

/** The system relations have no statistics, so the `all` and the `user` view list the same. */
function twins<Item>(
  name: string,
  oids: readonly [all: number, user: number],
  items: (context: SystemContext) => readonly Item[],
  columns: Columns<Item>,
): SystemTable[] {
  return ['all', 'user'].map((scope, position) =>
    defineTable({ oid: oids[position], name: name.replace('*', scope), isView: true, items, columns }),
  );
}

export function statisticsTables(): SystemTable[] {
  const tables = ({ catalog }: SystemContext): Table[] => catalog.all('table');
  const tableNames: Columns<Table> = { relid: OWN_OID, schemaname: SCHEMA_NAME, relname: OWN_NAME };
  return [
    ...twins<Table>('pg_stat_*_tables', [12142, 12161], tables, {
      ...tableNames,
      ...alike(
        'seq_scan seq_tup_read idx_scan idx_tup_fetch n_tup_ins n_tup_upd n_tup_del n_tup_hot_upd',
        INT8,
      ),
      n_live_tup: [INT8, (table, context) => context.tableSize(table).rowCount, 'live'],
      ...alike('n_dead_tup n_mod_since_analyze n_ins_since_vacuum', INT8),
      ...alike('last_vacuum last_autovacuum last_analyze last_autoanalyze', TIMESTAMPTZ),
      ...alike('vacuum_count autovacuum_count analyze_count autoanalyze_count', INT8),
    }),
    ...twins<Table>('pg_statio_*_tables', [12170, 12179], tables, {
      ...tableNames,
      ...alike('heap_blks_read heap_blks_hit idx_blks_read idx_blks_hit', INT8),
      ...alike('toast_blks_read toast_blks_hit tidx_blks_read tidx_blks_hit', INT8),
    }),
    ...twins<Index>('pg_stat_*_indexes', [12183, 12192], ({ catalog }) => catalog.all('index'), {
      relid: [OID, ({ table }) => table],
      indexrelid: OWN_OID,
      schemaname: SCHEMA_NAME,
      relname: TABLE_NAME,
      indexrelname: OWN_NAME,
      ...alike('idx_scan idx_tup_read idx_tup_fetch', INT8),
    }),
  ];
}
