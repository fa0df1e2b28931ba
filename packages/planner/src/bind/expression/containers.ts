/** ARRAY constructors, and subscripts of arrays and jsonb. */
import { type Span, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { baseType, INT4, JSONB, NAME, type SqlType, TEXT } from '@minisql/types';
import type { Expr, Subscript } from '../../plan/expression.js';
import { errorAt, typeMismatch } from '../errors.js';
import { byteOfName } from '../internal-functions.js';
import { bind, type Scope } from '../scope.js';
import { coerce, isUntyped, tryCoerce } from '../types/coerce.js';
import { unify } from '../types/common-type.js';
import { arrayTypeOf, type ResolvedType } from '../types/resolve-type.js';

/** With `cast`, the array type that the constructor is cast to, which each element is then cast for. */
export function bindArray(node: ast.ArrayExpr, scope: Scope, cast?: ResolvedType): Expr {
  const written = node.elements.map((each) =>
    each.kind === 'array' ? bindArray(each, scope, cast) : bind(each, scope),
  );
  const { span } = node;
  if (cast?.type.element) {
    const stacked = written.some(({ type }) => type.element && type.oid !== cast.type.element?.oid);
    const target = stacked ? cast.type : cast.type.element;
    const elements = written.map((each) => coerce(each, target, 'explicit', scope, cast.modifier));
    return { kind: 'array', type: cast.type, span, elements, stacked };
  }
  if (written.length === 0) {
    const hint = 'Explicitly cast to the desired type, for example ARRAY[]::integer[].';
    throw errorAt(SqlState.indeterminateDatatype, 'cannot determine type of empty array', span, hint);
  }
  const elements = unify(written, 'ARRAY', scope);
  const { type } = elements[0];
  return {
    kind: 'array',
    type: arrayTypeOf(type, span),
    span,
    elements,
    // A domain over an array has an array type of its own.
    stacked: type.element !== undefined && !type.base,
  };
}

function arraySubscript(node: ast.Expr | null, scope: Scope): Expr | null {
  if (!node) return null;
  const subscript = tryCoerce(bind(node, scope), INT4, 'assignment', scope);
  if (!subscript) throw typeMismatch('array subscript must have type integer', node.span);
  return subscript;
}

function jsonbSubscript({ slice, upper, span }: ast.Subscript, scope: Scope): Subscript {
  if (slice || !upper) throw typeMismatch('jsonb subscript does not support slices', span);
  const key = bind(upper, scope);
  const step =
    (isUntyped(key) ? null : tryCoerce(key, INT4, 'implicit', scope)) ??
    tryCoerce(key, TEXT, 'implicit', scope);
  if (step) return { lower: null, upper: step };
  const hint = 'jsonb subscript must be coercible to either integer or text.';
  throw typeMismatch(`subscript type ${key.type.displayName} is not supported`, span, hint);
}

const MOST_DIMENSIONS = 6;

export type BoundSubscripts = Readonly<{ subscripts: readonly Subscript[]; slice: boolean; type: SqlType }>;

export function bindSubscripts(
  container: SqlType,
  nodes: readonly ast.Subscript[],
  scope: Scope,
): BoundSubscripts {
  const base = baseType(container);
  const { span } = nodes[0];
  if (base === JSONB)
    return { subscripts: nodes.map((node) => jsonbSubscript(node, scope)), slice: false, type: JSONB };
  if (!base.element) {
    throw typeMismatch(
      `cannot subscript type ${base.displayName} because it does not support subscripting`,
      span,
    );
  }
  if (nodes.length > MOST_DIMENSIONS) {
    const message = `number of array dimensions (${nodes.length}) exceeds the maximum allowed (${MOST_DIMENSIONS})`;
    throw errorAt(SqlState.programLimitExceeded, message, span);
  }
  const slice = nodes.some((node) => node.slice);
  const first: Expr = { kind: 'constant', type: INT4, value: 1 };
  // Beside a slice, a plain subscript means from 1 to it.
  const subscripts = nodes.map((node) => ({
    lower: slice && !node.slice ? first : arraySubscript(node.lower, scope),
    upper: arraySubscript(node.upper, scope),
  }));
  return { subscripts, slice, type: slice ? base : base.element };
}

export function bindSubscripted(
  container: Expr,
  nodes: readonly ast.Subscript[],
  span: Span,
  scope: Scope,
): Expr {
  const position =
    container.type === NAME && nodes.length === 1 && !nodes[0].slice && arraySubscript(nodes[0].upper, scope);
  if (position)
    return { kind: 'call', type: byteOfName.returns, span, callee: byteOfName, args: [container, position] };
  return { kind: 'subscript', span, container, ...bindSubscripts(container.type, nodes, scope) };
}
