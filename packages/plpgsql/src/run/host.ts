/** What a running body needs from the database. */
import type { SqlError } from '@minisql/errors';
import type { Fetch } from '@minisql/parser';
import type { SqlRecord, SqlType, Task, Value, ValueContext } from '@minisql/types';
import type { EmbeddedSql, Severity } from '../syntax/tree.js';

export type DeclaredType = Readonly<{ type: SqlType; modifier: number }>;
export type TypedValue = Readonly<{ value: Value; type: SqlType }>;

/** The variables of one call, as its SQL reads them. */
export interface Variables {
  /** By slot. */
  readonly values: readonly Value[];
  /** That of a record variable changes with each assignment, and a plan holds only while it is the same. */
  readonly types: readonly SqlType[];
}

export interface SqlResult {
  readonly kind: 'query' | 'write' | 'utility';
  /** Null if the statement gives no rows. */
  readonly rowType: SqlType | null;
  readonly rows: readonly SqlRecord[];
  /** The rows returned or affected. */
  readonly count: number;
  /** After CALL: for each column, the position of the argument that it is meant for. */
  readonly outputArguments?: readonly number[];
}

export interface CursorOptions {
  /** Null has one made up. */
  readonly name: string | null;
  readonly scroll: boolean | null;
  /** The cursor of a FOR loop outlasts a COMMIT or ROLLBACK in the loop's body. */
  readonly drivesLoop: boolean;
}

export interface Host {
  readonly context: ValueContext;
  /** Gives null for an expression that may have to wait, which is then left to `evaluate`. */
  evaluateAtOnce(expression: EmbeddedSql, variables: Variables): TypedValue | null;
  evaluate(expression: EmbeddedSql, variables: Variables): Task<TypedValue>;
  run(statement: EmbeddedSql, variables: Variables): Task<SqlResult>;
  /** Gives the result of the last statement in `text`. */
  runText(text: string, parameters: readonly TypedValue[]): Task<SqlResult>;
  /** By an assignment cast, or else through text. */
  convert(value: Value, source: SqlType, target: DeclaredType): Task<Value>;
  /** Counts a step of work, and tells whether it is time to pause. */
  isDue(): boolean;
  /** Undoes what `work` did to the database if it throws. */
  atomically<Result>(work: Task<Result>): Task<Result>;
  /** False once nothing more may run, as when the connection is closing. */
  canRecover(): boolean;
  notice(severity: Exclude<Severity, 'exception'>, report: SqlError): void;
  /** Each gives the cursor's name. */
  openCursor(options: CursorOptions, query: EmbeddedSql, variables: Variables): Task<string>;
  openCursorOverText(options: CursorOptions, text: string, parameters: readonly TypedValue[]): Task<string>;
  fetch(request: Omit<Fetch, 'kind' | 'span'>): Task<SqlResult>;
  closeCursor(name: string, mayBeGone: boolean): void;
  endTransaction(commits: boolean, chain: boolean): Task;
  /** Where each running routine is, innermost first. */
  callStack(): string[];
}
