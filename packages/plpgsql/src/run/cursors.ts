/** A cursor variable holds only a name. The cursor itself is the session's, so a client can fetch from it. */
import { SqlError, SqlState } from '@minisql/errors';
import { INT4, RECORD, REFCURSOR, type Task } from '@minisql/types';
import type { Statement, Variable } from '../syntax/tree.js';
import { assignRow } from './assignments.js';
import type { Frame } from './frame.js';
import { evaluateDynamic } from './queries.js';

function nameIn(frame: Frame, { slot, name }: Variable): string | null {
  if (frame.types[slot].oid === REFCURSOR.oid) return frame.values[slot] as string | null;
  throw new SqlError(SqlState.datatypeMismatch, `variable "${name}" must be of type cursor or refcursor`);
}

function requireName(frame: Frame, cursor: Variable): string {
  const name = nameIn(frame, cursor);
  if (name !== null) return name;
  throw new SqlError(SqlState.nullValueNotAllowed, `cursor variable "${cursor.name}" is null`);
}

export function* openCursor(
  frame: Frame,
  { cursor, source, scroll }: Pick<Statement<'open'>, 'cursor' | 'source' | 'scroll'>,
  drivesLoop = false,
): Task {
  const { host, values } = frame;
  const options = { name: nameIn(frame, cursor), scroll, drivesLoop };
  if (source.kind === 'dynamic') {
    values[cursor.slot] = yield* host.openCursorOverText(options, ...(yield* evaluateDynamic(frame, source)));
  } else if (source.kind === 'static') {
    values[cursor.slot] = yield* host.openCursor(options, source.query, frame);
  } else {
    for (const [index, parameter] of source.cursor.parameters.entries()) {
      const { value, type } = yield* frame.evaluate(source.args[index]);
      yield* frame.assign(parameter, value, type);
    }
    values[cursor.slot] = yield* host.openCursor(options, source.cursor.query, frame);
  }
}

export function* runFetch(
  frame: Frame,
  { cursor, direction, count: written, targets }: Statement<'fetch'>,
): Task {
  const name = requireName(frame, cursor);
  const count = typeof written === 'object' ? yield* frame.evaluateAs(written, INT4) : written;
  if (count === null)
    throw new SqlError(SqlState.nullValueNotAllowed, 'relative or absolute cursor position is null');
  const result = yield* frame.host.fetch({ cursor: name, direction, count, move: targets === null });
  if (targets) yield* assignRow(frame, targets, result.rows[0] ?? null, result.rowType ?? RECORD);
  frame.rowCount = result.count;
  frame.setFound(result.count > 0);
}

export function closeCursor(frame: Frame, { cursor }: Statement<'close'>): void {
  frame.host.closeCursor(requireName(frame, cursor), false);
}
