/** PREPARE, EXECUTE and DEALLOCATE. */
import { SqlError, SqlState } from '@minisql/errors';
import type { Deallocate, Execute, Prepare } from '@minisql/parser';
import { planArguments, planStatement, resolveType } from '@minisql/planner/internal';
import type { Integer, SqlType, Task } from '@minisql/types';
import type { Session } from '../session/session.js';
import { environmentOf } from './environment.js';
import { Outcome, type ResultColumn } from './outcome.js';
import { type Parameters, typedParameters } from './parameters.js';
import { CachedPlan, planOf } from './plans.js';
import { runPlan } from './run-plan.js';
import { ParsedStatement } from './statement-cache.js';

export interface PreparedStatement {
  readonly statement: ParsedStatement;
  readonly parameterTypes: readonly SqlType[];
  readonly columns: readonly ResultColumn[] | null;
  readonly prepareTime: Integer;
  /** False for one that a client prepared through the protocol. */
  readonly isFromSql: boolean;
}

export function findPrepared(session: Session, name: string): PreparedStatement {
  const prepared = session.prepared.get(name);
  if (prepared) return prepared;
  throw new SqlError(SqlState.invalidSqlStatementName, `prepared statement "${name}" does not exist`);
}

export function prepare(
  session: Session,
  { name, parameterTypes, statement: ast }: Prepare,
  sql: string,
): void {
  const environment = environmentOf(session);
  const types = parameterTypes.map((node) =>
    node.name === 'unknown' ? undefined : resolveType(node, environment).type,
  );
  const statement = new ParsedStatement(sql, ast);
  // It is only bound: an error in computing a constant belongs to EXECUTE.
  const { planned, columns } = new CachedPlan(session, { types }, (own) =>
    planStatement(ast, { ...own, optimize: false }),
  );
  if (session.prepared.has(name)) {
    throw new SqlError(SqlState.duplicatePreparedStatement, `prepared statement "${name}" already exists`);
  }
  const prepareTime = session.statementTime;
  session.prepared.set(name, {
    statement,
    parameterTypes: planned.parameterTypes,
    columns,
    prepareTime,
    isFromSql: true,
  });
}

/** Gives the command's tag. */
export function deallocate(session: Session, { name }: Deallocate): string {
  if (name === null) {
    session.prepared.clear();
    return 'DEALLOCATE ALL';
  }
  findPrepared(session, name);
  session.prepared.delete(name);
  return 'DEALLOCATE';
}

export function checkResultUnchanged(
  before: readonly ResultColumn[] | null,
  now: readonly ResultColumn[] | null,
): void {
  if (before === now) return;
  const isSame =
    before?.length === now?.length && before?.every(({ type }, index) => type.oid === now?.[index].type.oid);
  if (!isSame) throw new SqlError(SqlState.featureNotSupported, 'cached plan must not change result type');
}

/** The statement that an EXECUTE names, and its arguments' values. */
export function* resolveExecute(
  session: Session,
  { name, args }: Execute,
  outer: Parameters,
): Task<[ParsedStatement, Parameters]> {
  const { statement, parameterTypes: types, columns, isFromSql } = findPrepared(session, name);
  if (types.length > 0 && args.length !== types.length) {
    throw new SqlError(SqlState.syntaxError, `wrong number of parameters for prepared statement "${name}"`, {
      detail: `Expected ${types.length} parameters but got ${args.length}.`,
    });
  }
  const values = new Outcome();
  if (types.length > 0) {
    const plan = new CachedPlan(session, outer, (environment) => planArguments(args, types, environment));
    yield* runPlan(session, plan, outer, values);
  }
  if (isFromSql) checkResultUnchanged(columns, planOf(session, statement, { types }).columns);
  return [statement, typedParameters(types, values.rows[0] ?? [])];
}
