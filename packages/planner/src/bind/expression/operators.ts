/** Operators, and the predicates that are built from comparisons. */
import { type Span, SqlState } from '@minisql/errors';
import { type Comparison, comparisonOf } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { BOOLEAN, baseType, RECORD, type SqlType, UNKNOWN } from '@minisql/types';
import { allOf, anyOf, constant, FALSE, isNull, newColumn, not, reference } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import { errorAt, refusal, syntaxError, typeMismatch } from '../errors.js';
import { bind, type Scope } from '../scope.js';
import { coerce, isUntyped } from '../types/coerce.js';
import { findCommonType, requireComparable, requireSameFields } from '../types/common-type.js';
import { convertsImplicitly } from '../types/conversion.js';
import { arrayTypeOf } from '../types/resolve-type.js';
import { builtinCall, resolveCall, scalarCall } from './resolve-call.js';
import { rowFieldsOf } from './rows.js';

export function applyOperator(
  name: string,
  args: readonly Expr[],
  span: Span | undefined,
  scope: Scope,
): Expr {
  const call = scalarCall(resolveCall({ schema: null, name, args, span, isOperator: true }, scope), span);
  const operator = call.kind === 'call' ? comparisonOf(call.callee) : null;
  if (call.kind !== 'call' || operator === null) return call;
  const [left, right] = call.args;
  requireSameFields(left.type, right.type, span);
  return { kind: 'compare', type: BOOLEAN, span, operator, left: requireComparable(left, 'equality'), right };
}

function requireSameLength(lefts: readonly Expr[], rights: readonly Expr[], span: Span): void {
  if (lefts.length !== rights.length) throw syntaxError('unequal number of entries in row expressions', span);
}

/** Rows compare field by field, and the first pair that differs decides an order. */
export function compareRows(
  name: string,
  lefts: readonly Expr[],
  rights: readonly Expr[],
  span: Span,
  scope: Scope,
): Expr {
  requireSameLength(lefts, rights, span);
  if (lefts.length === 0) throw refusal('cannot compare rows of zero length', span);
  const pair = (operator: string, index: number): Expr => {
    const test = applyOperator(operator, [lefts[index], rights[index]], span, scope);
    if (test.type === BOOLEAN) return test;
    throw typeMismatch(
      `row comparison operator must yield type boolean, not type ${test.type.displayName}`,
      span,
    );
  };
  const last = lefts.length - 1;
  if (name === '=' || last === 0) return allOf(lefts.map((_, index) => pair(name, index)));
  if (name === '<>') return anyOf(lefts.map((_, index) => pair(name, index)));
  let result = pair(name, last);
  if (result.kind !== 'compare')
    throw refusal(`could not determine interpretation of row comparison operator ${name}`, span);
  for (let index = last - 1; index >= 0; index--) {
    result = anyOf([pair(name[0], index), allOf([pair('=', index), result])]);
  }
  // This follows from the rest, but an index can seek to it.
  return allOf([pair(`${name[0]}=`, 0), result]);
}

export function bindBinary(name: string, left: ast.Expr, right: ast.Expr, span: Span, scope: Scope): Expr {
  if (left.kind === 'row' && right.kind === 'row') {
    return compareRows(name, rowFieldsOf(left.fields, scope), rowFieldsOf(right.fields, scope), span, scope);
  }
  return applyOperator(name, [bind(left, scope), bind(right, scope)], span, scope);
}

/** The two sides of an equality, converted so that they can be compared. */
export function equalityOperands(
  left: Expr,
  right: Expr,
  span: Span,
  scope: Scope,
): { left: Expr; right: Expr } {
  const test = applyOperator('=', [left, right], span, scope);
  if (test.kind === 'compare') return { left: test.left, right: test.right };
  throw typeMismatch('the = operator must yield boolean', span);
}

