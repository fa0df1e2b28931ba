import type { Table } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { Truncate } from '@minisql/parser';
import { isPlainTable, requireRelation } from '../lookup.js';
import { wrongKind } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { restartSequence } from '../sequences.js';

function addReferencing(change: SchemaChange, tables: Set<Table>, cascade: boolean): void {
  for (const table of tables) {
    for (const key of change.catalog.foreignKeysTo(table)) {
      const child = change.catalog.get('table', key.table);
      if (tables.has(child)) continue;
      if (!cascade) {
        throw new SqlError(
          SqlState.featureNotSupported,
          'cannot truncate a table referenced in a foreign key constraint',
          {
            detail: `Table "${child.name}" references "${table.name}".`,
            hint: `Truncate table "${child.name}" at the same time, or use TRUNCATE ... CASCADE.`,
          },
        );
      }
      change.notice(`truncate cascades to table "${child.name}"`);
      change.lock(child, 'access exclusive');
      tables.add(child);
    }
  }
}

/** Gives each table a new, empty stored table. */
export function truncate(change: SchemaChange, statement: Truncate): void {
  const tables = new Set<Table>();
  for (const name of statement.tables) {
    const relation = requireRelation(change, name, 'access exclusive');
    if (!isPlainTable(relation)) throw wrongKind(relation, 'table');
    tables.add(relation);
  }
  addReferencing(change, tables, statement.cascade);
  for (const table of tables) {
    change.requireUnused(table, 'TRUNCATE');
    change.put({ ...table, storageId: change.newOid() });
    change.truncated.push(table);
    if (!statement.restartIdentity) continue;
    for (const owned of change.catalog.dependentsOf(table.oid)) {
      if (owned.kind === 'sequence') restartSequence(change, owned, owned.start);
    }
  }
}
