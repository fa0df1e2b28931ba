/** RAISE, ASSERT and GET DIAGNOSTICS, and the context that an error gathers. */
import { SqlError, SqlState, toSqlError } from '@minisql/errors';
import { INT8, type Task, TEXT } from '@minisql/types';
import { codeOfCondition, isSqlState } from '../syntax/conditions.js';
import type { RaiseOption, Statement, StatementKind } from '../syntax/tree.js';
import { assignTo } from './assignments.js';
import type { Frame } from './frame.js';

const STATEMENT_NAMES: Readonly<Record<StatementKind, string>> = {
  block: 'statement block',
  assign: 'assignment',
  if: 'IF',
  case: 'CASE',
  while: 'WHILE',
  forRange: 'FOR with integer loop variable',
  forRows: 'FOR over SELECT rows',
  forCursor: 'FOR over cursor',
  foreach: 'FOREACH over array',
  exit: 'EXIT',
  return: 'RETURN',
  returnNext: 'RETURN NEXT',
  returnQuery: 'RETURN QUERY',
  raise: 'RAISE',
  reraise: 'RAISE',
  assert: 'ASSERT',
  diagnostics: 'GET DIAGNOSTICS',
  sql: 'SQL statement',
  perform: 'PERFORM',
  call: 'CALL',
  execute: 'EXECUTE',
  open: 'OPEN',
  fetch: 'FETCH',
  close: 'CLOSE',
  endTransaction: 'COMMIT',
};

const DEFAULT_CODES: Readonly<Record<string, string>> = {
  exception: SqlState.raiseException,
  warning: SqlState.warning,
};

const ERROR_FIELDS = {
  returned_sqlstate: 'code',
  message_text: 'message',
  pg_exception_detail: 'detail',
  pg_exception_hint: 'hint',
  pg_exception_context: 'where',
  column_name: 'column',
  constraint_name: 'constraint',
  pg_datatype_name: 'dataType',
  table_name: 'table',
  schema_name: 'schema',
} as const;

export function placeOf({ instance, statement }: Frame): string {
  const routine = `PL/pgSQL function ${instance.title}`;
  if (statement === null) return routine;
  const name =
    statement.kind === 'endTransaction' && !statement.commits ? 'ROLLBACK' : STATEMENT_NAMES[statement.kind];
  return `${routine} line ${statement.line} at ${name}`;
}

/** Adds a line to an error's context. Its place was in text that the client did not send, so that goes. */
export function withContext(thrown: unknown, line: string): SqlError {
  const error = toSqlError(thrown);
  for (const field of ['span', 'position', 'line', 'lineColumn'] as const) delete error[field];
  error.where = error.where === undefined ? line : `${error.where}\n${line}`;
  return error;
}

/** Names this call in an error's context, once. */
export function traced(frame: Frame, thrown: unknown): SqlError {
  if (frame.traced === null || frame.traced !== thrown) frame.traced = withContext(thrown, placeOf(frame));
  return frame.traced;
}

function* optionsOf(
  frame: Frame,
  { condition, pieces, args, options }: Statement<'raise'>,
): Task<Map<RaiseOption, string>> {
  const given = new Map<RaiseOption, string>();
  if (condition) given.set('errcode', condition.name);
  if (pieces) {
    let message = pieces[0];
    for (const [index, arg] of args.entries())
      message += ((yield* frame.print(arg)) ?? '<NULL>') + pieces[index + 1];
    given.set('message', message);
  }
  for (const { name, value } of options) {
    const text = yield* frame.print(value);
    if (text === null)
      throw new SqlError(SqlState.nullValueNotAllowed, 'RAISE statement option cannot be null');
    if (given.has(name))
      throw new SqlError(SqlState.syntaxError, `RAISE option already specified: ${name.toUpperCase()}`);
    given.set(name, text);
  }
  return given;
}

export function* runRaise(frame: Frame, statement: Statement<'raise'>): Task {
  const { severity } = statement;
  const { errcode, message, datatype, ...fields } = Object.fromEntries(
    yield* optionsOf(frame, statement),
  ) as Partial<Record<RaiseOption, string>>;
  const condition = errcode ?? DEFAULT_CODES[severity] ?? SqlState.successfulCompletion;
  const code = isSqlState(condition) ? condition : codeOfCondition(condition);
  const report = new SqlError(code, message ?? condition, { ...fields, dataType: datatype });
  if (severity === 'exception') throw report;
  frame.host.notice(severity, report);
}

export function reraise(frame: Frame): never {
  if (frame.caught === null) {
    const message = 'RAISE without parameters cannot be used outside an exception handler';
    throw new SqlError(SqlState.stackedDiagnosticsAccessedWithoutActiveHandler, message);
  }
  frame.traced = frame.caught;
  throw frame.caught;
}

export function* runAssert(frame: Frame, { condition, message }: Statement<'assert'>): Task {
  const isOff = /^(off|false|no|0)$/i.test(frame.host.context.setting('plpgsql.check_asserts'));
  if (isOff || (yield* frame.test(condition))) return;
  throw new SqlError(
    SqlState.assertFailure,
    (message && (yield* frame.print(message))) ?? 'assertion failed',
  );
}

export function* runDiagnostics(frame: Frame, { stacked, items }: Statement<'diagnostics'>): Task {
  const { caught } = frame;
  if (stacked && caught === null) {
    const message = 'GET STACKED DIAGNOSTICS cannot be used outside an exception handler';
    throw new SqlError(SqlState.stackedDiagnosticsAccessedWithoutActiveHandler, message);
  }
  for (const { target, item } of items) {
    if (item === 'row_count') yield* assignTo(frame, target, frame.rowCount, INT8);
    else if (item === 'pg_context') yield* assignTo(frame, target, frame.host.callStack().join('\n'), TEXT);
    else
      yield* assignTo(frame, target, caught?.[ERROR_FIELDS[item as keyof typeof ERROR_FIELDS]] ?? '', TEXT);
  }
}
