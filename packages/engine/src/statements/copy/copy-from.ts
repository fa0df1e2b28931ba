import { assert, SqlError, SqlState, toSqlError } from '@minisql/errors';
import type { Copy } from '@minisql/parser';
import { type Column, planCopy } from '@minisql/planner/internal';
import type { Task } from '@minisql/types';
import { readFileChunks } from '#platform';
import type { Session } from '../../session/session.js';
import type { Outcome } from '../outcome.js';
import { NO_PARAMETERS } from '../parameters.js';
import { CachedPlan } from '../plans.js';
import { lockedPlan, runPlan } from '../run-plan.js';
import { BinaryInput } from './binary-input.js';
import { type CopyFormat, checkFileAccess, formatOf } from './format.js';
import { TextInput } from './text-input.js';

function sourceOf(
  { path }: Copy,
  { copy }: Outcome,
  columnCount: number,
  { isBinary }: CopyFormat,
): AsyncIterable<Uint8Array | string> {
  if (path !== null) return readFileChunks(path);
  if (copy?.receive) return copy.receive(columnCount, isBinary);
  throw new SqlError(SqlState.featureNotSupported, 'COPY FROM STDIN has no data here', {
    hint: 'Run it with copyFrom().',
  });
}

export function* copyFrom(session: Session, statement: Copy, outcome: Outcome): Task {
  const { relation: name } = statement;
  assert(name.kind === 'name', 'COPY FROM to name a table');
  if (statement.path !== null) checkFileAccess(session);

  let columns: readonly Column[] = [];
  const makePlan = (): CachedPlan =>
    new CachedPlan(session, NO_PARAMETERS, (environment) => {
      const planned = planCopy(
        { kind: 'table', span: name.span, name, only: false, alias: null },
        statement.columns,
        statement.where,
        environment,
      );
      columns = planned.inputColumns;
      return planned;
    });
  const plan = yield* lockedPlan(session, makePlan);
  const format = formatOf(
    statement,
    columns.map((column) => column.name),
  );
  const chunks = sourceOf(statement, outcome, columns.length, format)[Symbol.asyncIterator]();
  const target = { name: name.name, columns, format, context: session.context };
  const input = format.isBinary ? new BinaryInput(target, chunks) : new TextInput(target, chunks);
  try {
    yield* runPlan(session, plan, NO_PARAMETERS, outcome, { input });
  } catch (thrown) {
    // The source may be in the middle of a read that never ends, so it is told but not waited for.
    Promise.resolve(chunks.return?.()).catch(() => {});
    const error = toSqlError(thrown);
    if (input.place !== undefined) error.where ??= input.place;
    throw error;
  }
  outcome.finishCounted('COPY', outcome.rowCount ?? 0);
}
