import type { Catalog, SearchPath } from '@minisql/catalog';
import { locateError, SqlError, SqlState, toSqlError } from '@minisql/errors';
import { parseStatements } from '@minisql/parser';
import type { SessionActivity } from '@minisql/planner/internal';
import type { Notice } from '@minisql/protocol';
import { Locker } from '@minisql/storage';
import type { Integer, SqlType, Task } from '@minisql/types';
import { BUILT_IN_USER } from '../cluster/users.js';
import type { Engine } from '../engine.js';
import { checkStatementLength } from '../limits.js';
import { Routines } from '../routines/routines.js';
import { dropTemporaryObjects } from '../schema/index.js';
import { MESSAGE_LEVELS } from '../settings/definitions.js';
import { Settings } from '../settings/settings.js';
import type { Cursor } from '../statements/cursor.js';
import { type Description, describeStatement } from '../statements/describe.js';
import { beginStatement } from '../statements/execute-statement.js';
import type { CopyChannel, Outcome } from '../statements/outcome.js';
import type { Parameters } from '../statements/parameters.js';
import type { PreparedStatement } from '../statements/prepared.js';
import { schemaHostOf } from '../statements/schema-host.js';
import { ParsedStatement } from '../statements/statement-cache.js';
import { TransactionControl } from '../transactions/transaction-control.js';
import { Context } from './context.js';
import { Mailbox } from './mailbox.js';
import { Portal } from './portal.js';
import { canceled, Runner } from './runner.js';

export interface SessionOptions {
  readonly user?: string;
  /** A server without passwords lets in a name that no user has, as a superuser. */
  readonly isGuest?: boolean;
  /** A remote session may not touch the machine's files. */
  readonly isRemote?: boolean;
  readonly client?: SessionActivity['client'];
  readonly settings?: Settings;
}

/** None of these may throw, or start a statement before it returns. */
export interface SessionEvents {
  notice?(notice: Notice): void;
  notification?(channel: string, payload: string, senderId: number): void;
  /** The session is being ended by someone other than its owner. */
  terminated?(reason: SqlError): void;
}

let lastSessionId = 0;

/** One connection's state. Its owner gives it one thing to do at a time. */
export class Session {
  /** What `pg_backend_pid()` gives. */
  readonly id = ++lastSessionId;
  readonly user: string;
  readonly isGuest: boolean;
  readonly isRemote: boolean;
  readonly client: SessionActivity['client'];
  events: SessionEvents = {};
  /** Replaced whenever a setting changes, so comparing it with an earlier one tells whether any has. */
  settings: Settings;
  /** What RESET goes back to. */
  defaultSettings = Settings.DEFAULT;
  readonly customSettingNames = new Set<string>();
  readonly locker = new Locker();
  readonly runner: Runner = new Runner(this);
  readonly transactions: TransactionControl = new TransactionControl(this);
  readonly context: Context = new Context(this);
  readonly mailbox: Mailbox = new Mailbox(this);
  readonly routines: Routines = new Routines(this);
  readonly cursors = new Map<string, Cursor>();
  readonly prepared = new Map<string, PreparedStatement>();
  readonly startTime: Integer;
  statementTime: Integer;
  /** When the last statement ended. Only a server's sessions pay for reading the clock again. */
  idleTime: Integer | null = null;
  /** Of the statement that is running, or else the last. */
  sql = '';
  isActive = false;
  #path: Readonly<{ text: string; value: SearchPath }> | null = null;
  #temporary: Readonly<{ catalog: Catalog; schema: string | null }> | null = null;
  #idleTimer: ReturnType<typeof setTimeout> | null = null;
  #endReason: SqlError | null = null;
  #closing: Promise<void> | null = null;

  constructor(
    readonly engine: Engine,
    {
      user = BUILT_IN_USER.name,
      isGuest = false,
      client = null,
      isRemote = false,
      settings = Settings.DEFAULT,
    }: SessionOptions,
  ) {
    this.user = user;
    this.isGuest = isGuest;
    this.isRemote = isRemote;
    this.client = client;
    this.settings = settings;
    this.startTime = engine.clock();
    this.statementTime = this.startTime;
  }

