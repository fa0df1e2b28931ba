/** RETURN in its three forms. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  actualType,
  baseType,
  labelledRecord,
  RECORD,
  type SqlRecord,
  type SqlType,
  type Task,
  UNKNOWN,
  type Value,
} from '@minisql/types';
import type { Statement } from '../syntax/tree.js';
import { isOpenRecord, plain } from './declared-types.js';
import type { Frame } from './frame.js';
import type { TypedValue } from './host.js';
import { rowsOf } from './queries.js';

type Columns = readonly Readonly<{ type: SqlType }>[];

/** Unlike an assignment, a result is not converted column by column. */
function requireStructure(given: Columns, expected: Columns, message: string): void {
  const refuse = (detail: string): SqlError => new SqlError(SqlState.datatypeMismatch, message, { detail });
  if (given.length !== expected.length) {
    throw refuse(
      `Number of returned columns (${given.length}) does not match expected column count (${expected.length}).`,
    );
  }
  const index = given.findIndex(
    ({ type }, position) => type !== UNKNOWN && type.oid !== expected[position].type.oid,
  );
  if (index < 0) return;
  const [returned, wanted] = [given, expected].map((columns) => columns[index].type.displayName);
  throw refuse(`Returned type ${returned} does not match expected type ${wanted} in column ${index + 1}.`);
}

export function* resultOf(frame: Frame, { value, type }: TypedValue): Task<Value> {
  const { resultType } = frame;
  if (type === resultType) return value;
  const expected = baseType(resultType).fields;
  if (value !== null && (expected || isOpenRecord(resultType))) {
    const given = actualType(baseType(type), value).fields;
    if (!given && type.oid !== RECORD.oid) {
      throw new SqlError(
        SqlState.datatypeMismatch,
        'cannot return non-composite value from function returning composite type',
      );
    }
    const message =
      frame.instance.program.signature.kind === 'trigger'
        ? 'returned row structure does not match the structure of the triggering table'
        : 'returned record type does not match expected record type';
    if (given && expected) requireStructure(given, expected, message);
  }
  if (!isOpenRecord(resultType)) return yield* frame.convert(value, type, plain(resultType));
  return value === null ? null : labelledRecord(value as SqlRecord, actualType(type, value));
}

/** The output parameters as a result. A procedure's is a row even if there is only one. */
export function outputsOf({ instance, values }: Frame): Value {
  const { outputs, signature } = instance.program;
  if (outputs.length === 1 && signature.kind !== 'procedure') return values[outputs[0].slot];
  return outputs.map(({ slot }) => values[slot]);
}

export function* returnNext(frame: Frame, { value }: Statement<'returnNext'>): Task {
  frame.results.push(value ? yield* resultOf(frame, yield* frame.evaluate(value)) : outputsOf(frame));
}

export function* returnQuery(frame: Frame, { source }: Statement<'returnQuery'>): Task {
  const { rows, rowType } = yield* rowsOf(frame, source);
  const { resultType, results } = frame;
  const given = rowType.fields ?? [];
  const fields = isOpenRecord(resultType) ? given : baseType(resultType).fields;
  requireStructure(
    given,
    fields ?? [{ type: resultType }],
    'structure of query does not match function result type',
  );
  for (const row of rows)
    results.push(isOpenRecord(resultType) ? labelledRecord(row, rowType) : fields ? row : row[0]);
  frame.rowCount = rows.length;
  frame.setFound(rows.length > 0);
}
