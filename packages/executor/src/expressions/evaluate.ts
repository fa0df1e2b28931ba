import type { Expr, ExprOf } from '@minisql/planner/internal';
import { arrayElement, baseType, JSONB, jsonbAt, SqlArray, stackArrays } from '@minisql/types';
import { Cells } from '../code/cells.js';
import { isFixedForRun } from '../code/needs.js';
import {
  anyNull,
  boxed,
  constantOperand,
  isTrue,
  notNull,
  nullable,
  type Operand,
  orNull,
} from '../code/operand.js';
import type { Scope } from '../code/scope.js';
import { sliceOf } from '../runtime/values.js';
import { computed, evaluateCall, evaluateCast } from './calls.js';
import {
  evaluateCase,
  evaluateCoalesce,
  evaluateDomain,
  evaluateExtreme,
  evaluateNullif,
} from './choices.js';
import {
  evaluateComparison,
  evaluateConnective,
  evaluateDistinct,
  evaluateNullTest,
  evaluateQuantified,
} from './predicates.js';
import { evaluateSubquery } from './subqueries.js';

/** Code for a JavaScript array of the expressions' values. */
export function listOf(exprs: readonly Expr[], scope: Scope): string {
  const { program } = scope;
  const cells = Cells.ifWorthIt(exprs);
  if (!cells) return `[${exprs.map((expr) => boxed(program, scope.evaluate(expr))).join(', ')}]`;
  const list = program.define('list', '[]');
  cells.forEach(scope, ({ value }) => program.line(`${list}.push(${value});`));
  return list;
}

function evaluateSubscript(
  { container: expr, subscripts, slice }: ExprOf<'subscript'>,
  scope: Scope,
): Operand {
  const { program } = scope;
  const container = scope.evaluate(expr);
  if (slice) {
    const bound = (each: Expr | null): string => (each ? boxed(program, scope.evaluate(each)) : 'undefined');
    const pairs = subscripts.map(({ lower, upper }) => `[${bound(lower)}, ${bound(upper)}]`);
    return computed(
      program,
      program.call(sliceOf, container.value, `[${pairs.join(', ')}]`),
      container.isNull,
      false,
    );
  }
  const steps = subscripts.map(({ upper }) => scope.evaluate(upper as Expr));
  const read = baseType(expr.type) === JSONB ? jsonbAt : arrayElement;
  const path = `[${steps.map(({ value }) => value).join(', ')}]`;
  return computed(program, program.call(read, container.value, path), anyNull([container, ...steps]), false);
}

function evaluateNode(expr: Expr, scope: Scope): Operand {
  const { program } = scope;
  switch (expr.kind) {
    case 'constant':
      return constantOperand(program, expr.value);
    case 'parameter':
      return nullable(program.perRun('parameter', `x.parameters[${expr.index}]`));
    case 'column':
      return scope.column(expr.column);
    case 'call':
      return evaluateCall(expr, scope);
    case 'cast':
      return evaluateCast(expr, scope);
    case 'domain':
      return evaluateDomain(expr, scope);
    case 'compare':
      return evaluateComparison(expr, scope);
    case 'distinct':
      return evaluateDistinct(expr, scope);
    case 'quantified':
      return evaluateQuantified(expr, scope);
    case 'and':
    case 'or':
      return evaluateConnective(expr.operands, expr.kind === 'or', scope);
    case 'not': {
      const { value, isNull } = scope.evaluate(expr.operand);
      return { value: `!${value}`, isNull };
    }
    case 'isNull':
      return evaluateNullTest(expr, scope);
    case 'isTruth': {
      const { value, isNull } = scope.evaluate(expr.operand);
      return notNull(
        `${expr.negated ? '!' : ''}${isTrue({ value: expr.truth ? value : `!${value}`, isNull })}`,
      );
    }
    case 'case':
      return evaluateCase(expr, scope);
    case 'coalesce':
      return evaluateCoalesce(expr.operands, scope);
    case 'nullif':
      return evaluateNullif(expr, scope);
    case 'extreme':
      return evaluateExtreme(expr, scope);
    case 'array':
      return computed(
        program,
        program.call(expr.stacked ? stackArrays : SqlArray.of, listOf(expr.elements, scope)),
        null,
        true,
      );
    case 'row':
      return computed(program, listOf(expr.fields, scope), null, true);
    case 'field': {
      const record = scope.evaluate(expr.record);
      return computed(program, `${record.value}[${expr.index}]`, record.isNull, false);
    }
    case 'subscript':
      return evaluateSubscript(expr, scope);
    case 'subquery':
      return evaluateSubquery(expr, scope);
  }
}

/** Such as `now() - $1`, which is worth computing only once for all rows. */
function isSameForAllRows(expr: Expr): boolean {
  const isWork =
    expr.kind === 'call' || expr.kind === 'array' || (expr.kind === 'cast' && expr.convert !== null);
  return isWork && isFixedForRun(expr);
}

export function evaluate(expr: Expr, scope: Scope): Operand {
  const { program } = scope;
  if (program.frame.loopDepth === 0 || !isSameForAllRows(expr)) return evaluateNode(expr, scope);
  // It is computed at its first use and not before, since it may fail and never be needed.
  const cache = program.perRunVariable('once');
  let result: Operand = nullable(cache);
  program.block(`if (${cache} === undefined)`, () => {
    const operand = evaluateNode(expr, scope);
    result = { ...(operand.isNull ? nullable(cache) : notNull(cache)), scale: operand.scale };
    program.line(`${cache} = ${orNull(operand)};`);
  });
  return result;
}
