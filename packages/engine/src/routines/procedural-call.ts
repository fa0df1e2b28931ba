/** One call of a PL/pgSQL body, and the database as that body sees it. */
import { SqlError, SqlState } from '@minisql/errors';
import type { Execution, Firing } from '@minisql/executor';
import type { Fetch } from '@minisql/parser';
import {
  Activation,
  type CursorOptions,
  type DeclaredType,
  type EmbeddedSql,
  type Host,
  requireRows,
  type Severity,
  type SqlResult,
  type TypedValue,
  type Variables,
} from '@minisql/plpgsql';
import type { Notice } from '@minisql/protocol';
import type { SqlType, Task, Value, ValueContext } from '@minisql/types';
import type { Session } from '../session/session.js';
import {
  type Cursor,
  closeCursor,
  declareCursor,
  findCursor,
  openCursorOverRows,
} from '../statements/cursor.js';
import type { ProceduralBody } from './bodies.js';
import type { ActiveCall } from './call-stack.js';
import { convertValue } from './conversions.js';
import type { PreparedSql } from './prepared-sql.js';
import type { SqlRunner } from './sql-runner.js';

export interface CallRequest {
  /** For the first slots. */
  readonly values: readonly Value[];
  readonly types?: readonly SqlType[];
  readonly resultType: SqlType;
  readonly caller: Execution | null;
  readonly firing: Firing | null;
  readonly mayEndTransaction: boolean;
}

const NO_RESULT: SqlResult = { kind: 'utility', rowType: null, rows: [], count: 0 };

const loopCursors = new WeakSet<Cursor>();

export class ProceduralCall implements Host, ActiveCall {
  readonly context: ValueContext;
  readonly caller: Execution | null;
  readonly firing: Firing | null;
  readonly activation: Activation;
  /** Not within a block that has handlers, nor within EXECUTE. */
  mayEndTransaction: boolean;

  constructor(
    private readonly session: Session,
    private readonly body: ProceduralBody,
    private readonly runner: SqlRunner,
    request: CallRequest,
  ) {
    this.context = session.context;
    this.caller = request.caller;
    this.firing = request.firing;
    this.mayEndTransaction = request.mayEndTransaction;
    this.activation = new Activation(body.instance, this, request.resultType, request.values, request.types);
  }

  get place(): string {
    return this.activation.place;
  }

  evaluateAtOnce(expression: EmbeddedSql, { values, types }: Variables): TypedValue | null {
    return this.runner.evaluateAtOnce(this.body.statements.prepare(expression, types), values);
  }

  *evaluate(expression: EmbeddedSql, { values, types }: Variables): Task<TypedValue> {
    const { rows, rowType } = yield* this.runner.run(this.body.statements.prepare(expression, types), values);
    const fields = rowType?.fields ?? [];
    if (fields.length !== 1)
      throw new SqlError(SqlState.syntaxError, `query returned ${fields.length} columns`);
    if (rows.length > 1)
      throw new SqlError(SqlState.cardinalityViolation, 'query returned more than one row');
    return { value: rows[0]?.[0] ?? null, type: fields[0].type };
  }

  run(statement: EmbeddedSql, { values, types }: Variables): Task<SqlResult> {
    return this.runner.runNamed(this.body.statements.prepare(statement, types), values);
  }

  *runText(text: string, parameters: readonly TypedValue[]): Task<SqlResult> {
    const { mayEndTransaction } = this;
    const values = parameters.map(({ value }) => value);
    const types = parameters.map(({ type }) => type);
    let result = NO_RESULT;
    this.mayEndTransaction = false;
    try {
      for (const prepared of this.body.statements.prepareText(text, types))
        result = yield* this.runner.runNamed(prepared, values);
      return result;
    } finally {
      this.mayEndTransaction = mayEndTransaction;
    }
  }

  convert(value: Value, source: SqlType, target: DeclaredType): Task<Value> {
    return convertValue(this.session, value, source, target);
  }

  isDue(): boolean {
    return this.session.routines.stack.isDue();
  }

