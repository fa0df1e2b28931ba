import { type Span, type SqlError, SqlState } from '@minisql/errors';
import type { AggregateFunction, WindowFunction } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { baseType, FLOAT8, INT8, INTERVAL, NUMERIC, type SqlType, TIMETZ } from '@minisql/types';
import { newColumn, reference, TRUE } from '../../plan/build.js';
import { columnsUsedBy, overlaps, unionOf } from '../../plan/columns.js';
import { sameExpr, sameExprs } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import type { Frame, FrameBound, SortKey, WindowCall } from '../../plan/plan.js';
import { errorAt, refusal } from '../errors.js';
import { bind, inClause, type QueryLevel, type Scope } from '../scope.js';
import { coerce, coerceArgument, isUntyped, settled, tryCoerce } from '../types/coerce.js';
import { requireComparable } from '../types/common-type.js';
import { bindAggregateFilter, usesCallOf } from './aggregates.js';
import { applyOperator } from './operators.js';
import type { ResolvedCall } from './resolve-call.js';
import { bindSortKeys, sameSortKeys } from './sort-keys.js';

type Definition = Pick<ast.WindowSpec, 'partitionBy' | 'orderBy' | 'frame'>;

const DEFAULT_FRAME: Frame = {
  mode: 'range',
  start: { kind: 'unbounded' },
  end: { kind: 'current' },
  exclude: 'none',
};

const windowError = (message: string, span: Span | undefined): SqlError =>
  errorAt(SqlState.windowingError, message, span);

function namedDefinition(name: string, span: Span, windows: readonly ast.NamedWindow[]): Definition {
  const index = windows.findIndex((each) => each.name === name);
  if (index < 0) throw errorAt(SqlState.undefinedObject, `window "${name}" does not exist`, span);
  return definitionOf(windows[index].window, windows.slice(0, index));
}

function definitionOf(spec: ast.WindowSpec, windows: readonly ast.NamedWindow[]): Definition {
  if (spec.base === null) return spec;
  const base = namedDefinition(spec.base, spec.span, windows);
  const cannotOverride = (clause: string): Error =>
    windowError(`cannot override ${clause} clause of window "${spec.base}"`, spec.span);
  if (spec.partitionBy.length > 0) throw cannotOverride('PARTITION BY');
  if (spec.orderBy.length > 0 && base.orderBy.length > 0) throw cannotOverride('ORDER BY');
  if (base.frame)
    throw windowError(`cannot copy window "${spec.base}" because it has a frame clause`, spec.span);
  return { partitionBy: base.partitionBy, orderBy: [...base.orderBy, ...spec.orderBy], frame: spec.frame };
}

/** The type of a RANGE offset, and the type in which the sort key is moved by it without overflowing. */
function rangeTypes(key: SqlType): { offset: SqlType; moved: SqlType } | null {
  // Adding to a time with a zone wraps around midnight, which a frame must not.
  if (key === TIMETZ) return null;
  if (key.category === 'D' || key === INTERVAL)
    return { offset: INTERVAL, moved: key.name === 'time' ? INTERVAL : key };
  if (key.ordering === 'float') return { offset: FLOAT8, moved: FLOAT8 };
  if (key === NUMERIC) return { offset: NUMERIC, moved: NUMERIC };
  return /^int\d$/.test(key.name) ? { offset: INT8, moved: NUMERIC } : null;
}

function rangeBound(
  kind: 'preceding' | 'following',
  written: Expr,
  orderBy: readonly SortKey[],
  scope: Scope,
): FrameBound {
  const { span } = written;
  if (orderBy.length !== 1)
    throw windowError('RANGE with offset PRECEDING/FOLLOWING requires exactly one ORDER BY column', span);
  const [{ value, descending }] = orderBy;
  const types = rangeTypes(baseType(value.type));
  const offset = types && tryCoerce(written, types.offset, 'implicit', scope);
  if (!types || !offset) {
    const offsetType = types && !isUntyped(written) ? ` and offset type ${written.type.displayName}` : '';
    throw refusal(
      `RANGE with offset PRECEDING/FOLLOWING is not supported for column type ${value.type.displayName}${offsetType}`,
      span,
    );
  }
  const operator = (kind === 'preceding') === descending ? '+' : '-';
  const limit = applyOperator(operator, [coerce(value, types.moved, 'explicit', scope), offset], span, scope);
  return { kind, offset, shift: { key: coerce(value, limit.type, 'explicit', scope), limit } };
}

