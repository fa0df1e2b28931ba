import type { Field } from '@minisql/protocol';
import type { TextRow } from '@minisql/transfer';
import { printable } from '../text/width.js';

/** A result with every value as PostgreSQL prints it. */
export type Grid = Readonly<{ fields: readonly Field[]; rows: readonly TextRow[] }>;

/** bigint, smallint, integer, oid, real, double precision and numeric. */
const NUMBER_TYPES: ReadonlySet<number> = new Set([20, 21, 23, 26, 700, 701, 1700]);

export function holdsNumbers(field: Field): boolean {
  return NUMBER_TYPES.has(field.dataTypeID);
}

/** A value on one line. Text that spells NULL is quoted, so that the two differ without colour too. */
export function cellText(value: string | null): string {
  if (value === null) return 'NULL';
  return value === 'NULL' ? '"NULL"' : printable(value);
}
