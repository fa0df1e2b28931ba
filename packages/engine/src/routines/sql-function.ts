/** Functions and procedures whose bodies are plain SQL. The last statement gives the result. */
import type { Routine } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { findRoute } from '@minisql/planner/internal';
import { type DeclaredType, type SqlResult, withContext } from '@minisql/plpgsql';
import {
  baseType,
  labelledRecord,
  NO_MODIFIER,
  RECORD,
  type RecordField,
  type SqlRecord,
  type SqlType,
  type Task,
  type Value,
  VOID,
} from '@minisql/types';
import type { Session } from '../session/session.js';
import type { SqlBody } from './bodies.js';
import { convertValue } from './conversions.js';
import type { SqlRunner } from './sql-runner.js';

/** Whether the result is the first column or the whole row, and what each column must become. */
type ResultShape = Readonly<{ isRow: boolean; targets: readonly DeclaredType[] }>;

export function resultShapeOf(
  { procedure }: Routine,
  columns: readonly RecordField[] | undefined,
  resultType: SqlType,
): ResultShape {
  const mismatch = (detail: string): SqlError =>
    new SqlError(
      SqlState.invalidFunctionDefinition,
      `return type mismatch in function declared to return ${resultType.displayName}`,
      { detail },
    );
  const converts = (column: RecordField, type: SqlType): boolean =>
    findRoute(column.type, type, 'assignment') !== null;
  if (!columns)
    throw mismatch("Function's final statement must be SELECT or INSERT/UPDATE/DELETE RETURNING.");
  const { fields } = baseType(resultType);
  const isComposite = fields !== undefined || resultType.oid === RECORD.oid;
  const [first] = columns;
  const isWhole =
    columns.length === 1 &&
    !procedure &&
    (!isComposite || first.type.category === 'C' || first.type.oid === RECORD.oid);
  if (isWhole && converts(first, resultType))
    return { isRow: false, targets: [{ type: resultType, modifier: NO_MODIFIER }] };
  if (!isComposite) {
    throw mismatch(
      columns.length === 1
        ? `Actual return type is ${first.type.displayName}.`
        : 'Final statement must return exactly one column.',
    );
  }
  if (!fields) return { isRow: true, targets: columns };
  if (columns.length !== fields.length)
    throw mismatch(`Final statement returns too ${columns.length < fields.length ? 'few' : 'many'} columns.`);
  const index = columns.findIndex((column, position) => !converts(column, fields[position].type));
  if (index < 0) return { isRow: true, targets: fields };
  const returned = columns[index].type.displayName;
  const declared = fields[index].type.displayName;
  throw mismatch(`Final statement returns ${returned} instead of ${declared} at column ${index + 1}.`);
}

function* resultsOf(
  session: Session,
  routine: Routine,
  result: SqlResult | null,
  resultType: SqlType,
): Task<Value[]> {
  const columns = result?.rowType?.fields;
  if (resultType === VOID) return routine.returnsSet ? [] : [columns?.[0]?.type === VOID ? '' : null];
  const { isRow, targets } = resultShapeOf(routine, columns, resultType);
  const rows = result?.rows ?? [];
  const ownType = resultType === RECORD ? (isRow ? result?.rowType : columns?.[0].type) : null;
  const results: Value[] = [];
  for (const given of routine.returnsSet ? rows : rows.slice(0, 1)) {
    const row = [...given];
    for (const [index, { type, modifier }] of columns?.entries() ?? []) {
      const target = targets[index];
      const fits = type === target.type && (target.modifier === NO_MODIFIER || target.modifier === modifier);
      if (!fits) row[index] = yield* convertValue(session, row[index], type, target);
    }
    const value = isRow ? row : row[0];
    results.push(ownType && value !== null ? labelledRecord(value as SqlRecord, ownType) : value);
  }
  return routine.returnsSet || results.length > 0 ? results : [null];
}

export const placeOfSqlFunction = ({ name }: Routine): string => `SQL function "${name}"`;

export function* runSqlFunction(
  session: Session,
  { routine, sql, statements }: SqlBody,
  runner: SqlRunner,
  {
    values,
    types,
    resultType,
  }: Readonly<{ values: readonly Value[]; types: readonly SqlType[]; resultType: SqlType }>,
): Task<readonly Value[]> {
  let number = 0;
  try {
    if (session.routines.stack.isDue()) yield;
    let result: SqlResult | null = null;
    for (const statement of sql) {
      number++;
      const prepared = statements.prepare(statement, types);
      const simple = runner.evaluateAtOnce(prepared, values);
      if (simple === null) result = yield* runner.run(prepared, values);
      else if (simple.type === resultType && number === sql.length) return [simple.value];
      else
        result = {
          kind: 'query',
          rowType: prepared.detailsOf(prepared.planFor(session)).rowType,
          rows: [[simple.value]],
          count: 1,
        };
    }
    return yield* resultsOf(session, routine, result, resultType);
  } catch (error) {
    throw withContext(error, `${placeOfSqlFunction(routine)} statement ${number}`);
  }
}