export function bindDistinctTest({ left, right, negated, span }: ast.DistinctTest, scope: Scope): Expr {
  const differs = (a: Expr, b: Expr): Expr => ({
    kind: 'distinct',
    type: BOOLEAN,
    span,
    ...equalityOperands(a, b, span, scope),
  });
  let test: Expr;
  if (left.kind === 'row' && right.kind === 'row') {
    const [lefts, rights] = [rowFieldsOf(left.fields, scope), rowFieldsOf(right.fields, scope)];
    requireSameLength(lefts, rights, span);
    test = lefts.length === 0 ? FALSE : anyOf(lefts.map((field, index) => differs(field, rights[index])));
  } else {
    const [a, b] = [bind(left, scope), bind(right, scope)];
    const other = right.kind === 'null' ? a : left.kind === 'null' ? b : null;
    test = other && !other.type.fields ? isNull(other, true) : differs(a, b);
  }
  return negated ? not(test) : test;
}

export function bindBetween(
  { operand, low, high, negated, symmetric, span }: ast.BetweenExpr,
  scope: Scope,
): Expr {
  const test = (operator: Comparison, bound: ast.Expr): Expr =>
    bindBinary(operator, operand, bound, span, scope);
  const range = (from: ast.Expr, to: ast.Expr): Expr =>
    negated ? anyOf([test('<', from), test('>', to)]) : allOf([test('>=', from), test('<=', to)]);
  if (!symmetric) return range(low, high);
  return (negated ? allOf : anyOf)([range(low, high), range(high, low)]);
}

const PATTERN_OPERATORS = { like: '~~', ilike: '~~*', similar: '~' };

export function bindLike(node: ast.LikeExpr, scope: Scope): Expr {
  const operand = bind(node.operand, scope);
  const written = [node.pattern, ...(node.escape ? [node.escape] : [])].map((each) => bind(each, scope));
  let [pattern] = written;
  if (node.operator === 'similar') pattern = builtinCall('similar_to_escape', written, node.span, scope);
  else if (node.escape) pattern = builtinCall('like_escape', written, node.span, scope);
  return applyOperator(
    `${node.negated ? '!' : ''}${PATTERN_OPERATORS[node.operator]}`,
    [operand, pattern],
    node.span,
    scope,
  );
}

function quantify(name: string, all: boolean, left: Expr, array: Expr, span: Span, scope: Scope): Expr {
  const elementType: SqlType | undefined = isUntyped(array) ? UNKNOWN : baseType(array.type).element;
  if (!elementType)
    throw errorAt(SqlState.wrongObjectType, 'op ANY/ALL (array) requires array on right side', span);
  const element =
    elementType === UNKNOWN ? constant(UNKNOWN, null) : reference(newColumn('element', elementType));
  const test = applyOperator(name, [left, element], span, scope);
  if (test.type !== BOOLEAN || (test.kind !== 'compare' && test.kind !== 'call')) {
    throw errorAt(SqlState.wrongObjectType, 'op ANY/ALL (array) requires operator to yield boolean', span);
  }
  const [operand, sample] = test.kind === 'compare' ? [test.left, test.right] : test.args;
  const operator = test.kind === 'compare' ? test.operator : test.callee;
  const converted = coerce(array, arrayTypeOf(sample.type, span), 'implicit', scope);
  return { kind: 'quantified', type: BOOLEAN, span, operator, all, left: operand, array: converted };
}

export function bindQuantifiedArray(
  { operator, quantifier, left, array, span }: ast.QuantifiedArray,
  scope: Scope,
): Expr {
  return quantify(operator, quantifier === 'all', bind(left, scope), bind(array, scope), span, scope);
}

export function bindInList({ operand, list, negated, span }: ast.InList, scope: Scope): Expr {
  const [name, combine] = negated ? ['<>', allOf] : ['=', anyOf];
  if (operand.kind === 'row')
    return combine(list.map((item) => bindBinary(name, operand, item, span, scope)));
  const left = bind(operand, scope);
  const items = list.map((item) => bind(item, scope));
  const common = findCommonType([left, ...items].map((each) => each.type));
  const isUniform = 'oid' in common && common.arrayOid !== 0 && common.oid !== RECORD.oid;
  if (items.length < 2 || !isUniform || !items.every((item) => convertsImplicitly(item.type, common))) {
    return combine(items.map((item) => applyOperator(name, [left, item], span, scope)));
  }
  const elements = items.map((item) => coerce(item, common, 'implicit', scope));
  return quantify(
    name,
    negated,
    left,
    { kind: 'array', type: arrayTypeOf(common), elements, stacked: false },
    span,
    scope,
  );
}
