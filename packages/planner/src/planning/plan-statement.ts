/** The planner's entry points: bind, then optimize. */

import type { Table } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import type { SqlType } from '@minisql/types';
import { statementScope } from '../bind/binder.js';
import { namedBy, relationWith } from '../bind/query/set-operations.js';
import { type BoundWrite, bind, inClause, type Scope } from '../bind/scope.js';
import { coerceArgument } from '../bind/types/coerce.js';
import { bindCopy } from '../bind/write/insert.js';
import type { Environment } from '../environment.js';
import { optimize } from '../optimize/optimize.js';
import { ONE_ROW } from '../plan/build.js';
import type { Column } from '../plan/expression.js';
import type { Plan, TableSource } from '../plan/plan.js';
import type { PlannedStatement } from '../plan/statement.js';
import { tableRulesOf } from './plan-table-rules.js';

export type PlannableStatement = ast.Query | ast.WriteStatement;

const COMMANDS: Readonly<Record<PlannableStatement['kind'], PlannedStatement['command']>> = {
  select: 'SELECT',
  values: 'SELECT',
  setOperation: 'SELECT',
  insert: 'INSERT',
  update: 'UPDATE',
  delete: 'DELETE',
  merge: 'MERGE',
};

export function isPlannable(statement: ast.Statement): statement is PlannableStatement {
  return statement.kind in COMMANDS;
}

function parameterTypesOf({ binder }: Scope): SqlType[] {
  // As in PostgreSQL, a later use does not give its type to an earlier one: `$1 IS NULL OR id = $1`.
  for (const { number, span } of binder.untypedParameters.values()) {
    const code = binder.parameterTypes[number - 1]
      ? SqlState.ambiguousParameter
      : SqlState.indeterminateDatatype;
    throw new SqlError(code, `could not determine data type of parameter $${number}`, {
      span,
      hint: `Give it a cast, such as $${number}::text.`,
    });
  }
  return Array.from(binder.parameterTypes, (type, index) => {
    // A function's statement is handed all its variables, and uses only some.
    if (type || binder.environment.variables) return type as SqlType;
    throw new SqlError(
      SqlState.indeterminateDatatype,
      `could not determine data type of parameter $${index + 1}`,
    );
  });
}

function requirePopulated({ name, materialized }: Table): void {
  if (materialized?.populated !== false) return;
  throw new SqlError(
    SqlState.objectNotInPrerequisiteState,
    `materialized view "${name}" has not been populated`,
    {
      hint: 'Use the REFRESH MATERIALIZED VIEW command.',
    },
  );
}

export function finishPlan(
  command: PlannedStatement['command'],
  { plan, outputs }: BoundWrite,
  scope: Scope,
): PlannedStatement {
  const { environment, tables, literalContext } = scope.binder;
  const parameterTypes = parameterTypesOf(scope);
  for (const { table } of tables) requirePopulated(table);
  const input = {
    context: literalContext,
    statistics: environment.statistics,
    rulesOf: (table: Table) => tableRulesOf(table, environment),
  };
  return {
    command,
    plan: environment.optimize === false ? plan : optimize(plan, input),
    outputs,
    parameterTypes,
    tables,
  };
}

export function planStatement(statement: PlannableStatement, environment: Environment): PlannedStatement {
  const scope = statementScope(environment);
  const bound =
    'orderBy' in statement
      ? scope.binder.query(statement, scope)
      : scope.binder.write(statement, scope, true);
  return finishPlan(COMMANDS[statement.kind], bound, scope);
}

/** The tables of which each of a plan's rows is one row. A join's count only if it locks them. */
function updatableSources(plan: Plan): readonly TableSource[] {
  if (plan.kind === 'scan') return [plan.source];
  if (plan.kind === 'lock') return plan.locks.map(({ source }) => source);
  return plan.kind === 'filter' || plan.kind === 'project' || plan.kind === 'sort' || plan.kind === 'limit'
    ? updatableSources(plan.input)
    : [];
}

/** A cursor's query. Its last outputs are the ids of its rows in the `updatable` tables, for WHERE CURRENT OF. */
export function planCursor(
  query: ast.Query,
  environment: Environment,
): PlannedStatement & { updatable: readonly Table[] } {
  const scope = statementScope(environment);
  const { plan, outputs } = scope.binder.query(query, scope);
  const sources = updatableSources(plan);
  const all = [...outputs, ...namedBy(sources.map(({ rowId }) => rowId))];
  return {
    ...finishPlan('SELECT', { plan, outputs: all }, scope),
    updatable: sources.map(({ table }) => table),
  };
}

/** One row of these expressions, converted to the types of a prepared statement's parameters. */
export function planArguments(
  nodes: readonly ast.Expr[],
  types: readonly SqlType[],
  environment: Environment,
): PlannedStatement {
  const scope = { ...inClause(statementScope(environment), 'EXECUTE parameter'), standalone: true };
  const values = nodes.map((node, index) =>
    coerceArgument(bind(node, scope), types[index], `parameter $${index + 1}`, scope),
  );
  const { plan, columns } = relationWith(ONE_ROW, values);
  return finishPlan('SELECT', { plan, outputs: namedBy(columns) }, scope);
}

/** The insert of COPY FROM. Its input rows hold the given columns, as values of their base types. */
export function planCopy(
  table: ast.TableRef,
  names: readonly string[],
  where: ast.Expr | null,
  environment: Environment,
): PlannedStatement & { inputColumns: readonly Column[] } {
  const scope = statementScope(environment);
  const { plan, columns } = bindCopy(table, names, where, scope);
  return { ...finishPlan('INSERT', { plan, outputs: null }, scope), inputColumns: columns };
}
