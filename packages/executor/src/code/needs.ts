/** Which columns a step asks of its input. Only those are computed, copied or stored. */
import {
  type Column,
  type Columns,
  columnsUsedBy,
  type Expr,
  outputsOf,
  type Plan,
  unionOf,
} from '@minisql/planner/internal';

export const NOTHING: Columns = new Set();

export function alsoNeeding(needed: Columns, exprs: readonly (Expr | null)[]): Columns {
  return unionOf([needed, ...exprs.flatMap((expr) => (expr ? [columnsUsedBy(expr)] : []))]);
}

export function neededFrom(plan: Plan, needed: Columns): Column[] {
  return [...outputsOf(plan)].filter((column) => needed.has(column));
}
