/** Runs the SQL of one call of a routine. */
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import { Execution, type ExpressionInput } from '@minisql/executor';
import type { Statement } from '@minisql/parser';
import { type SqlResult, type TypedValue, withContext } from '@minisql/plpgsql';
import type { Snapshot } from '@minisql/storage';
import { recordOf, type Task, type Value } from '@minisql/types';
import type { Session } from '../session/session.js';
import { executeStatement } from '../statements/execute-statement.js';
import { Outcome } from '../statements/outcome.js';
import type { Parameters } from '../statements/parameters.js';
import { lockedPlan } from '../statements/run-plan.js';
import type { PreparedSql } from './prepared-sql.js';
import { outputArgumentsOf } from './procedure-call.js';

const TRANSACTION_STATEMENTS: ReadonlySet<Statement['kind']> = new Set([
  'begin',
  'commit',
  'rollback',
  'savepoint',
  'release',
  'rollbackTo',
]);

/** A statement weighs as much as a few procedural steps, and so do this many rows. */
const WORK_PER_STEP = 32;
const STEPS_PER_STATEMENT = 4;

function notAllowed(command: string): SqlError {
  return new SqlError(SqlState.featureNotSupported, `${command} is not allowed in a non-volatile function`);
}

export class SqlRunner implements ExpressionInput {
  readonly context: ExpressionInput['context'];
  parameters: readonly Value[] = [];
  work = 0;

  constructor(
    private readonly session: Session,
    /** A function that is not volatile may not write. */
    private readonly isVolatile: boolean,
    /** What such a function sees in place of a new snapshot for each statement: that of its caller. */
    readonly snapshot: Snapshot | null,
  ) {
    this.context = session.context;
  }

  /** Gives null if the expression needs `run`. Most need neither locks nor a snapshot. */
  evaluateAtOnce(prepared: PreparedSql, values: readonly Value[]): TypedValue | null {
    if (!prepared.isPlannable) return null;
    const plan = prepared.planFor(this.session);
    const { evaluate } = prepared.detailsOf(plan);
    if (evaluate === null || plan.columns === null) return null;
    this.parameters = values;
    return { value: evaluate(this), type: plan.columns[0].type };
  }

  run(prepared: PreparedSql, values: readonly Value[]): Task<SqlResult> {
    return prepared.isPlannable ? this.#runPlanned(prepared, values) : this.#runUtility(prepared, values);
  }

  /** Like `run`, but an error names the statement. */
  *runNamed(prepared: PreparedSql, values: readonly Value[]): Task<SqlResult> {
    try {
      return yield* this.run(prepared, values);
    } catch (error) {
      throw withContext(error, `SQL statement "${prepared.sql.text}"`);
    }
  }

  *#runPlanned(prepared: PreparedSql, values: readonly Value[]): Task<SqlResult> {
    const { session } = this;
    const plan = yield* lockedPlan(session, () => prepared.planFor(session));
    const { command } = plan.planned;
    if (!this.isVolatile && !plan.onlyReads)
      throw notAllowed(command === 'SELECT' ? 'a SELECT that locks or writes' : command);
    const transaction = session.transactions.active;
    const snapshot = this.snapshot ? transaction.storage.lend(this.snapshot) : transaction.storage.snapshot();
    const execution = new Execution(transaction, snapshot, values);
    try {
      yield* plan.compiled.run(execution);
    } finally {
      if (this.snapshot === null) snapshot.release();
    }
    if (session.routines.stack.isDue(STEPS_PER_STATEMENT + execution.work / WORK_PER_STEP)) yield;
    const { rows, affected } = execution;
    const { rowType } = prepared.detailsOf(plan);
    return command === 'SELECT'
      ? { kind: 'query', rowType, rows, count: rows.length }
      : { kind: 'write', rowType, rows, count: affected };
  }

  *#runUtility({ statement, variables, sql }: PreparedSql, values: readonly Value[]): Task<SqlResult> {
    const { session } = this;
    const ast = sql.statement;
    if (TRANSACTION_STATEMENTS.has(ast.kind)) throw notSupported('this transaction command within a routine');
    if (!this.isVolatile) throw notAllowed(/\w*/.exec(sql.text)?.[0].toUpperCase() ?? '');
    const parameters: Parameters = { variables, valuesFor: () => values };
    const outcome = new Outcome();
    yield* executeStatement(session, statement, parameters, outcome);
    const { columns, rows, rowCount } = outcome;
    const outputArguments = ast.kind === 'callProcedure' ? outputArgumentsOf(ast) : undefined;
    return {
      kind: 'utility',
      rowType: columns && recordOf(columns),
      rows,
      count: rowCount ?? rows.length,
      outputArguments,
    };
  }
}
