import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { baseType, TEXT, XID } from '@minisql/types';
import { bindingOf, constant, filter, newColumn, ONE_ROW, project, reference } from '../../plan/build.js';
import type { Column, Expr } from '../../plan/expression.js';
import type { Assignments, OnConflict, Plan } from '../../plan/plan.js';
import { errorAt, syntaxError } from '../errors.js';
import { builtinCall } from '../expression/resolve-call.js';
import { bindCondition, withSetCalls } from '../query/select.js';
import { valueOfOutput } from '../query/set-operations.js';
import { type BoundWrite, childScope, inClause, newLevel, type Scope } from '../scope.js';
import { coerce } from '../types/coerce.js';
import { bindRowOrDefaults } from './assignments.js';
import { NewRows } from './new-rows.js';
import { bindOnConflict } from './on-conflict.js';
import { bindWriteTarget, type WriteTarget, withReturning } from './target.js';

type Source = Readonly<{ input: Plan; values: Assignments }>;

/** Such a list is not a query: each value is converted to its column by itself, and may be DEFAULT. */
function isPlainValues(query: ast.Query): query is ast.Values {
  return (
    query.kind === 'values' && !query.with && query.orderBy.length === 0 && !query.limit && !query.offset
  );
}

function bindValuesList(node: ast.Insert, list: ast.Values, target: WriteTarget, outer: Scope): Source {
  // A single row is a select list in all but name, so it may call set-returning functions.
  const level = newLevel();
  const scope = { ...inClause(outer, 'VALUES', list.rows.length === 1 ? ['set'] : []), level };
  const first = bindRowOrDefaults(list.rows[0], scope);
  const newRows = new NewRows(target, node, first.length, scope);
  if (list.rows.length === 1) return { input: withSetCalls(ONE_ROW, level.sets), values: newRows.row(first) };
  const { table, columns: tableColumns } = target.source;
  const positions = [...tableColumns.keys()].filter((position) => !table.columns[position].generated);
  const rows = list.rows.map((nodes, index) => {
    const given = index === 0 ? first : bindRowOrDefaults(nodes, scope);
    if (given.length !== first.length)
      throw syntaxError('VALUES lists must all be the same length', nodes[0].span);
    return newRows.row(given).filter((value): value is Expr => value !== null);
  });
  const columns = positions.map((position): Column => ({ ...tableColumns[position], qualifier: undefined }));
  const values = tableColumns.map((_, position) =>
    positions.includes(position) ? reference(columns[positions.indexOf(position)]) : null,
  );
  return { input: { kind: 'values', columns, rows }, values };
}

export function bindSource(node: ast.Insert, target: WriteTarget, scope: Scope): Source {
  const { source } = node;
  if (!source) return { input: ONE_ROW, values: new NewRows(target, node, 0, scope).row([]) };
  if (isPlainValues(source)) return bindValuesList(node, source, target, scope);
  const { plan, outputs } = scope.binder.query(source, scope, true);
  return {
    input: plan,
    values: new NewRows(target, node, outputs.length, scope).row(outputs.map(valueOfOutput)),
  };
}

/** A row that an upsert updated bears the transaction's lock, which is how `xmax = 0` tells the two apart. */
function xmaxOf(onConflict: OnConflict | null, scope: Scope): Expr {
  const none = constant(XID, 0);
  if (!onConflict?.update) return none;
  const id = coerce(builtinCall('txid_current', [], undefined, scope), TEXT, 'explicit', scope);
  const branches = [
    { when: reference(onConflict.update.marker), result: coerce(id, XID, 'explicit', scope) },
  ];
  return { kind: 'case', type: XID, subject: null, branches, otherwise: none };
}

export function bindInsert(node: ast.Insert, parent: Scope, counted: boolean): BoundWrite {
  const target = bindWriteTarget(node.table, 'insert into', parent);
  const unreachable = { items: [target.item], code: SqlState.undefinedTable };
  const { input, values } = bindSource(node, target, { ...childScope(parent), unreachable });
  const scope = childScope(parent, [target.item]);
  const onConflict = node.onConflict && bindOnConflict(node.onConflict, target, scope);
  return withReturning(
    filter(
      { kind: 'insert', input, target: target.source, values, onConflict, counted },
      target.checkOptions,
    ),
    node.returning,
    scope,
    xmaxOf(onConflict, scope),
  );
}

/** COPY's WHERE sees each row as it would be stored, with its defaults. */
function rowsMeeting(
  where: ast.Expr,
  { input, values }: Source,
  { item }: WriteTarget,
  outer: Scope,
): Source {
  const bindings = values.map((value, position) => value && bindingOf(item.columns[position].name, value));
  const columns = item.columns.flatMap((column, position) =>
    bindings[position] ? { ...column, value: reference(bindings[position].column) } : [],
  );
  const scope = { ...childScope(outer, [{ name: item.name, columns }]), standalone: true };
  const rows = project(
    input,
    bindings.filter((binding) => binding !== null),
  );
  return {
    input: filter(rows, bindCondition(where, 'COPY FROM WHERE conditions', scope)),
    values: bindings.map((binding) => binding && reference(binding.column)),
  };
}

/** The insert behind COPY FROM, and the columns that each of its input rows gives. */
export function bindCopy(
  table: ast.TableRef,
  names: readonly string[],
  where: ast.Expr | null,
  scope: Scope,
): { plan: Plan; columns: Column[] } {
  const { span } = table;
  const target = bindWriteTarget(table, 'copy to', scope);
  const { relation } = target.item;
  if (relation?.kind !== 'table')
    throw errorAt(SqlState.wrongObjectType, `cannot copy to view "${relation?.name}"`, span);
  const generated = relation.columns.filter((column) => column.generated).map(({ name }) => name);
  const refused = names.find((name) => generated.includes(name));
  if (refused)
    throw errorAt(SqlState.invalidColumnReference, `column "${refused}" is a generated column`, span);
  const given =
    names.length > 0
      ? names
      : relation.columns.map(({ name }) => name).filter((name) => !generated.includes(name));
  const nodes = given.map((name): ast.ColumnTarget => ({ kind: 'columnTarget', span, name, path: [] }));
  const newRows = new NewRows(target, { columns: nodes, overriding: 'system', span }, nodes.length, scope);
  // The values arrive as their base types, so that modifiers and domains apply as in any insert.
  const columns = newRows.places.map(({ position, node }) =>
    newColumn(node.name, baseType(target.source.columns[position].type)),
  );
  const all = { input: { kind: 'inputRows', columns }, values: newRows.row(columns.map(reference)) } as const;
  const source = where ? rowsMeeting(where, all, target, scope) : all;
  return {
    plan: { kind: 'insert', ...source, target: target.source, onConflict: null, counted: true },
    columns,
  };
}
