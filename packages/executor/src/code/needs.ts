/** Which columns a step asks of its input. Only those are computed, copied or stored. */
import {
  type Column,
  type Columns,
  columnsUsedBy,
  type Expr,
  findExpr,
  isVolatile,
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

/** Whether an expression has one value for as long as its statement runs. */
export function isFixedForRun(expr: Expr): boolean {
  return (
    columnsUsedBy(expr).size === 0 && !isVolatile(expr) && !findExpr(expr, ({ kind }) => kind === 'subquery')
  );
}