function bindFrame(node: ast.WindowFrame, orderBy: readonly SortKey[], scope: Scope): Frame {
  const construct = node.unit.toUpperCase();
  if (node.unit === 'groups' && orderBy.length === 0)
    throw windowError('GROUPS mode requires an ORDER BY clause', node.span);
  const own = unionOf(scope.items.flatMap(({ columns }) => columns.map(({ value }) => columnsUsedBy(value))));
  const bound = ({ type, offset }: ast.FrameBound): FrameBound => {
    if (!offset || (type !== 'preceding' && type !== 'following'))
      return { kind: type === 'current row' ? 'current' : 'unbounded' };
    const written = bind(offset, inClause(scope, `window ${construct}`));
    if (overlaps(columnsUsedBy(written), own)) {
      throw errorAt(
        SqlState.invalidColumnReference,
        `argument of ${construct} must not contain variables`,
        offset.span,
      );
    }
    if (node.unit === 'range') return rangeBound(type, written, orderBy, scope);
    return { kind: type, offset: coerceArgument(written, INT8, construct, scope), shift: null };
  };
  const exclude = node.exclude === 'current row' ? 'current' : (node.exclude ?? 'none');
  return { mode: node.unit, start: bound(node.start), end: bound(node.end), exclude };
}

function bindDefinition(
  definition: Definition,
  outer: Scope,
): { partitionBy: Expr[]; orderBy: SortKey[]; frame: Frame } {
  const scope = inClause(outer, 'window definitions', ['aggregate']);
  const partitionBy = definition.partitionBy.map((node) =>
    requireComparable(settled(bind(node, scope), scope), 'equality'),
  );
  const orderBy = bindSortKeys(definition.orderBy, scope);
  return {
    partitionBy,
    orderBy,
    frame: definition.frame ? bindFrame(definition.frame, orderBy, scope) : DEFAULT_FRAME,
  };
}

/** A WINDOW clause's mistakes count even in a window that nothing uses. */
export function checkNamedWindows(windows: readonly ast.NamedWindow[], scope: Scope): void {
  for (const [index, { name, window, span }] of windows.entries()) {
    const earlier = windows.slice(0, index);
    if (earlier.some((each) => each.name === name))
      throw windowError(`window "${name}" is already defined`, span);
    bindDefinition(definitionOf(window, earlier), scope);
  }
}

function sameFrame(left: Frame, right: Frame): boolean {
  const offsetOf = (bound: FrameBound): Expr => ('offset' in bound ? bound.offset : TRUE);
  const sameBound = (a: FrameBound, b: FrameBound): boolean =>
    a.kind === b.kind && sameExpr(offsetOf(a), offsetOf(b));
  return (
    left.mode === right.mode &&
    left.exclude === right.exclude &&
    sameBound(left.start, right.start) &&
    sameBound(left.end, right.end)
  );
}

function sameCall(left: WindowCall, right: WindowCall): boolean {
  const parts = ({ args, filter }: WindowCall): Expr[] => [...args, filter ?? TRUE];
  return (
    left.callee === right.callee && sameExprs(parts(left), parts(right)) && sameFrame(left.frame, right.frame)
  );
}

function checkCall(
  node: ast.FunctionCall,
  callee: AggregateFunction | WindowFunction,
  args: readonly Expr[],
  level: QueryLevel,
): void {
  const { span } = node;
  if (node.distinct) throw refusal('DISTINCT is not implemented for window functions', span);
  if (node.orderBy.length > 0)
    throw refusal('aggregate ORDER BY is not implemented for window functions', span);
  if (node.filter && callee.kind === 'window')
    throw refusal('FILTER is not implemented for non-aggregate window functions', span);
  const used = unionOf(args.map(columnsUsedBy));
  if (level.windows.some(({ calls }) => usesCallOf(used, calls)))
    throw windowError('window function calls cannot be nested', span);
  if (usesCallOf(used, level.sets))
    throw refusal('window function calls cannot contain set-returning function calls', span);
}

export function bindWindowCall(
  node: ast.FunctionCall,
  over: ast.WindowSpec | string,
  callee: AggregateFunction | WindowFunction,
  { args, type }: ResolvedCall,
  scope: Scope,
): Expr {
  const { level, allows, clause } = scope;
  if (!level || !allows?.includes('window'))
    throw windowError(`window functions are not allowed in ${clause}`, node.span);
  checkCall(node, callee, args, level);
  const definition =
    typeof over === 'string'
      ? namedDefinition(over, node.span, level.namedWindows)
      : definitionOf(over, level.namedWindows);
  const { partitionBy, orderBy, frame } = bindDefinition(definition, scope);
  let group = level.windows.find(
    (each) => sameExprs(each.partitionBy, partitionBy) && sameSortKeys(each.orderBy, orderBy),
  );
  if (!group) {
    group = { partitionBy, orderBy, calls: [] };
    level.windows.push(group);
  }
  const call: WindowCall = {
    column: newColumn(node.name, type),
    callee,
    args,
    filter: bindAggregateFilter(node, scope),
    frame,
  };
  const twin = group.calls.find((other) => sameCall(call, other));
  if (!twin) group.calls.push(call);
  return { ...reference((twin ?? call).column), span: node.span };
}
