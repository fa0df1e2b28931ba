/** How a table's columns are held in storage. */
import type { Catalog, Table } from '@minisql/catalog';
import type { Column } from '@minisql/planner/internal';
import type { Column as StoredColumn } from '@minisql/storage';
import { NUMERIC, numericPrecision } from '@minisql/types';

/** The most digits that a double always holds exactly. */
const EXACT_DIGITS = 15;

/** The scale of a numeric column that is stored as its digits. */
export function storedScaleOf({ type, modifier }: Pick<Column, 'type' | 'modifier'>): number | undefined {
  const declared = type === NUMERIC ? numericPrecision(modifier) : null;
  return declared && declared.precision <= EXACT_DIGITS && declared.scale >= 0 ? declared.scale : undefined;
}

export function storageColumns(table: Table, catalog: Catalog): StoredColumn[] {
  return table.columns.map(({ type: oid, modifier }) => {
    const type = catalog.type(oid);
    const scale = storedScaleOf({ type, modifier });
    return scale === undefined ? { layout: type.layout } : { layout: 'float64', scale };
  });
}
