import { SqlError, SqlState } from '@minisql/errors';
import { type Copy, parseQuery, type Query, quoteIdentifier, type WriteStatement } from '@minisql/parser';
import { awaited, type Task } from '@minisql/types';
import { createFile } from '#platform';
import type { Session } from '../../session/session.js';
import { SuspendedTask } from '../../session/suspended-task.js';
import { ROWS_PER_BATCH, takeBatch } from '../batches.js';
import { requireRelation } from '../named-tables.js';
import { Outcome } from '../outcome.js';
import { NO_PARAMETERS } from '../parameters.js';
import { type CachedPlan, planOf } from '../plans.js';
import { lockedPlan, runPlan } from '../run-plan.js';
import { ParsedStatement } from '../statement-cache.js';
import { type CopyFormat, checkFileAccess, formatOf } from './format.js';
import { bytesOf, outputOf, type Piece } from './output.js';

function queryOf(session: Session, { relation: name, columns }: Copy): Query | WriteStatement {
  if (name.kind !== 'name') return name;
  const relation = requireRelation(session, name);
  if (relation !== null && (relation.kind !== 'table' || relation.materialized)) {
    throw new SqlError(SqlState.wrongObjectType, `cannot copy from "${name.name}", which is not a table`, {
      hint: 'Try the COPY (SELECT ...) TO variant.',
    });
  }
  const stored = relation?.columns.filter(({ generated }) => !generated).map((column) => column.name);
  for (const [position, column] of columns.entries()) {
    if (columns.indexOf(column) < position)
      throw new SqlError(SqlState.duplicateColumn, `column "${column}" specified more than once`);
    if (!relation?.columns.some((each) => each.name === column && each.generated)) continue;
    throw new SqlError(SqlState.invalidColumnReference, `column "${column}" is a generated column`);
  }
  const quoted = (names: readonly string[]): string[] => names.map((each) => quoteIdentifier(each));
  const copied = columns.length > 0 ? columns : stored;
  const list = copied ? quoted(copied).join(', ') : '*';
  const source = quoted(name.schema === null ? [name.name] : [name.schema, name.name]).join('.');
  return parseQuery(`SELECT ${list} FROM ${source}`);
}

/** Gives the number of rows. `emit` says what to wait for before more lines are made. */
function* writeLines(
  session: Session,
  plan: CachedPlan,
  format: CopyFormat,
  emit: (lines: readonly Piece[]) => Promise<void> | undefined,
): Task<number> {
  const output = outputOf(plan.columns ?? [], format, session.context);
  yield emit(output.opening);
  const result = new Outcome();
  const task = new SuspendedTask(runPlan(session, plan, NO_PARAMETERS, result), session.routines);
  try {
    while (!task.isDone) {
      yield* task.advance(() => result.rows.length > 0);
      const rows = result.takeRows().reverse();
      while (rows.length > 0) yield emit(takeBatch(rows, ROWS_PER_BATCH).map(output.pieceOf));
    }
  } finally {
    task.abandon();
  }
  yield emit(output.closing());
  return result.producedCount;
}

function* writeToFile(session: Session, plan: CachedPlan, format: CopyFormat, path: string): Task<number> {
  const file = yield* awaited(createFile(path));
  let rowCount: number;
  try {
    rowCount = yield* writeLines(session, plan, format, (lines) => file.append(bytesOf(lines)));
  } catch (error) {
    file.close().catch(() => {});
    throw error;
  }
  yield file.close();
  return rowCount;
}

function writeToClient(
  session: Session,
  plan: CachedPlan,
  format: CopyFormat,
  outcome: Outcome,
): Task<number> {
  if (!outcome.copy?.startSending) {
    throw new SqlError(SqlState.featureNotSupported, 'COPY TO STDOUT has no reader here', {
      hint: 'Run it with copyTo().',
    });
  }
  outcome.copy.startSending(plan.columns?.length ?? 0, format.isBinary);
  outcome.canSuspend = plan.onlyReads;
  return writeLines(session, plan, format, (lines) => {
    for (const line of lines) outcome.rows.push([line]);
    return undefined;
  });
}

export function* copyTo(session: Session, statement: Copy, outcome: Outcome): Task {
  const { path } = statement;
  if (path !== null) checkFileAccess(session);
  const plan = yield* lockedPlan(session, () =>
    planOf(session, new ParsedStatement('', queryOf(session, statement)), NO_PARAMETERS),
  );
  if (plan.columns === null)
    throw new SqlError(SqlState.featureNotSupported, 'COPY query must have a RETURNING clause');
  const format = formatOf(
    statement,
    plan.columns.map(({ name }) => name),
  );
  const rowCount = yield* path === null
    ? writeToClient(session, plan, format, outcome)
    : writeToFile(session, plan, format, path);
  outcome.finishCounted('COPY', rowCount);
}
