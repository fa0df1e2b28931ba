/** Binds the queries and writes that any statement holds or stands for. */
import { SqlError, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { parseQuery } from '@minisql/parser';
import type { SqlType } from '@minisql/types';
import { resolveType } from '../bind/types/resolve-type.js';
import type { Environment } from '../environment.js';
import type { PlannedStatement } from '../plan/statement.js';
import { planCall } from '../planning/plan-routine.js';
import {
  isPlannable,
  type PlannableStatement,
  planArguments,
  planStatement,
} from '../planning/plan-statement.js';
import type { Sandbox } from './sandbox.js';

export interface BoundStatement {
  /** What was bound. */
  readonly parts: readonly PlannableStatement[];
  readonly outputs: PlannedStatement['outputs'];
  readonly parameterTypes: readonly SqlType[];
}

const NOTHING: BoundStatement = { parts: [], outputs: null, parameterTypes: [] };

const tableRef = (name: ast.QualifiedName): ast.TableRef => ({
  kind: 'table',
  span: name.span,
  name,
  only: false,
  alias: null,
});

/** `SELECT columns FROM name`, or `SELECT *` for null. */
function selection(name: ast.QualifiedName, columns: readonly string[] | null): ast.Select {
  const { span } = name;
  const expressions: ast.Expr[] = columns?.map((column) => ({
    kind: 'column',
    span,
    qualifiers: [],
    name: column,
  })) ?? [{ kind: 'star', span, qualifiers: [] }];
  return {
    ...(parseQuery('SELECT') as ast.Select),
    targets: expressions.map((expression) => ({ kind: 'target', span, expression, alias: null })),
    from: [tableRef(name)],
  };
}

/** The queries and writes that use the same names as the statement does. */
function partsOf(statement: ast.Statement): PlannableStatement[] {
  if (isPlannable(statement)) return [statement];
  switch (statement.kind) {
    case 'copy': {
      const { relation, columns, where } = statement;
      if (relation.kind !== 'name') return [relation];
      return [{ ...selection(relation, columns.length > 0 ? columns : null), where }];
    }
    case 'lock':
      return statement.tables.map((name) => selection(name, []));
    case 'analyze':
    case 'vacuum':
      return statement.targets.map(({ name, columns }) => selection(name, columns));
    case 'declareCursor':
    case 'createTableAs':
    case 'createView':
      return partsOf(statement.query);
    default:
      return [];
  }
}

function bindParts(statement: ast.Statement, environment: Environment): BoundStatement {
  const parts = partsOf(statement);
  const [planned] = parts.map((part) => planStatement(part, environment));
  if (!planned) return NOTHING;
  return {
    parts,
    outputs: isPlannable(statement) ? planned.outputs : null,
    parameterTypes: planned.parameterTypes,
  };
}

export function bindPrepared(
  { statement, parameterTypes: nodes }: ast.Prepare,
  environment: Environment,
): BoundStatement {
  const parameterTypes = nodes.map((node) =>
    node.name === 'unknown' ? undefined : resolveType(node, environment).type,
  );
  return bindParts(statement, { ...environment, parameterTypes });
}

function bindExecute(statement: ast.Execute, environment: Environment, sandbox: Sandbox): BoundStatement {
  const bound = bindPrepared(sandbox.preparedNamed(statement.name), environment);
  const { name, args } = statement;
  if (bound.parameterTypes.length === 0) return bound;
  if (args.length !== bound.parameterTypes.length) {
    throw new SqlError(SqlState.syntaxError, `wrong number of parameters for prepared statement "${name}"`, {
      detail: `Expected ${bound.parameterTypes.length} parameters but got ${args.length}.`,
    });
  }
  return { ...bound, parameterTypes: planArguments(args, bound.parameterTypes, environment).parameterTypes };
}

/** Throws what the binder would. The environment's observer hears of every name. */
export function bindStatement(
  statement: ast.Statement,
  environment: Environment,
  sandbox: Sandbox,
): BoundStatement {
  switch (statement.kind) {
    case 'explain':
      return { ...bindStatement(statement.statement, environment, sandbox), outputs: null };
    case 'prepare':
      return { ...bindPrepared(statement, environment), outputs: null };
    case 'callProcedure':
      return { ...NOTHING, parameterTypes: planCall(statement.call, environment).parameterTypes };
    case 'execute':
      return bindExecute(statement, environment, sandbox);
    default:
      return bindParts(statement, environment);
  }
}
