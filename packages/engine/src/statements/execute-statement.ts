/** Sends each kind of statement to its code. The caller has begun a transaction, and undoes a failure. */
import { notSupported } from '@minisql/errors';
import type { Statement } from '@minisql/parser';
import { type DdlStatement, ddlTag, isDdl, isPlannable } from '@minisql/planner/internal';
import type { Task } from '@minisql/types';
import { executeClusterStatement } from '../cluster/cluster-statements.js';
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
import { runQueryOrWrite } from './run-plan.js';
import { schemaHostOf } from './schema-host.js';
import type { ParsedStatement } from './statement-cache.js';

function* runDdl(session: Session, ast: DdlStatement, parameters: Parameters, outcome: Outcome): Task {
  session.transactions.active.checkWritable(ddlTag(ast));
  const takesParameters = ast.kind === 'createTableAs' && !ast.materializedView;
  const { tag, rowCount } = yield* executeDdl(
    ast,
    schemaHostOf(session, takesParameters ? parameters : NO_PARAMETERS),
  );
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
    case 'callProcedure':
      throw notSupported('procedural code');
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
  session.transactions.active.refreshCatalog();
  if (isDdl(ast)) return yield* runDdl(session, ast, parameters, outcome);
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
    case 'copy':
      return yield* (ast.direction === 'from' ? copyFrom : copyTo)(session, ast, outcome);
    default:
      outcome.finish(yield* runCommand(session, ast, sql, parameters));
  }
}

export function executeStatement(
  session: Session,
  statement: ParsedStatement,
  parameters: Parameters,
  outcome: Outcome,
): Task {
  const { ast } = statement;
  session.transactions.checkNotFailed(ast);
  if (statement.plans.length > 0 || (ast !== null && isPlannable(ast)))
    return runQueryOrWrite(session, statement, parameters, outcome);
  return runUtility(session, statement, parameters, outcome);
}
