/** Sends each kind of statement to its code. The caller has begun a transaction, and undoes a failure. */
import type { Catalog } from '@minisql/catalog';
import { notSupported } from '@minisql/errors';
import type { Statement } from '@minisql/parser';
import { type DdlStatement, ddlTag, isDdl, isPlannable } from '@minisql/planner/internal';
import type { Task } from '@minisql/types';
import { executeClusterStatement } from '../cluster/cluster-statements.js';
import { checkMemoryForRows } from '../memory-guard.js';
import { executeDdl } from '../schema/index.js';
import type { Session } from '../session/session.js';
import { runSet, showColumns, showRows } from '../settings/setting-statements.js';
import { runTransactionStatement } from '../transactions/transaction-statements.js';
import { copyFrom } from './copy/copy-from.js';
import { copyTo } from './copy/copy-to.js';
import { closeCursor, declareCursor, fetchFromCursor } from './cursor.js';
import { discard } from './discard.js';
import { runExplain } from './explain.js';
import { lockTables, maintain, setConstraints } from './named-tables.js';
import type { Outcome } from './outcome.js';
import { NO_PARAMETERS, type Parameters } from './parameters.js';
import { deallocate, prepare, resolveExecute } from './prepared.js';
import { beginQueryOrWrite } from './run-plan.js';
import { schemaHostOf } from './schema-host.js';
import type { ParsedStatement } from './statement-cache.js';

/** The kinds of statement that leave something behind, and so could fill memory bit by bit. */
const KEEPS_MEMORY = /^(create|declareCursor|prepare|savepoint|notify)/;

function checkRoutines(session: Session, before: Catalog, ast: DdlStatement, sql: string): void {
  if (ast.kind !== 'createFunction' && ast.kind !== 'alterFunction') return;
  const isChecking = session.settings.get('check_function_bodies') === 'on';
  const checksBody = ast.kind === 'createFunction' && (isChecking || ast.body?.kind !== 'textBody');
  const name = ast.kind === 'createFunction' ? ast.name.name : ast.object.name.name;
  for (const { after } of session.catalog.changesSince(before)) {
    if (after?.kind === 'routine' && after.name === name) session.routines.check(after, sql, checksBody);
  }
}

function* runDdl(
  session: Session,
  ast: DdlStatement,
  sql: string,
  parameters: Parameters,
  outcome: Outcome,
): Task {
  session.transactions.active.checkWritable(ddlTag(ast));
  const { catalog } = session;
  const takesParameters = ast.kind === 'createTableAs' && !ast.materializedView;
  const { tag, rowCount } = yield* executeDdl(
    ast,
    schemaHostOf(session, takesParameters ? parameters : NO_PARAMETERS),
  );
  checkRoutines(session, catalog, ast, sql);
  outcome.finish(tag, rowCount);
}

/** Runs a statement that gives neither rows nor a count, and gives its tag. */
function* runCommand(session: Session, ast: Statement, sql: string, parameters: Parameters): Task<string> {
  switch (ast.kind) {
    case 'begin':
    case 'commit':
    case 'rollback':
    case 'savepoint':
    case 'release':
    case 'rollbackTo':
    case 'setTransaction':
      return yield* runTransactionStatement(session, ast);
    case 'set':
    case 'reset':
      return runSet(session, ast);
    case 'setConstraints':
      yield* setConstraints(session, ast);
      return 'SET CONSTRAINTS';
    case 'discard':
      yield* discard(session, ast);
      return `DISCARD ${ast.target.toUpperCase()}`;
    case 'declareCursor':
      yield* declareCursor(session, ast, sql, parameters);
      return 'DECLARE CURSOR';
    case 'closeCursor':
      return closeCursor(session, ast);
    case 'prepare':
      prepare(session, ast, sql);
      return 'PREPARE';
    case 'deallocate':
      return deallocate(session, ast);
    case 'lock':
      yield* lockTables(session, ast);
      return 'LOCK TABLE';
    case 'listen':
    case 'unlisten':
      session.mailbox.atCommit(ast);
      return ast.kind.toUpperCase();
    case 'notify':
      session.mailbox.notify(ast.channel, ast.payload ?? '');
      return 'NOTIFY';
    case 'vacuum':
    case 'analyze':
    case 'reindex':
    case 'checkpoint':
      yield* maintain(session, ast);
      return ast.kind.toUpperCase();
    case 'do':
      yield* session.routines.runBlock(ast, sql);
      return 'DO';
    case 'unsupported':
      throw notSupported(ast.feature, ast.span);
    default:
      return yield* executeClusterStatement(session, ast);
  }
}

function* runUtility(
  session: Session,
  { ast, sql }: ParsedStatement,
  parameters: Parameters,
  outcome: Outcome,
): Task {
  if (ast === null) return;
  if (KEEPS_MEMORY.test(ast.kind)) checkMemoryForRows();
  session.transactions.active.refreshCatalog();
  if (isDdl(ast)) return yield* runDdl(session, ast, sql, parameters, outcome);
  switch (ast.kind) {
    case 'show':
      outcome.giveRows(showColumns(ast), showRows(session, ast));
      return outcome.finish('SHOW');
    case 'explain':
      return yield* runExplain(session, ast, sql, parameters, outcome);
    case 'execute':
      return yield* executeStatement(session, ...(yield* resolveExecute(session, ast, parameters)), outcome);
    case 'fetch':
      return yield* fetchFromCursor(session, ast, outcome);
    case 'callProcedure':
      return yield* session.routines.callProcedure(ast, parameters, outcome);
    case 'copy':
      return yield* (ast.direction === 'from' ? copyFrom : copyTo)(session, ast, outcome);
    default:
      outcome.finish(yield* runCommand(session, ast, sql, parameters));
  }
}

/** Runs a query or a write as far as its first pause. Gives what is left of the statement, which must be run at once. */
export function beginStatement(
  session: Session,
  statement: ParsedStatement,
  parameters: Parameters,
  outcome: Outcome,
): Task | null {
  const { ast } = statement;
  session.transactions.checkNotFailed(ast);
  if (statement.plans.length > 0 || (ast !== null && isPlannable(ast)))
    return beginQueryOrWrite(session, statement, parameters, outcome);
  return runUtility(session, statement, parameters, outcome);
}

export function* executeStatement(
  session: Session,
  statement: ParsedStatement,
  parameters: Parameters,
  outcome: Outcome,
): Task {
  const rest = beginStatement(session, statement, parameters, outcome);
  if (rest !== null) yield* rest;
}
