/** Walks a body. Every step is a task, so a body can wait for a lock, and a loop can be cancelled. */
import { SqlError, SqlState } from '@minisql/errors';
import { type Task, UNKNOWN } from '@minisql/types';
import { conditionCovers } from '../syntax/conditions.js';
import type { Branch, Statement, Variable } from '../syntax/tree.js';
import { assignTo } from './assignments.js';
import { closeCursor, openCursor, runFetch } from './cursors.js';
import type { Frame, Jump } from './frame.js';
import { beyond, runForCursor, runForeach, runForRange, runForRows, runWhile } from './loops.js';
import { runCall, runExecute, runPerform, runSql } from './queries.js';
import { reraise, runAssert, runDiagnostics, runRaise, traced } from './reports.js';
import { outputsOf, resultOf, returnQuery } from './results.js';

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

function* chosen(frame: Frame, branches: readonly Branch[]): Task<readonly Statement[] | null> {
  for (const { condition, body } of branches) if (yield* frame.test(condition)) return body;
  return null;
}

function* runCase(frame: Frame, { subject, branches, otherwise }: Statement<'case'>): Task<Jump | null> {
  if (subject) {
    const { value, type } = yield* frame.evaluate(subject.value);
    frame.values[subject.variable.slot] = value;
    frame.types[subject.variable.slot] = type;
  }
  const body = (yield* chosen(frame, branches)) ?? otherwise;
  if (body) return yield* execute(frame, body);
  throw new SqlError(SqlState.caseNotFound, 'case not found', {
    hint: 'CASE statement is missing ELSE part.',
  });
}

export function* execute(frame: Frame, statements: readonly Statement[]): Task<Jump | null> {
  // Every round of every loop comes through here, even with an empty body.
  if (frame.host.isDue()) yield;
  for (const statement of statements) {
    frame.statement = statement;
    let jump: Jump | null = null;
    switch (statement.kind) {
      case 'assign': {
        const { value, type } = yield* frame.evaluate(statement.value);
        yield* assignTo(frame, statement.target, value, type);
        break;
      }
      case 'if':
        jump = yield* execute(frame, (yield* chosen(frame, statement.branches)) ?? statement.otherwise);
        break;
      case 'return':
        if (statement.value) frame.results.push(yield* resultOf(frame, statement.value));
        return 'return';
      case 'exit':
        if (statement.condition === null || (yield* frame.test(statement.condition))) return statement;
        break;
      case 'block':
        jump = yield* runBlock(frame, statement);
        break;
      case 'case':
        jump = yield* runCase(frame, statement);
        break;
      case 'while':
        jump = yield* runWhile(frame, statement);
        break;
      case 'forRange':
        jump = yield* runForRange(frame, statement);
        break;
      case 'forRows':
        jump = yield* runForRows(frame, statement);
        break;
      case 'forCursor':
        jump = yield* runForCursor(frame, statement);
        break;
      case 'foreach':
        jump = yield* runForeach(frame, statement);
        break;
      case 'returnNext':
        frame.results.push(statement.value ? yield* resultOf(frame, statement.value) : outputsOf(frame));
        break;
      case 'returnQuery':
        yield* returnQuery(frame, statement);
        break;
      case 'sql':
        yield* runSql(frame, statement);
        break;
      case 'perform':
        yield* runPerform(frame, statement);
        break;
      case 'execute':
        yield* runExecute(frame, statement);
        break;
      case 'call':
        yield* runCall(frame, statement);
        break;
      case 'raise':
        yield* runRaise(frame, statement);
        break;
      case 'assert':
        yield* runAssert(frame, statement);
        break;
      case 'diagnostics':
        yield* runDiagnostics(frame, statement);
        break;
      case 'open':
        yield* openCursor(frame, statement);
        break;
      case 'fetch':
        yield* runFetch(frame, statement);
        break;
      case 'close':
        closeCursor(frame, statement);
        break;
      case 'endTransaction':
        yield* frame.host.endTransaction(statement.commits, statement.chain);
        break;
      default:
        statement satisfies Statement<'reraise'>;
        reraise(frame);
    }
    if (jump !== null) return jump;
  }
  return null;
}
