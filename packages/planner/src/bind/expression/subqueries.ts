import type * as ast from '@minisql/parser';
import { formatExpression } from '@minisql/parser';
import { BOOLEAN } from '@minisql/types';
import { not, reference, TRUE } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import { refusal, syntaxError } from '../errors.js';
import { type BoundQuery, bind, type Scope } from '../scope.js';
import { arrayTypeOf } from '../types/resolve-type.js';
import { compareRows } from './operators.js';
import { rowFieldsOf } from './rows.js';

function bindInner(query: ast.Query, scope: Scope): BoundQuery {
  if (scope.standalone) throw refusal(`cannot use subquery in ${scope.clause}`, query.span);
  return scope.binder.query(query, scope);
}

const textOf = (node: ast.Expr, { level }: Scope): string | undefined =>
  level?.matchesExpressions ? formatExpression(node) : undefined;

export function bindSubquery(node: ast.SubqueryExpr, scope: Scope): Expr {
  const { form, query, span } = node;
  const text = textOf(node, scope);
  const { plan, outputs } = bindInner(query, scope);
  if (form === 'exists')
    return { kind: 'subquery', type: BOOLEAN, span, mode: 'exists', plan, value: TRUE, text };
  if (outputs.length !== 1) throw syntaxError('subquery must return only one column', span);
  const value = reference(outputs[0].column);
  return {
    kind: 'subquery',
    type: form === 'array' ? arrayTypeOf(value.type, span) : value.type,
    span,
    mode: form,
    plan,
    value,
    text,
  };
}

type RowComparison = Pick<ast.QuantifiedQuery, 'operator' | 'left' | 'query' | 'span'>;

/** A subquery whose value for each of its rows is how that row compares with the left side. */
export function compareWithQuery(
  { operator, left, query, span }: RowComparison,
  mode: 'any' | 'scalar',
  scope: Scope,
): Expr & { kind: 'subquery' } {
  const { plan, outputs } = bindInner(query, scope);
  const lefts = left.kind === 'row' ? rowFieldsOf(left.fields, scope) : [bind(left, scope)];
  if (lefts.length !== outputs.length) {
    throw syntaxError(`subquery has too ${lefts.length < outputs.length ? 'many' : 'few'} columns`, span);
  }
  const rights = outputs.map(({ column }) => reference(column));
  return {
    kind: 'subquery',
    type: BOOLEAN,
    span,
    mode,
    plan,
    value: compareRows(operator, lefts, rights, span, scope),
  };
}

export function bindQuantifiedQuery(node: ast.QuantifiedQuery, scope: Scope): Expr {
  const any = { ...compareWithQuery(node, 'any', scope), text: textOf(node, scope) };
  return node.quantifier === 'any' ? any : not({ ...any, value: not(any.value) });
}