  get catalog(): Catalog {
    return (this.transactions.current ?? this.engine).catalog;
  }

  get isEnding(): boolean {
    return this.#endReason !== null;
  }

  get searchPath(): SearchPath {
    const text = this.settings.searchPath;
    if (this.#path?.text !== text) {
      const schemas = this.settings.schemaNames().map((name) => (name === '$user' ? this.user : name));
      this.#path = { text, value: { schemas, temporary: `pg_temp_${this.id}` } };
    }
    return this.#path.value;
  }

  /** The name of the session's temporary schema, if the current catalog has it. */
  get temporarySchema(): string | null {
    const { catalog } = this;
    if (this.#temporary?.catalog !== catalog) {
      this.#temporary = { catalog, schema: catalog.findSchema(this.searchPath.temporary)?.name ?? null };
    }
    return this.#temporary.schema;
  }

  /** Sets what a client asks for as it connects, which RESET then keeps. */
  configure(name: string, value: string): void {
    this.settings = this.settings.with(name, value, false);
    this.defaultSettings = this.settings;
  }

  /** Another session of the same user, which starts with this one's settings. */
  openSibling(): Session {
    this.#checkOpen();
    const sibling = this.engine.openSession({
      user: this.user,
      isGuest: this.isGuest,
      client: this.client,
      isRemote: this.isRemote,
      settings: this.settings.lasting,
    });
    sibling.defaultSettings = this.defaultSettings;
    return sibling;
  }

  /** Reads one statement, or none. Like every method that takes SQL, it fails the transaction if it throws. */
  parse(sql: string): ParsedStatement {
    try {
      return this.engine.statements.get(sql);
    } catch (error) {
      throw this.fail(error, sql);
    }
  }

  /** Reads any number of statements. If one has a syntax error, none is given. */
  parseAll(sql: string): ParsedStatement[] {
    const known = this.engine.statements.find(sql);
    if (known) return known.ast === null ? [] : [known];
    try {
      checkStatementLength(sql);
      const statements = parseStatements(sql).map((ast) => new ParsedStatement(sql, ast));
      if (statements.length === 1) this.engine.statements.add(statements[0]);
      return statements;
    } catch (error) {
      throw this.fail(error, sql);
    }
  }

  /** The types of the parameters that are not given are inferred. */
  describe(statement: ParsedStatement, parameterTypes: readonly (SqlType | undefined)[] = []): Description {
    try {
      this.#checkOpen();
      this.transactions.checkNotFailed(statement.ast);
      this.transactions.current?.refreshCatalog();
      return describeStatement(this, statement, parameterTypes);
    } catch (error) {
      throw this.fail(error, statement.sql);
    }
  }

