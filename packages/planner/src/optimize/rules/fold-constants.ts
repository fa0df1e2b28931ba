import { type Call, comparatorFor, comparisonHolds, invokeScalar } from '@minisql/functions';
import { type Datum, SqlArray, type Value, type ValueContext } from '@minisql/types';
import { constant } from '../../plan/build.js';
import type { Expr, ExprOf } from '../../plan/expression.js';
import { operandsOf } from '../../plan/map-expression.js';
import { volatilityOf } from '../../plan/volatility.js';
import type { ExprRule } from '../rule.js';

const isNullConstant = (expr: Expr): boolean => expr.kind === 'constant' && expr.value === null;

/** Whether a null operand makes the node null, whatever the others are. */
function isNullByStrictness(expr: Expr): boolean {
  switch (expr.kind) {
    case 'call':
      return (
        expr.callee.strict !== false && expr.args.slice(0, expr.callee.parameters.length).some(isNullConstant)
      );
    case 'cast':
    case 'compare':
    case 'not':
      return operandsOf(expr).some(isNullConstant);
    default:
      return false;
  }
}

function evaluateCall(expr: ExprOf<'call'>, values: Value[], context: ValueContext): Value | undefined {
  if (expr.callee.runTask || expr.spread) return undefined;
  const call: Call<unknown> = {
    context,
    argumentTypes: expr.args.map((arg) => arg.type),
    returnType: expr.type,
  };
  return invokeScalar(expr.callee, call, values);
}

function evaluate(expr: Expr, values: Value[], context: ValueContext): Value | undefined {
  const [first, second] = values;
  switch (expr.kind) {
    case 'call':
      return evaluateCall(expr, values, context);
    case 'cast':
      return expr.convert ? expr.convert(first as Datum, context) : first;
    case 'compare':
      return comparisonHolds[expr.operator](comparatorFor(expr.left.type)(first as Datum, second as Datum));
    case 'not':
      return !first;
    case 'isNull':
      return Array.isArray(first) ? undefined : (first === null) !== expr.negated;
    case 'isTruth':
      return (first === expr.truth) !== expr.negated;
    case 'array':
      return expr.stacked ? undefined : SqlArray.of(values);
    default:
      return undefined;
  }
}

/** Computes what is the same for every row and every run. As in PostgreSQL, its errors come at once. */
export const foldConstants: ExprRule = {
  name: 'fold-constants',
  rewrite(expr, context) {
    if (expr.kind === 'constant' || expr.kind === 'column' || expr.kind === 'parameter') return null;
    if (isNullByStrictness(expr)) return constant(expr.type, null);
    const values: Value[] = [];
    for (const operand of operandsOf(expr)) {
      if (operand.kind !== 'constant') return null;
      values.push(operand.value);
    }
    if (volatilityOf(expr) !== 'immutable') return null;
    const value = evaluate(expr, values, context);
    return value === undefined ? null : constant(expr.type, value);
  },
};
