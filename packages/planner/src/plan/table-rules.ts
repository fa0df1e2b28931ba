import type { Index, Table } from '@minisql/catalog';
import type { Column, DomainCheck, Expr } from './expression.js';

export type BoundIndex = Readonly<{ index: Index; keys: readonly Expr[]; predicate: Expr | null }>;

/** A table's stored expressions, bound over `columns`. */
export interface TableRules {
  readonly table: Table;
  readonly columns: readonly Column[];
  /** By position: the expression of each generated column, and null for the others. */
  readonly generated: readonly (Expr | null)[];
  /** By name, which is the order in which they are tested. */
  readonly checks: readonly DomainCheck[];
  /** Those that have a structure. */
  readonly indexes: readonly BoundIndex[];
}
