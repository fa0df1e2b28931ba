/** The planner's entry points: bind, then optimize. */
import type { Table, View } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import type { CastContext, SqlType } from '@minisql/types';
import { statementScope } from './bind/binder.js';
import { namedBy, relationWith } from './bind/query/set-operations.js';
import { type BoundWrite, bind, inClause, type RangeItem, type Scope } from './bind/scope.js';
import { columnsOf, relationItem } from './bind/table-expressions.js';
import { coerceArgument, coerceToColumn, settled, tryCoerce } from './bind/types/coerce.js';
import { bindCopy } from './bind/write/insert.js';
import type { Environment } from './environment.js';
import { optimize } from './optimize/optimize.js';
import { ONE_ROW, reference } from './plan/build.js';
import type { Column, Expr } from './plan/expression.js';
import type { PlannedStatement } from './plan/statement.js';
import { tableRulesOf } from './table-rules.js';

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
  return Array.from(binder.parameterTypes, (type, index) => {
    // A function's statement is handed all its variables, and uses only some.
    if (type || binder.environment.variables) return type as SqlType;
    throw new SqlError(
      SqlState.indeterminateDatatype,
      `could not determine data type of parameter $${index + 1}`,
    );
  });
}

function finish(
  command: PlannedStatement['command'],
  { plan, outputs }: BoundWrite,
  scope: Scope,
): PlannedStatement {
  const { environment, tables, literalContext } = scope.binder;
  const parameterTypes = parameterTypesOf(scope);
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
  return finish(COMMANDS[statement.kind], bound, scope);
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
  return finish('SELECT', { plan, outputs: namedBy(columns) }, scope);
}

/** The insert of COPY FROM. Its input rows hold the given columns, as values of their base types. */
export function planCopy(
  table: ast.TableRef,
  names: readonly string[],
  environment: Environment,
): PlannedStatement & { inputColumns: readonly Column[] } {
  const scope = statementScope(environment);
  const { plan, columns } = bindCopy(table, names, scope);
  return { ...finish('INSERT', { plan, outputs: null }, scope), inputColumns: columns };
}

export interface ExpressionOptions {
  /** As messages name the place: `check constraint`, `DEFAULT expression`. */
  readonly clause: string;
  /** The names under which a row of the table is known, in place of the table's own: `old` and `new`. */
  readonly rowNames?: readonly string[];
  /** Columns known by their names, in place of a table's: a domain's `value`. */
  readonly columns?: readonly Column[];
  /** Converts the result as for storing it in this column. */
  readonly assignTo?: Pick<Column, 'name' | 'type' | 'modifier'>;
  /** Converts the result as the argument of this construct, which takes only that type. */
  readonly argument?: Readonly<{ type: SqlType; of: string }>;
}

/** Binds an expression of a definition. `rows` has the table's columns under each of its names. */
export function bindTableExpression(
  node: ast.Expr,
  table: Table | View | null,
  environment: Environment,
  { clause, rowNames, columns = [], assignTo, argument }: ExpressionOptions,
): { expr: Expr; rows: readonly (readonly Column[])[] } {
  const names = table ? (rowNames ?? [table.name]) : [];
  const rows = names.map((name) => (table ? columnsOf(table, name, environment) : []));
  const items: RangeItem[] = table
    ? rows.map((row, index) => relationItem(table, names[index], row.map(reference), null))
    : [];
  items.push({
    name: null,
    columns: columns.map((column) => ({
      qualifier: null,
      name: column.name,
      value: reference(column),
      origin: null,
    })),
  });
  const scope: Scope = { ...statementScope(environment), items, clause, standalone: true };
  const expr = bind(node, scope);
  if (assignTo) return { expr: coerceToColumn(expr, assignTo, scope), rows };
  return {
    expr: argument ? coerceArgument(expr, argument.type, argument.of, scope) : settled(expr, scope),
    rows,
  };
}

/** Converts a bound expression, or gives null if its type does not convert in this context. */
export function convertExpression(
  expr: Expr,
  target: Readonly<{ type: SqlType; modifier?: number }>,
  context: CastContext,
  environment: Environment,
): Expr | null {
  return tryCoerce(expr, target.type, context, statementScope(environment), target.modifier);
}
