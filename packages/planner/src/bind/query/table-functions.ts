/** Functions in FROM. */

import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { baseType, INT8, RECORD, recordOf, type SqlType } from '@minisql/types';
import { newColumn, ONE_ROW, project, reference } from '../../plan/build.js';
import type { Binding, Column, Expr } from '../../plan/expression.js';
import type { SetCall } from '../../plan/plan.js';
import { errorAt, syntaxError, typeMismatch } from '../errors.js';
import { bindResolvedCall, refuseAggregateSyntax, resolveWrittenCall } from '../expression/calls.js';
import { fieldsOf } from '../expression/names.js';
import type { ResolvedCall } from '../expression/resolve-call.js';
import { identityFunction } from '../internal-functions.js';
import { bind, inClause, type Scope } from '../scope.js';
import { admitted, settled } from '../types/coerce.js';
import { resolveType } from '../types/resolve-type.js';
import { outputNameOf } from './output-name.js';
import { type BoundFrom, queryItem, withAlias } from './relations.js';

/** `unnest(a, b)` is short for `ROWS FROM (unnest(a), unnest(b))`. */
function withUnnestsSplit(functions: readonly ast.TableFunction[]): ast.TableFunction[] {
  return functions.flatMap((each) => {
    const { call } = each;
    if (call.kind !== 'call' || call.name !== 'unnest' || call.args.length < 2) return each;
    return call.args.map((arg) => ({ ...each, call: { ...call, args: [arg] } }));
  });
}

function resolve(node: ast.Expr, scope: Scope): ResolvedCall {
  const once = (value: Expr): ResolvedCall => ({
    callee: identityFunction,
    args: [value],
    type: value.type,
    spread: false,
    omitted: 0,
  });
  if (node.kind !== 'call') return once(settled(bind(node, scope), scope));
  const resolved = resolveWrittenCall(node, scope);
  if ('kind' in resolved) return once(resolved);
  if (resolved.callee.kind !== 'set' && resolved.callee.kind !== 'scalar')
    return once(bindResolvedCall(node, resolved, scope));
  refuseAggregateSyntax(node);
  return resolved;
}

function rowTypeOf(
  { columns, span }: ast.TableFunction,
  { type, callee }: ResolvedCall,
  scope: Scope,
): SqlType {
  const isOpen = type.oid === RECORD.oid && (!type.fields || (columns.length > 0 && !callee.returns.fields));
  if (isOpen && columns.length === 0)
    throw syntaxError('a column definition list is required for functions returning "record"', span);
  if (columns.length === 0) return type;
  if (!isOpen)
    throw syntaxError('a column definition list is only allowed for functions returning "record"', span);
  const repeated = columns.find(
    ({ name }, index) => columns.findIndex((other) => other.name === name) < index,
  );
  if (repeated)
    throw errorAt(
      SqlState.duplicateColumn,
      `column name "${repeated.name}" specified more than once`,
      repeated.span,
    );
  const fields = columns.map(({ name, type: typeName }) => ({
    name,
    ...resolveType(typeName, scope.binder.environment),
  }));
  const agrees = ({ type: actual }: { type: SqlType }, index: number): boolean =>
    actual.oid === fields[index].type.oid;
  if (type.fields && (type.fields.length !== fields.length || !type.fields.every(agrees))) {
    throw typeMismatch('function return row and query-specified return row do not match', span);
  }
  return recordOf(fields);
}

export function bindFunctionTable(node: ast.FunctionTable, outer: Scope): BoundFrom {
  const scope = inClause(outer, 'functions in FROM');
  const functions = withUnnestsSplit(node.functions);
  const isAlone = functions.length === 1;
  const calls: SetCall[] = [];
  const checks: Binding[] = [];
  const fields: Binding[] = [];
  const columns: Column[] = [];
  for (const written of functions) {
    const resolved = resolve(written.call, scope);
    const type = rowTypeOf(written, resolved, scope);
    const name =
      resolved.callee.resultName ?? (isAlone ? node.alias?.name : undefined) ?? outputNameOf(written.call);
    const column = newColumn(name, type);
    calls.push({
      column,
      callee: resolved.callee as SetCall['callee'],
      args: resolved.args,
      spread: resolved.spread,
      returnType: type,
    });
    const checked = admitted(reference(column), resolved.callee, scope);
    const row = checked.kind === 'column' ? column : newColumn(name, type);
    if (row !== column) checks.push({ column: row, value: checked });
    const own = baseType(type).fields?.map((field, index) => ({
      column: newColumn(field.name, field.type, field.modifier),
      value: fieldsOf(reference(row), node.span)[index].value,
    }));
    fields.push(...(own ?? []));
    columns.push(...(own?.map((field) => field.column) ?? [column]));
  }
  const ordinality = node.ordinality ? newColumn('ordinality', INT8) : null;
  const outputs = [...columns, ...(ordinality ? [ordinality] : [])].map((column) => ({
    name: column.name,
    column,
  }));
  const item = {
    ...queryItem(outputNameOf(functions[0].call), outputs),
    scalar: isAlone && fields.length === 0 && !ordinality,
    rowType:
      isAlone && !ordinality && calls[0].returnType.oid !== RECORD.oid ? calls[0].returnType : undefined,
  };
  return {
    plan: project(project({ kind: 'expand', input: ONE_ROW, calls, ordinality }, checks), fields),
    items: [withAlias(item, node.alias)],
  };
}
