import type { Catalog, Table } from '@minisql/catalog';
import type { Statement } from '@minisql/parser';
import type { Environment } from '@minisql/planner/internal';
import type { LockKey, LockMode, Store, Transaction } from '@minisql/storage';
import type { Task } from '@minisql/types';
import { fireTruncateTriggers } from '../routines/truncate-triggers.js';
import type { SchemaHost } from '../schema/index.js';
import type { Session } from '../session/session.js';
import type { SessionTransaction } from '../transactions/session-transaction.js';
import { environmentOf } from './environment.js';
import { Outcome, type ResultColumn } from './outcome.js';
import { NO_PARAMETERS, type Parameters } from './parameters.js';
import { planOf } from './plans.js';
import { findPrepared, resolveExecute } from './prepared.js';
import { lockedPlan, runPlan } from './run-plan.js';
import { ParsedStatement } from './statement-cache.js';

function* runForDdl(session: Session, ast: Statement, given: Parameters, latest: boolean): Task<Outcome> {
  const [statement, parameters] =
    ast.kind === 'execute'
      ? yield* resolveExecute(session, ast, given)
      : [new ParsedStatement('', ast), given];
  const plan = yield* lockedPlan(session, () => planOf(session, statement, parameters));
  const outcome = new Outcome();
  const snapshot = latest ? session.transactions.active.storage.latestSnapshot() : undefined;
  yield* runPlan(session, plan, parameters, outcome, { snapshot });
  return outcome;
}

class SessionSchemaHost implements SchemaHost {
  readonly store: Store;
  readonly transaction: Transaction;
  readonly inTransactionBlock: boolean;
  readonly #owner: SessionTransaction;

  constructor(
    private readonly session: Session,
    private readonly parameters: Parameters,
  ) {
    this.#owner = session.transactions.active;
    this.store = session.engine.store;
    this.transaction = this.#owner.storage;
    this.inTransactionBlock = session.transactions.isInBlock;
  }

  get databaseName(): string {
    return this.session.engine.name;
  }

  get catalog(): Catalog {
    return this.#owner.catalog;
  }

  set catalog(catalog: Catalog) {
    this.#owner.catalog = catalog;
  }

  environment(): Environment {
    return environmentOf(this.session, this.parameters);
  }

  indexEnvironment(): Environment {
    return this.session.engine.indexEnvironment(this.catalog);
  }

  allocateOid(): number {
    return this.session.engine.allocateOid();
  }

  describePrepared(name: string): readonly ResultColumn[] {
    return findPrepared(this.session, name).columns ?? [];
  }

  hasPendingChecks(table: number): boolean {
    return this.#owner.hasDeferredChecks && this.#owner.deferred.isPendingOn(table);
  }

  isInUse(table: number): boolean {
    const { routines, cursors } = this.session;
    return routines.stack.isInUse(table) || [...cursors.values()].some((cursor) => cursor.reads(table));
  }

  fireTruncateTriggers(tables: readonly Table[], timing: 'before' | 'after'): Task {
    return fireTruncateTriggers(this.#owner, tables, timing);
  }

  lock(key: LockKey, mode: LockMode): Task {
    return this.#owner.lockAndRefresh(key, mode);
  }

  run(statement: Statement, latest: boolean): Task<Outcome> {
    return runForDdl(this.session, statement, latest ? NO_PARAMETERS : this.parameters, latest);
  }

  notice(message: string, code: string, detail?: string): void {
    this.session.notice({ severity: 'NOTICE', code, message, ...(detail ? { detail } : {}) });
  }
}

/** `parameters` are for the query of CREATE TABLE AS. */
export function schemaHostOf(session: Session, parameters: Parameters = NO_PARAMETERS): SchemaHost {
  return new SessionSchemaHost(session, parameters);
}
