/** What `analyze` gives. */
import type { Place, Span, SqlError } from '@minisql/errors';
import type { Statement } from '@minisql/parser';
import type { Finding } from './warnings/finding.js';

export interface StatementAnalysis {
  readonly kind: Statement['kind'];
  readonly span: Span;
  /** Tables and views, as `schema.name`. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** The columns of tables and views that it names or that `*` stands for, as `schema.table.column`. */
  readonly columns: readonly string[];
  /** The parts that AND joins in each WHERE, ON and HAVING, as SQL. */
  readonly conditions: readonly string[];
  /** Empty if it returns no rows. Types are named as in SQL. */
  readonly result: readonly Readonly<{ name: string; type: string }>[];
  /** The types of `$1`, `$2` and so on. */
  readonly parameters: readonly string[];
}

export type Warning = Finding & Place;

export interface Analysis {
  /** Those without an error. */
  readonly statements: readonly StatementAnalysis[];
  readonly warnings: readonly Warning[];
  readonly errors: readonly SqlError[];
}
