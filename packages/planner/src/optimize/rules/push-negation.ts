import type { Comparison } from '@minisql/functions';
import { allOf, anyOf, not } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import type { ExprRule } from '../rule.js';

const OPPOSITE: Readonly<Record<Comparison, Comparison>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};

function negation(expr: Expr): Expr | null {
  const negated = (operand: Expr): Expr => negation(operand) ?? not(operand);
  switch (expr.kind) {
    case 'not':
      return expr.operand;
    case 'compare':
      return { ...expr, operator: OPPOSITE[expr.operator] };
    case 'isTruth':
      return { ...expr, negated: !expr.negated };
    case 'isNull':
      // A record with some null fields is neither null nor not null.
      return expr.operand.type.layout === 'object' ? null : { ...expr, negated: !expr.negated };
    case 'and':
      return anyOf(expr.operands.map(negated));
    case 'or':
      return allOf(expr.operands.map(negated));
    default:
      return null;
  }
}

/** Moves NOT inwards, which uncovers comparisons that an index or a join can use. */
export const pushNegation: ExprRule = {
  name: 'push-negation',
  rewrite: (expr) => (expr.kind === 'not' ? negation(expr.operand) : null),
};
