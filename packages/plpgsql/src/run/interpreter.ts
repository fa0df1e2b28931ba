/** Walks a body. Every step is a task, so a body can wait for a lock, and a loop can be cancelled. */
import { SqlError, SqlState } from '@minisql/errors';
import { BOOLEAN, type Task, UNKNOWN } from '@minisql/types';
import { conditionCovers } from '../syntax/conditions.js';
import type { Statement, StatementKind, Variable } from '../syntax/tree.js';
import { assignAtOnce, assignTo } from './assignments.js';
import { closeCursor, openCursor, runFetch } from './cursors.js';
import { plain } from './declared-types.js';
import type { Frame, Jump } from './frame.js';
import { beyond, runForCursor, runForeach, runForRange, runForRows, runWhile } from './loops.js';
import { runCall, runExecute, runPerform, runSql } from './queries.js';
import { reraise, runAssert, runDiagnostics, runRaise, traced } from './reports.js';
import { resultOf, returnNext, returnQuery } from './results.js';

const CONDITION = plain(BOOLEAN);

function* initialize(frame: Frame, variable: Variable): Task {
  const { slot, name, initial, cursor } = variable;
  frame.values[slot] = cursor ? name : null;
  frame.types[slot] = frame.instance.declared[slot].type;
  if (initial) {
    const { value, type } = yield* frame.evaluate(initial);
    yield* frame.assign(variable, value, type);
  } else if (frame.types[slot].base) {
    // A domain may refuse null.
    yield* frame.assign(variable, null, UNKNOWN);
  }
}

/** What the body wrote is undone before a handler runs. Variables keep their values. */
function* runGuarded(
  frame: Frame,
  body: readonly Statement[],
  { state, message, handlers }: NonNullable<Statement<'block'>['exceptions']>,
): Task<Jump | null> {
  let error: SqlError;
  try {
    return yield* frame.host.atomically(execute(frame, body));
  } catch (thrown) {
    error = traced(frame, thrown);
  }
  const handler = handlers.find(({ conditions }) =>
    conditions.some((each) => conditionCovers(each, error.code)),
  );
  if (!handler || !frame.host.canRecover()) throw error;
  frame.values[state.slot] = error.code;
  frame.values[message.slot] = error.message;
  const outer = frame.caught;
  frame.caught = error;
  try {
    return yield* execute(frame, handler.body);
  } finally {
    frame.caught = outer;
  }
}

export function* runBlock(
  frame: Frame,
  { variables, body, exceptions, landmark }: Statement<'block'>,
): Task<Jump | null> {
  for (const variable of variables) yield* initialize(frame, variable);
  return beyond(yield* exceptions ? runGuarded(frame, body, exceptions) : execute(frame, body), landmark);
}

function* runCase(frame: Frame, { subject, branches, otherwise }: Statement<'case'>): Task<Jump | null> {
  if (subject) {
    const { value, type } = yield* frame.evaluate(subject.value);
    frame.values[subject.variable.slot] = value;
    frame.types[subject.variable.slot] = type;
  }
  for (const { condition, body } of branches)
    if (yield* frame.test(condition)) return yield* execute(frame, body);
  if (otherwise) return yield* execute(frame, otherwise);
  throw new SqlError(SqlState.caseNotFound, 'case not found', {
    hint: 'CASE statement is missing ELSE part.',
  });
}

/** Starts any of the statements that `execute` does not run by itself. */
function start(
  frame: Frame,
  statement: Statement<Exclude<StatementKind, 'assign' | 'if' | 'return' | 'exit'>>,
): Task<Jump | null> | Task | null {
  switch (statement.kind) {
    case 'block':
      return runBlock(frame, statement);
    case 'case':
      return runCase(frame, statement);
    case 'while':
      return runWhile(frame, statement);
    case 'forRange':
      return runForRange(frame, statement);
    case 'forRows':
      return runForRows(frame, statement);
    case 'forCursor':
      return runForCursor(frame, statement);
    case 'foreach':
      return runForeach(frame, statement);
    case 'returnNext':
      return returnNext(frame, statement);
    case 'returnQuery':
      return returnQuery(frame, statement);
    case 'sql':
      return runSql(frame, statement);
    case 'perform':
      return runPerform(frame, statement);
    case 'execute':
      return runExecute(frame, statement);
    case 'call':
      return runCall(frame, statement);
    case 'raise':
      return runRaise(frame, statement);
    case 'reraise':
      return reraise(frame);
    case 'assert':
      return runAssert(frame, statement);
    case 'diagnostics':
      return runDiagnostics(frame, statement);
    case 'open':
      return openCursor(frame, statement);
    case 'fetch':
      return runFetch(frame, statement);
    case 'close':
      closeCursor(frame, statement);
      return null;
    case 'endTransaction':
      return frame.host.endTransaction(statement.commits, statement.chain);
  }
}

/** Starting a task costs more than most expressions do, so the commonest statements start one only if they must. */
export function* execute(frame: Frame, statements: readonly Statement[]): Task<Jump | null> {
  const { host } = frame;
  // Every round of every loop comes through here, even with an empty body.
  if (host.isDue()) yield;
  for (let index = 0; index < statements.length; index++) {
    const statement = statements[index];
    frame.statement = statement;
    if (statement.kind === 'assign') {
      const { value, type } =
        host.evaluateAtOnce(statement.value, frame) ?? (yield* host.evaluate(statement.value, frame));
      if (!assignAtOnce(frame, statement.target, value, type))
        yield* assignTo(frame, statement.target, value, type);
    } else if (statement.kind === 'if') {
      let body = statement.otherwise;
      for (let branch = 0; branch < statement.branches.length && body === statement.otherwise; branch++) {
        const { condition } = statement.branches[branch];
        const given = host.evaluateAtOnce(condition, frame) ?? (yield* host.evaluate(condition, frame));
        if (given.type === BOOLEAN ? given.value : yield* frame.convert(given.value, given.type, CONDITION)) {
          body = statement.branches[branch].body;
        }
      }
      const jump = body.length === 0 ? null : yield* execute(frame, body);
      if (jump !== null) return jump;
    } else if (statement.kind === 'return') {
      if (statement.value === null) return 'return';
      const given =
        host.evaluateAtOnce(statement.value, frame) ?? (yield* host.evaluate(statement.value, frame));
      frame.results.push(given.type === frame.resultType ? given.value : yield* resultOf(frame, given));
      return 'return';
    } else if (statement.kind === 'exit') {
      if (statement.condition === null || (yield* frame.test(statement.condition))) return statement;
    } else {
      const task = start(frame, statement);
      const jump = task && (yield* task);
      if (jump) return jump;
    }
  }
  return null;
}
