import type { Table } from '@minisql/catalog';
import type { SqlType } from '@minisql/types';
import type { Column } from './expression.js';
import type { Plan } from './plan.js';

/** A result column. Several may share one `column`, under different names. */
export interface Output {
  readonly name: string;
  readonly column: Column;
  /** The table or view, and the number of its column, that this is a plain copy of. */
  readonly origin?: Readonly<{ oid: number; number: number }>;
}

/** How a statement uses a table, which decides the lock that it needs. */
export type TableUse = Readonly<{ table: Table; mode: 'read' | 'lock' | 'write' }>;

export interface PlannedStatement {
  readonly command: 'SELECT' | 'INSERT' | 'UPDATE' | 'DELETE' | 'MERGE';
  readonly plan: Plan;
  /** Null for a write without RETURNING. */
  readonly outputs: readonly Output[] | null;
  readonly parameterTypes: readonly SqlType[];
  /** Those that it names, or reaches through views. Foreign keys and triggers may reach others. */
  readonly tables: readonly TableUse[];
}
