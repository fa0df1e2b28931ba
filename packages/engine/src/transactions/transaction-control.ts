import { assert, SqlError, SqlState } from '@minisql/errors';
import type { Statement } from '@minisql/parser';
import type { TransactionStatus } from '@minisql/protocol';
import type { Task } from '@minisql/types';
import { beforeCommit } from '../schema/index.js';
import type { Session } from '../session/session.js';
import { schemaHostOf } from '../statements/schema-host.js';
import { SessionTransaction } from './session-transaction.js';

const NOTHING_TO_DO: readonly never[] = [];

/** When a session's transactions begin and end. Every statement runs inside one. */
export class TransactionControl {
  current: SessionTransaction | null = null;
  /** While this is set, a transaction outlasts its statement without BEGIN. */
  implicit: 'block' | 'pipeline' | null = null;

  constructor(private readonly session: Session) {}

  get status(): TransactionStatus {
    if (!this.current?.isExplicit) return 'idle';
    return this.current.hasFailed ? 'failed' : 'open';
  }

  /** The transaction of the statement that is running. */
  get active(): SessionTransaction {
    assert(this.current !== null, 'a running statement to have a transaction');
    return this.current;
  }

  get isInBlock(): boolean {
    return this.current?.isExplicit === true || this.implicit === 'block' || this.session.routines.depth > 0;
  }

  requireBlock(action: string): void {
    if (!this.isInBlock)
      throw new SqlError(SqlState.noActiveSqlTransaction, `${action} can only be used in transaction blocks`);
  }

  warnOutsideBlock(action: string): void {
    if (!this.isInBlock)
      this.session.warn(SqlState.noActiveSqlTransaction, `${action} can only be used in transaction blocks`);
  }

  forbidBlock(action: string): void {
    if (this.isInBlock)
      throw new SqlError(SqlState.activeSqlTransaction, `${action} cannot run inside a transaction block`);
  }

  checkNotFailed(statement: Statement | null): void {
    if (!this.current?.hasFailed || statement === null) return;
    if (statement.kind === 'commit' || statement.kind === 'rollback' || statement.kind === 'rollbackTo')
      return;
    const message = 'current transaction is aborted, commands ignored until end of transaction block';
    throw new SqlError(SqlState.inFailedSqlTransaction, message);
  }

  startStatement(): SessionTransaction {
    this.current ??= new SessionTransaction(this.session);
    return this.current;
  }

  /** Commits a transaction that was only the statement's. For `yield*`. */
  endStatement(): Task | readonly never[] {
    return this.#endsWithStatement ? this.commit() : NOTHING_TO_DO;
  }

  /** Does what `endStatement` does if that surely needs no pause, and says whether it did. */
  endStatementAtOnce(): boolean {
    if (!this.#endsWithStatement) return true;
    const { session, active: transaction } = this;
    if (transaction.hasDeferredChecks || session.cursors.size > 0 || session.temporarySchema !== null)
      return false;
    if (transaction.storage.mayLog || transaction.userChanges.length > 0) return false;
    void transaction.commit();
    this.#afterCommit(transaction);
    return true;
  }

  get #endsWithStatement(): boolean {
    return this.current !== null && !this.current.isExplicit && this.implicit === null;
  }

  /** If it throws, the transaction has been rolled back. */
  *commit(): Task {
    const { session, active: transaction } = this;
    try {
      if (transaction.hasDeferredChecks || session.cursors.size > 0) yield* this.#finishWork(transaction);
      if (session.temporarySchema !== null) yield* beforeCommit(schemaHostOf(session));
      if (transaction.storage.hasMuchToLog) yield* transaction.storage.prepareCommit();
      const { engine } = session;
      const changesUsers = transaction.userChanges.length > 0;
      const sync = changesUsers
        ? engine.cluster.users.commit(transaction, engine.store)
        : transaction.commit();
      if (sync !== undefined) yield* session.runner.shielded(sync);
    } catch (error) {
      this.rollBack();
      throw error;
    }
    this.#afterCommit(transaction);
  }

  #afterCommit(transaction: SessionTransaction): void {
    const { session } = this;
    this.current = null;
    session.settings = session.settings.lasting;
    if (session.cursors.size > 0) for (const cursor of session.cursors.values()) cursor.isCommitted = true;
    if (transaction.channelActions.length > 0) session.mailbox.commit(transaction.channelActions);
    session.mailbox.deliver();
  }

  rollBack(): void {
    if (this.current === null) return;
    this.current.rollBack();
    this.current = null;
    for (const cursor of this.session.cursors.values()) if (!cursor.isCommitted) cursor.lose();
    this.session.mailbox.deliver();
  }

  /** Undoes a failed statement. As in PostgreSQL, the work since the last savepoint goes at once, and its locks. */
  fail(): void {
    const transaction = this.current;
    if (transaction === null || transaction.hasFailed) return;
    if (!transaction.isExplicit) {
      this.rollBack();
      return;
    }
    transaction.hasFailed = true;
    const savepoint = transaction.savepoints.at(-1);
    if (savepoint) transaction.rollBackTo(savepoint.mark);
    else transaction.rollBack();
  }

  *#finishWork(transaction: SessionTransaction): Task {
    for (const cursor of this.session.cursors.values()) {
      if (!cursor.isHeld) continue;
      yield* cursor.readToEnd();
      transaction.untrack(cursor);
    }
    yield* transaction.deferred.runAll();
  }
}
