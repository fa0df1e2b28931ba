import { notSupported } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { BIT, BOOLEAN, baseType, UNKNOWN } from '@minisql/types';
import { isNull, not } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import { refusal, syntaxError, typeMismatch } from '../errors.js';
import { bind, type Scope } from '../scope.js';
import { asCondition, coerce, settled } from '../types/coerce.js';
import { resolveType } from '../types/resolve-type.js';
import { bindCall } from './calls.js';
import { bindCase, bindSpecialCall } from './conditionals.js';
import { bindArray, bindSubscripted } from './containers.js';
import { bindNumber, bindParameter, bindValueFunction } from './literals.js';
import { bindName, bindRecordOf, bindWholeRow, callAsField, fieldOf } from './names.js';
import {
  applyOperator,
  bindBetween,
  bindBinary,
  bindDistinctTest,
  bindInList,
  bindLike,
  bindQuantifiedArray,
} from './operators.js';
import { rowFieldsOf, rowOf } from './rows.js';
import { bindQuantifiedQuery, bindSubquery, compareWithQuery } from './subqueries.js';

/** The collations that order by code point, as all text here does. */
const CODE_POINT_COLLATIONS: ReadonlySet<string> = new Set(['C', 'POSIX', 'default', 'ucs_basic']);

export function checkCollation({ name, span }: ast.QualifiedName): void {
  if (!CODE_POINT_COLLATIONS.has(name)) throw notSupported(`collation "${name}"`, span);
}

function bindCast(node: ast.CastExpr, scope: Scope): Expr {
  const { type, modifier } = resolveType(node.type, scope.binder.environment);
  const operand =
    node.operand.kind === 'array'
      ? bindArray(node.operand, scope, { type: baseType(type), modifier })
      : bind(node.operand, scope);
  return coerce(operand, type, 'explicit', scope, modifier);
}

function bindCollate({ operand, collation, span }: ast.CollateExpr, scope: Scope): Expr {
  const value = bind(operand, scope);
  const { category } = value.type.element ?? value.type;
  if (category !== 'S' && category !== 'X')
    throw typeMismatch(`collations are not supported by type ${value.type.displayName}`, span);
  checkCollation(collation);
  return value;
}

function bindIsTest({ operand, test, negated, span }: ast.IsTest, scope: Scope): Expr {
  const value = bind(operand, scope);
  if (test === 'null') return { ...isNull(value, negated), span };
  const condition = asCondition(value, `IS ${negated ? 'NOT ' : ''}${test.toUpperCase()}`, scope);
  if (test === 'unknown') return { ...isNull(condition, negated), span };
  return { kind: 'isTruth', type: BOOLEAN, span, operand: condition, truth: test === 'true', negated };
}

function bindInfix({ operator, left, right, span }: ast.BinaryExpr, scope: Scope): Expr {
  if (left.kind === 'row' && right.kind === 'subquery' && right.form === 'scalar') {
    return compareWithQuery({ operator, left, query: right.query, span }, 'scalar', scope);
  }
  return bindBinary(operator, left, right, span, scope);
}

export function bindExpression(node: ast.Expr, scope: Scope): Expr {
  const { span } = node;
  switch (node.kind) {
    case 'number':
      return bindNumber(node);
    case 'string':
      return { kind: 'constant', type: UNKNOWN, span, value: node.value };
    case 'boolean':
      return { kind: 'constant', type: BOOLEAN, span, value: node.value };
    case 'null':
      return { kind: 'constant', type: UNKNOWN, span, value: null };
    case 'parameter':
      return bindParameter(node, scope);
    case 'column':
      return bindName(node, scope);
    case 'star':
      return bindWholeRow(node, scope);
    case 'field': {
      if (node.name === null) throw refusal('row expansion via "*" is not supported here', span);
      const record = bindRecordOf(node, scope);
      return callAsField(record, node.name, span, scope) ?? fieldOf(record, node.name, span);
    }
    case 'subscript':
      return bindSubscripted(settled(bind(node.operand, scope), scope), node.subscripts, span, scope);
    case 'unary':
      return applyOperator(node.operator, [bind(node.operand, scope)], span, scope);
    case 'binary':
      return bindInfix(node, scope);
    case 'logical': {
      const operands = node.operands.map((each) =>
        asCondition(bind(each, scope), node.operator.toUpperCase(), scope),
      );
      return node.operator === 'and'
        ? { kind: 'and', type: BOOLEAN, span, operands }
        : { kind: 'or', type: BOOLEAN, span, operands };
    }
    case 'not':
      return { ...not(asCondition(bind(node.operand, scope), 'NOT', scope)), span };
    case 'is':
      return bindIsTest(node, scope);
    case 'isDistinct':
      return bindDistinctTest(node, scope);
    case 'between':
      return bindBetween(node, scope);
    case 'like':
      return bindLike(node, scope);
    case 'inList':
      return bindInList(node, scope);
    case 'quantifiedArray':
      return bindQuantifiedArray(node, scope);
    case 'quantifiedQuery':
      return bindQuantifiedQuery(node, scope);
    case 'subquery':
      return bindSubquery(node, scope);
    case 'case':
      return bindCase(node, scope);
    case 'cast':
      return bindCast(node, scope);
    case 'collate':
      return bindCollate(node, scope);
    case 'call':
      return bindCall(node, scope);
    case 'specialCall':
      return bindSpecialCall(node, scope);
    case 'valueFunction':
      return bindValueFunction(node, scope);
    case 'array':
      return bindArray(node, scope);
    case 'row':
      return rowOf(rowFieldsOf(node.fields, scope), span);
    case 'default':
      throw syntaxError('DEFAULT is not allowed in this context', span);
    case 'bitString':
      return coerce({ kind: 'constant', type: UNKNOWN, span, value: node.value }, BIT, 'implicit', scope);
    case 'currentOf':
      throw syntaxError('CURRENT OF is not allowed in this context', span);
  }
}
