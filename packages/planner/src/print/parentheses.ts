/** Which operands need parentheses when an expression is printed as PostgreSQL's "pretty" form. */
import type { Expr } from '../plan/expression.js';

const ARITHMETIC_LEVELS: ReadonlyMap<string, number> = new Map([
  ['+', 1],
  ['-', 1],
  ['*', 2],
  ['/', 2],
  ['%', 2],
]);

export const isOperatorName = (name: string): boolean => /^[-+*/<>=~!@#%^&|`?]+$/.test(name);

const isLogical = ({ kind }: Expr): boolean => kind === 'and' || kind === 'or' || kind === 'not';

function arithmeticLevel(expr: Expr): number | undefined {
  return expr.kind === 'call' && expr.args.length === 2 ? ARITHMETIC_LEVELS.get(expr.callee.name) : undefined;
}

function isOperation(expr: Expr): boolean {
  if (expr.kind === 'call') return isOperatorName(expr.callee.name);
  return (
    expr.kind === 'compare' || expr.kind === 'distinct' || expr.kind === 'isNull' || expr.kind === 'isTruth'
  );
}

export function needsParentheses(operand: Expr, parent: Expr, isFirst: boolean): boolean {
  if (operand.kind === 'quantified') return true;
  if (isLogical(operand)) return !(parent.kind === 'or' || (parent.kind === 'and' && operand.kind !== 'or'));
  if (!isOperation(operand) || isLogical(parent)) return false;
  const [inner, outer] = [arithmeticLevel(operand), arithmeticLevel(parent)];
  if (inner === undefined || outer === undefined) return true;
  return inner < outer || (inner === outer && !isFirst);
}
