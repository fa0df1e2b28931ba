/** The statements that run SQL. */
import { SqlError, SqlState } from '@minisql/errors';
import { type SqlType, type Task, TEXT } from '@minisql/types';
import type { DynamicSql, Into, QuerySource, Statement } from '../syntax/tree.js';
import { assignRow, assignTo } from './assignments.js';
import type { Frame } from './frame.js';
import type { SqlResult, TypedValue } from './host.js';

export type Rows = SqlResult & Readonly<{ rowType: SqlType }>;

const hasRows = (result: SqlResult): result is Rows => result.rowType !== null;

export function* evaluateDynamic(
  frame: Frame,
  { text, using }: DynamicSql,
): Task<[text: string, parameters: TypedValue[]]> {
  const sql = yield* frame.evaluateAs(text, TEXT);
  if (sql === null)
    throw new SqlError(SqlState.nullValueNotAllowed, 'query string argument of EXECUTE is null');
  const parameters: TypedValue[] = [];
  for (const expression of using) parameters.push(yield* frame.evaluate(expression));
  return [sql, parameters];
}

function* runDynamic(frame: Frame, source: DynamicSql): Task<SqlResult> {
  return yield* frame.host.runText(...(yield* evaluateDynamic(frame, source)));
}

export function requireRows(result: SqlResult): Rows {
  if (hasRows(result)) return result;
  throw new SqlError(
    SqlState.invalidCursorDefinition,
    'cannot open a statement that returns no rows as a cursor',
  );
}

export function* rowsOf(frame: Frame, source: QuerySource): Task<Rows> {
  return requireRows(
    yield* source.kind === 'static' ? frame.host.run(source.query, frame) : runDynamic(frame, source),
  );
}

function storeInto(frame: Frame, { strict, targets }: Into, result: SqlResult, allowsMany: boolean): Task {
  if (!hasRows(result))
    throw new SqlError(SqlState.syntaxError, 'INTO used with a command that cannot return data');
  const { rows, rowType } = result;
  if (rows.length === 0 && strict) throw new SqlError(SqlState.noDataFound, 'query returned no rows');
  if (rows.length > 1 && (strict || !allowsMany)) {
    throw new SqlError(SqlState.tooManyRows, 'query returned more than one row', {
      hint: 'Make sure the query returns a single row, or use LIMIT 1.',
    });
  }
  return assignRow(frame, targets, rows[0] ?? null, rowType);
}

export function* runSql(frame: Frame, { query, into }: Statement<'sql'>): Task {
  const result = yield* frame.host.run(query, frame);
  frame.rowCount = result.count;
  if (result.kind !== 'utility') frame.setFound(result.count > 0);
  if (into) {
    yield* storeInto(frame, into, result, result.kind !== 'write');
  } else if (result.rowType !== null) {
    const hint =
      result.kind === 'query'
        ? 'If you want to discard the results of a SELECT, use PERFORM instead.'
        : undefined;
    throw new SqlError(SqlState.syntaxError, 'query has no destination for result data', { hint });
  }
}

export function* runPerform(frame: Frame, { query }: Statement<'perform'>): Task {
  frame.rowCount = (yield* frame.host.run(query, frame)).count;
  frame.setFound(frame.rowCount > 0);
}

export function* runExecute(frame: Frame, { source, into }: Statement<'execute'>): Task {
  const result = yield* runDynamic(frame, source);
  frame.rowCount = result.count;
  if (into) yield* storeInto(frame, into, result, true);
}

export function* runCall(frame: Frame, { query, targets }: Statement<'call'>): Task {
  const { rows, rowType, outputArguments = [] } = yield* frame.host.run(query, frame);
  for (const [column, { name, type }] of rowType?.fields?.entries() ?? []) {
    const target = targets[outputArguments[column]];
    if (!target) {
      const message = `procedure parameter "${name}" is an output parameter but corresponding argument is not writable`;
      throw new SqlError(SqlState.syntaxError, message);
    }
    if (target.variable.isConstant) {
      throw new SqlError(
        SqlState.errorInAssignment,
        `variable "${target.variable.name}" is declared CONSTANT`,
      );
    }
    yield* assignTo(frame, target, rows[0][column], type);
  }
}
