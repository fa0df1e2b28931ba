import type { Catalog } from '@minisql/catalog';
import type { Statement } from '@minisql/parser';
import type { Task } from '@minisql/types';
import { fireTruncateTriggers } from '../routines/truncate-triggers.js';
import type { SchemaHost } from '../schema/index.js';
import type { Session } from '../session/session.js';
import { environmentOf } from './environment.js';
import { Outcome } from './outcome.js';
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

/** `parameters` are for the query of CREATE TABLE AS. */
export function schemaHostOf(session: Session, parameters: Parameters = NO_PARAMETERS): SchemaHost {
  const { engine, transactions } = session;
  const transaction = transactions.active;
  return {
    get catalog(): Catalog {
      return transaction.catalog;
    },
    set catalog(catalog: Catalog) {
      transaction.catalog = catalog;
    },
    store: engine.store,
    transaction: transaction.storage,
    inTransactionBlock: transactions.isInBlock,
    environment: () => environmentOf(session, parameters),
    indexEnvironment: () => engine.indexEnvironment(transaction.catalog),
    allocateOid: () => engine.allocateOid(),
    describePrepared: (name) => findPrepared(session, name).columns ?? [],
    hasPendingChecks: (table) => transaction.hasDeferredChecks && transaction.deferred.isPendingOn(table),
    isInUse: (table) =>
      session.routines.stack.isInUse(table) ||
      [...session.cursors.values()].some((cursor) => cursor.reads(table)),
    fireTruncateTriggers: (tables, timing) => fireTruncateTriggers(transaction, tables, timing),
    lock: (key, mode) => transaction.lockAndRefresh(key, mode),
    run: (statement, latest) => runForDdl(session, statement, latest ? NO_PARAMETERS : parameters, latest),
    notice: (message, code, detail) =>
      session.notice({ severity: 'NOTICE', code, message, ...(detail ? { detail } : {}) }),
  };
}
