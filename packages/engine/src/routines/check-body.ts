/** What CREATE FUNCTION finds out about a body without running it. */
import { inputsOfRoutine, type Routine } from '@minisql/catalog';
import { SqlError, toSqlError } from '@minisql/errors';
import { isPlannable, planStatement, resultTypeOfRoutine } from '@minisql/planner/internal';
import { declaredTypesOf, withContext } from '@minisql/plpgsql';
import { RECORD, type RecordField, TRIGGER, VOID } from '@minisql/types';
import type { Session } from '../session/session.js';
import { environmentOf } from '../statements/environment.js';
import { isPolymorphic, programOf, statementsOf, typeContextOf } from './bodies.js';
import { PreparedSql } from './prepared-sql.js';
import { resultShapeOf } from './sql-function.js';

/** Moves an error's place from a body to the statement that holds it, if it stands there as it is. */
export function placedWithin(thrown: unknown, body: string, sql: string, name: string): SqlError {
  const error = toSqlError(thrown);
  const { span } = error;
  const offset = sql.indexOf(body);
  if (span === undefined || offset < 0)
    return withContext(error, `compilation of the function for "${name}"`);
  error.span = { start: span.start + offset, end: span.end + offset };
  return error;
}

/** As in PostgreSQL, the SQL within PL/pgSQL is only parsed, since its tables may not exist yet. */
function checkProcedural(session: Session, routine: Routine): void {
  const { catalog } = session;
  const parameters = routine.parameters.map(({ type }) => catalog.type(type));
  const result = routine.returns === TRIGGER.oid ? RECORD : catalog.type(routine.returns);
  const program = programOf(routine);
  try {
    declaredTypesOf(program, typeContextOf(session, parameters, result));
  } catch (error) {
    if (error instanceof SqlError) delete error.span;
    throw error;
  }
}

function checkSql(session: Session, routine: Routine): void {
  const { catalog } = session;
  const statements = statementsOf(routine);
  const types = inputsOfRoutine(routine).map(({ type }) => catalog.type(type));
  if (types.some(isPolymorphic)) return;
  let columns: readonly RecordField[] | undefined;
  for (const sql of statements) {
    columns = undefined;
    if (!isPlannable(sql.statement)) continue;
    const environment = {
      ...environmentOf(session, new PreparedSql(sql, types, { onConflict: 'column' })),
      optimize: false,
    };
    columns = planStatement(sql.statement, environment).outputs?.map(({ column }) => column);
  }
  if (routine.returns !== VOID.oid) resultShapeOf(routine, columns, resultTypeOfRoutine(routine, catalog));
}

/** `sql` is the text of the statement that made the routine. */
export function checkBody(session: Session, routine: Routine, sql: string): void {
  try {
    if (routine.language === 'sql') checkSql(session, routine);
    else checkProcedural(session, routine);
  } catch (error) {
    throw placedWithin(error, routine.body, sql, routine.name);
  }
}