  /**
   * Runs a statement to its end, and gives a promise only if it has to pause. Most never do, and making
   * a task for each of their steps would be a good part of their time.
   */
  execute(
    statement: ParsedStatement,
    parameters: Parameters,
    outcome: Outcome,
    signal?: AbortSignal,
    atPause?: () => void,
  ): void | Promise<void> {
    this.runner.reset();
    let rest: Task | null;
    try {
      this.becomeActive(statement, signal);
      this.transactions.startStatement();
      rest = beginStatement(this, statement, parameters, outcome);
      if (rest === null && this.transactions.endStatementAtOnce()) return this.becomeIdle();
    } catch (thrown) {
      const error = this.fail(thrown, statement.sql);
      this.becomeIdle();
      throw error;
    }
    return this.runner.proceed(this.#finish(rest, statement), signal, atPause);
  }

  /** Only inside a transaction, implicit or not, may other statements run while a portal is unfinished. */
  openPortal(statement: ParsedStatement, parameters: Parameters, copy: CopyChannel | null = null): Portal {
    return new Portal(this, statement, parameters, copy);
  }

  /**
   * Makes the statements until `endImplicit` share a transaction. Those of one message are a `block`, in
   * which VACUUM and its like are refused.
   */
  beginImplicit(kind: 'block' | 'pipeline'): void {
    this.transactions.implicit = kind;
  }

  /** The same, but the transaction starts now, so that a parameter's `'now'` can be read before its statement runs. */
  beginPipeline(): void {
    this.beginImplicit('pipeline');
    if (this.transactions.current !== null) return;
    this.statementTime = this.engine.clock();
    this.transactions.startStatement();
  }

  /** Commits, unless BEGIN has made the transaction explicit. */
  endImplicit(): void | Promise<void> {
    this.transactions.implicit = null;
    return this.runner.run(this.#endImplicit());
  }

  /** Fails the current transaction, as any error does, and gives the error to report. */
  fail(thrown: unknown, sql?: string): SqlError {
    this.transactions.fail();
    const error = toSqlError(thrown);
    return typeof sql === 'string' ? locateError(error, sql) : error;
  }

  notice(notice: Notice): void {
    const least = MESSAGE_LEVELS.indexOf(this.settings.get('client_min_messages') ?? '');
    const level = MESSAGE_LEVELS.indexOf(
      notice.severity === 'DEBUG' ? 'debug1' : notice.severity.toLowerCase(),
    );
    if (notice.severity === 'INFO' || level >= least) this.events.notice?.(notice);
  }

  warn(code: string, message: string): void {
    this.notice({ severity: 'WARNING', code, message });
  }

  cancel(): void {
    this.runner.interrupt(canceled());
  }

  becomeActive({ sql }: ParsedStatement, signal: AbortSignal | undefined): void {
    this.#checkOpen();
    this.#stopIdleTimer();
    this.sql = sql;
    this.isActive = true;
    this.statementTime = this.engine.clock();
    if (signal?.aborted) throw canceled();
  }

  becomeIdle(): void {
    this.isActive = false;
    if (this.isRemote) this.idleTime = this.engine.clock();
    const timeout = this.settings.idleTransactionTimeout;
    if (timeout === 0 || this.transactions.status === 'idle' || this.#endReason !== null) return;
    this.#idleTimer ??= setTimeout(() => {
      const message = 'terminating connection due to idle-in-transaction timeout';
      void this.close(new SqlError(SqlState.idleInTransactionSessionTimeout, message));
    }, timeout);
  }

  /** Stops what is running and rolls back. A `reason` is for a session that is ended from outside. */
  close(reason?: SqlError): Promise<void> {
    if (this.#endReason === null) {
      this.#endReason = reason ?? new SqlError(SqlState.connectionDoesNotExist, 'the connection is closed');
      this.#closing = this.#shutDown(this.#endReason);
      if (reason) this.events.terminated?.(reason);
    }
    return this.#closing ?? Promise.resolve();
  }

  async #shutDown(reason: SqlError): Promise<void> {
    this.#stopIdleTimer();
    this.runner.terminate(reason);
    // A statement that is closing its own session has not reached its first pause yet.
    if (this.isActive) await Promise.resolve();
    await this.runner.running?.catch(() => {});
    try {
      this.transactions.rollBack();
      this.transactions.implicit = null;
      this.settings = Settings.DEFAULT;
      this.engine.store.locks.unlockAllOfSession(this.locker);
      if (this.temporarySchema !== null) await this.runner.run(this.#dropTemporaryObjects());
    } catch {
      // Temporary objects that cannot be dropped now are in no file, and go with the database.
      this.transactions.rollBack();
    } finally {
      this.cursors.clear();
      this.engine.sessions.delete(this);
    }
  }

  *#dropTemporaryObjects(): Task {
    this.transactions.startStatement();
    yield* dropTemporaryObjects(schemaHostOf(this));
    yield* this.transactions.endStatement();
  }

  *#finish(rest: Task | null, { sql }: ParsedStatement): Task {
    try {
      if (rest !== null) yield* rest;
      yield* this.transactions.endStatement();
    } catch (error) {
      throw this.fail(error, sql);
    } finally {
      this.becomeIdle();
    }
  }

  *#endImplicit(): Task {
    try {
      yield* this.transactions.endStatement();
    } catch (error) {
      throw this.fail(error);
    }
  }

  #checkOpen(): void {
    if (this.#endReason !== null) throw new SqlError(this.#endReason.code, this.#endReason.message);
  }

  #stopIdleTimer(): void {
    if (this.#idleTimer === null) return;
    clearTimeout(this.#idleTimer);
    this.#idleTimer = null;
  }
}