  *atomically<Result>(work: Task<Result>): Task<Result> {
    const { mayEndTransaction } = this;
    const transaction = this.session.transactions.active;
    const mark = transaction.mark();
    this.mayEndTransaction = false;
    try {
      return yield* work;
    } catch (error) {
      transaction.rollBackTo(mark);
      throw error;
    } finally {
      this.mayEndTransaction = mayEndTransaction;
    }
  }

  canRecover(): boolean {
    return !this.session.isEnding;
  }

  notice(severity: Exclude<Severity, 'exception'>, { code, message, detail, hint }: SqlError): void {
    const notice: Notice = { severity: severity.toUpperCase() as Notice['severity'], code, message };
    if (detail !== undefined) notice.detail = detail;
    if (hint !== undefined) notice.hint = hint;
    this.session.notice(notice);
  }

  openCursor(options: CursorOptions, query: EmbeddedSql, { values, types }: Variables): Task<string> {
    return this.#open(options, this.body.statements.prepare(query, types), values);
  }

  openCursorOverText(options: CursorOptions, text: string, parameters: readonly TypedValue[]): Task<string> {
    const statements = this.body.statements.prepareText(
      text,
      parameters.map(({ type }) => type),
    );
    if (statements.length !== 1)
      throw new SqlError(SqlState.invalidCursorDefinition, 'a cursor takes exactly one statement');
    return this.#open(
      options,
      statements[0],
      parameters.map(({ value }) => value),
    );
  }

  *fetch(request: Omit<Fetch, 'kind' | 'span'>): Task<SqlResult> {
    const cursor = findCursor(this.session, request.cursor);
    const rows = yield* cursor.fetch(request);
    return { kind: 'utility', rowType: cursor.rowType, rows, count: rows.length };
  }

  closeCursor(name: string, mayBeGone: boolean): void {
    if (!mayBeGone || this.session.cursors.has(name)) closeCursor(this.session, { name });
  }

  *endTransaction(commits: boolean, chain: boolean): Task {
    if (!this.mayEndTransaction) {
      throw new SqlError(SqlState.invalidTransactionTermination, 'invalid transaction termination', {
        hint:
          'Only a procedure or DO block that was started outside a transaction can end one, ' +
          'and not within a block that has an EXCEPTION clause.',
      });
    }
    const { session } = this;
    const { isolation, isReadOnly, isDeferrable } = session.transactions.active;
    for (const cursor of session.cursors.values())
      if (loopCursors.has(cursor)) yield* cursor.outlastTransaction();
    if (commits) yield* session.transactions.commit();
    else session.transactions.rollBack();
    // The new transaction takes its time from the statement's.
    session.statementTime = session.engine.clock();
    const next = session.transactions.startStatement();
    if (chain) Object.assign(next, { isolation, isReadOnly, isDeferrable });
  }

  callStack(): string[] {
    return this.session.routines.stack.calls.map(({ place }) => place).reverse();
  }

  *#open(
    { name: given, scroll, drivesLoop }: CursorOptions,
    prepared: PreparedSql,
    values: readonly Value[],
  ): Task<string> {
    const { session, runner } = this;
    const options = { name: given ?? session.routines.newCursorName(), scroll, hold: false };
    const { statement: query, text } = prepared.sql;
    const isQuery = query.kind === 'select' || query.kind === 'values' || query.kind === 'setOperation';
    // Transition tables and a caller's snapshot may be gone by the time of a fetch.
    if (isQuery && runner.snapshot === null && !this.firing?.transition) {
      const parameters = { variables: prepared.variables, valuesFor: () => values };
      yield* declareCursor(
        session,
        { ...options, kind: 'declareCursor', span: query.span, binary: false, query },
        text,
        parameters,
      );
    } else {
      const { rowType, rows } = requireRows(yield* runner.runNamed(prepared, values));
      openCursorOverRows(session, options, rowType.fields ?? [], rows as Value[][]);
    }
    if (drivesLoop) loopCursors.add(findCursor(session, options.name));
    return options.name;
  }
}
