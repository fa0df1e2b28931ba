/** Questions that the optimizer asks about a condition. */
import type { Comparison } from '@minisql/functions';
import { type Columns, columnsUsedBy, isWithin, overlaps } from '../plan/columns.js';
import type { Binding, Expr } from '../plan/expression.js';
import { findExpr } from '../plan/map-expression.js';
import type { PlanOf } from '../plan/plan.js';
import { isVolatile } from '../plan/volatility.js';

const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  '=': '=',
  '<>': '<>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** Looks through casts that change neither a value nor how it compares. */
export function unlabelled(expr: Expr): Expr {
  const isLabel =
    expr.kind === 'cast' &&
    expr.convert === null &&
    expr.type.comparisonKey === expr.operand.type.comparisonKey;
  return isLabel ? unlabelled(expr.operand) : expr;
}

export const hasSubquery = (expr: Expr): boolean =>
  findExpr(expr, (part) => part.kind === 'subquery') !== undefined;

/** Whether a computed column's value may be written out where the column is used. */
export function canInline({ value }: Binding, { input }: PlanOf<'project'>): boolean {
  if (value.kind === 'column') return true;
  // Writing a chain of computed columns into each other could double the expression at each link.
  return !isVolatile(value) && !hasSubquery(value) && input.kind !== 'project';
}

/** A comparison of something computed from a row with a value that is known before the row is read. */
export type Restriction = Readonly<{ subject: Expr; operator: Comparison; value: Expr }>;

export function restrictionOf(condition: Expr, row: Columns): Restriction | null {
  if (condition.kind !== 'compare' || isVolatile(condition)) return null;
  const { left, operator, right } = condition;
  const leftUsesRow = overlaps(columnsUsedBy(left), row);
  if (leftUsesRow === overlaps(columnsUsedBy(right), row)) return null;
  const restriction = leftUsesRow
    ? { subject: left, operator, value: right }
    : { subject: right, operator: MIRRORED[operator], value: left };
  return isWithin(columnsUsedBy(restriction.subject), row) ? restriction : null;
}

/** Whether an expression is null whenever all of `columns` are. */
function isNullWith(expr: Expr, columns: Columns): boolean {
  switch (expr.kind) {
    case 'column':
      return columns.has(expr.column);
    case 'cast':
    case 'not':
      return isNullWith(expr.operand, columns);
    case 'compare':
      return isNullWith(expr.left, columns) || isNullWith(expr.right, columns);
    case 'call': {
      const { strict, parameters } = expr.callee;
      return (
        strict !== false && expr.args.slice(0, parameters.length).some((arg) => isNullWith(arg, columns))
      );
    }
    default:
      return false;
  }
}

/** Whether a condition cannot be true while all of `columns` are null. */
export function rejectsNulls(condition: Expr, columns: Columns): boolean {
  switch (condition.kind) {
    case 'and':
      return condition.operands.some((operand) => rejectsNulls(operand, columns));
    case 'or':
      return condition.operands.every((operand) => rejectsNulls(operand, columns));
    case 'isNull':
      return condition.negated && isNullWith(condition.operand, columns);
    case 'quantified':
      return !condition.all && typeof condition.operator === 'string' && isNullWith(condition.left, columns);
    default:
      return isNullWith(condition, columns);
  }
}

export function partition<Item>(items: readonly Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  const passed: Item[] = [];
  const failed: Item[] = [];
  for (const item of items) (test(item) ? passed : failed).push(item);
  return [passed, failed];
}
