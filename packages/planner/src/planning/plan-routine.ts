/** What routines and triggers need planned, besides their statements. */
import type { Routine, Table, Trigger, View } from '@minisql/catalog';
import type * as ast from '@minisql/parser';
import { parseExpression } from '@minisql/parser';
import { statementScope } from '../bind/binder.js';
import { resolveProcedureCall } from '../bind/expression/calls.js';
import { namedBy, relationWith } from '../bind/query/set-operations.js';
import { bind, inClause } from '../bind/scope.js';
import { columnsOf, relationItem } from '../bind/table-expressions.js';
import { arrayTypeOf } from '../bind/types/resolve-type.js';
import type { Environment } from '../environment.js';
import { ONE_ROW, reference } from '../plan/build.js';
import type { Column, Expr } from '../plan/expression.js';
import type { PlannedStatement } from '../plan/statement.js';
import { finishPlan } from './plan-statement.js';

/** One row, with a value for each parameter of the procedure, its outputs included. */
export function planCall(
  call: ast.FunctionCall,
  environment: Environment,
): PlannedStatement & { procedure: Routine } {
  const scope = { ...inClause(statementScope(environment), 'CALL arguments'), standalone: true };
  const { callee, args, spread } = resolveProcedureCall(call, scope);
  const values = spread ? [...args] : args.slice(0, callee.parameters.length);
  const elements = args.slice(values.length);
  if (elements.length > 0)
    values.push({ kind: 'array', type: arrayTypeOf(elements[0].type), elements, stacked: false });
  const { plan, columns } = relationWith(ONE_ROW, values);
  return {
    ...finishPlan('SELECT', { plan, outputs: namedBy(columns) }, scope),
    procedure: environment.catalog.get('routine', callee.oid ?? 0),
  };
}

/** A trigger's WHEN, over the columns of the old row and then those of the new. */
export function planTriggerCondition(
  { when }: Trigger,
  relation: Table | View,
  environment: Environment,
): Readonly<{ condition: Expr; columns: readonly Column[] }> | null {
  if (when === null) return null;
  const rows = ['old', 'new'].map((name) => ({ name, columns: columnsOf(relation, name, environment) }));
  const items = rows.map(({ name, columns }) => relationItem(relation, name, columns.map(reference), null));
  const scope = { ...statementScope(environment).binder.storedScope(), items };
  return {
    condition: bind(parseExpression(when.sql), scope),
    columns: rows.flatMap(({ columns }) => columns),
  };
}
