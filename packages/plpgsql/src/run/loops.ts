import { SqlError, SqlState } from '@minisql/errors';
import {
  baseType,
  INT4,
  RECORD,
  SqlArray,
  type SqlRecord,
  type SqlType,
  type Task,
  type Value,
} from '@minisql/types';
import type { EmbeddedSql, Landmark, Statement } from '../syntax/tree.js';
import { assignRow, assignTo } from './assignments.js';
import { openCursor } from './cursors.js';
import type { Frame, Jump } from './frame.js';
import { rowsOf } from './queries.js';

const goesOn = (jump: Jump | null, landmark: Landmark): boolean =>
  jump === null || (jump !== 'return' && jump.continues && jump.landmark === landmark);

/** What is left of a jump once this block or loop has ended. */
export const beyond = (jump: Jump | null, landmark: Landmark): Jump | null =>
  jump !== 'return' && jump?.landmark === landmark ? null : jump;

export function* runWhile(frame: Frame, statement: Statement<'while'>): Task<Jump | null> {
  const { condition, body, landmark } = statement;
  while (condition === null || (yield* frame.test(condition))) {
    const jump = yield* frame.execute(frame, body);
    if (!goesOn(jump, landmark)) return beyond(jump, landmark);
    frame.statement = statement;
  }
  return null;
}

function* rangeValue(frame: Frame, expression: EmbeddedSql, role: string): Task<number> {
  const value = yield* frame.evaluateAs(expression, INT4);
  if (value !== null) return value;
  throw new SqlError(SqlState.nullValueNotAllowed, `${role} of FOR loop cannot be null`);
}

export function* runForRange(frame: Frame, statement: Statement<'forRange'>): Task<Jump | null> {
  const { variable, reverse, body, landmark } = statement;
  const from = yield* rangeValue(frame, statement.from, 'lower bound');
  const to = yield* rangeValue(frame, statement.to, 'upper bound');
  const step = statement.step ? yield* rangeValue(frame, statement.step, 'BY value') : 1;
  if (step <= 0)
    throw new SqlError(SqlState.invalidParameterValue, 'BY value of FOR loop must be greater than zero');
  const isWithin = (value: number): boolean => (reverse ? value >= to : value <= to);
  let jump: Jump | null = null;
  for (let value = from; isWithin(value) && goesOn(jump, landmark); value += reverse ? -step : step) {
    frame.values[variable.slot] = value;
    jump = yield* frame.execute(frame, body);
  }
  frame.setFound(isWithin(from));
  return beyond(jump, landmark);
}

function* forEach<Item>(
  frame: Frame,
  statement: Statement<'forRows' | 'foreach'>,
  items: readonly Item[],
  assign: (item: Item) => Task,
): Task<Jump | null> {
  let jump: Jump | null = null;
  for (const item of items) {
    frame.statement = statement;
    yield* assign(item);
    jump = yield* frame.execute(frame, statement.body);
    if (!goesOn(jump, statement.landmark)) break;
  }
  frame.setFound(items.length > 0);
  return beyond(jump, statement.landmark);
}

/** The query runs to its end first, so the body may change its tables, and may commit. */
export function* runForRows(frame: Frame, statement: Statement<'forRows'>): Task<Jump | null> {
  const { rows, rowType } = yield* rowsOf(frame, statement.source);
  if (rows.length === 0) yield* assignRow(frame, statement.targets, null, rowType);
  return yield* forEach(frame, statement, rows, (row) => assignRow(frame, statement.targets, row, rowType));
}

export function* runForCursor(frame: Frame, statement: Statement<'forCursor'>): Task<Jump | null> {
  const { variable, source, body, landmark } = statement;
  yield* openCursor(frame, { cursor: statement.cursor, source, scroll: source.cursor.scroll }, true);
  const cursor = frame.values[statement.cursor.slot] as string;
  let jump: Jump | null = null;
  let isFound = false;
  try {
    while (goesOn(jump, landmark)) {
      frame.statement = statement;
      const { rows, rowType } = yield* frame.host.fetch({
        cursor,
        direction: 'forward',
        count: 1,
        move: false,
      });
      if (rows.length === 0) break;
      isFound = true;
      yield* frame.assign(variable, rows[0], rowType ?? RECORD);
      jump = yield* frame.execute(frame, body);
    }
  } finally {
    frame.host.closeCursor(cursor, true);
  }
  frame.setFound(isFound);
  return beyond(jump, landmark);
}

/** The parts of an array that have its last `depth` dimensions. */
function slicesOf({ elements, dimensions }: SqlArray, depth: number): SqlArray[] {
  const shape = dimensions.slice(-depth);
  const size = shape.reduce((product, { length }) => product * length, 1);
  return Array.from(
    { length: elements.length / size },
    (_, index) => new SqlArray(elements.slice(index * size, (index + 1) * size), shape),
  );
}

export function* runForeach(frame: Frame, statement: Statement<'foreach'>): Task<Jump | null> {
  const { targets, slice } = statement;
  const { value, type } = yield* frame.evaluate(statement.array);
  const mismatch = (message: string): SqlError => new SqlError(SqlState.datatypeMismatch, message);
  if (value === null) throw new SqlError(SqlState.nullValueNotAllowed, 'FOREACH expression must not be null');
  const { element } = baseType(type);
  if (!element) throw mismatch(`FOREACH expression must yield an array, not type ${type.displayName}`);
  const array = value as SqlArray;
  if (slice > array.dimensions.length) {
    const message = `slice dimension (${slice}) is out of the valid range 0..${array.dimensions.length}`;
    throw new SqlError(SqlState.arraySubscriptError, message);
  }
  const takesArray = targets.length === 1 && frame.types[targets[0].variable.slot].element !== undefined;
  if (slice > 0 && !takesArray) throw mismatch('FOREACH ... SLICE loop variable must be of an array type');
  if (slice === 0 && takesArray) throw mismatch('FOREACH loop variable must not be of an array type');
  if (targets.length > 1 && !baseType(element).fields)
    throw mismatch('cannot assign non-composite value to a row variable');
  const itemType: SqlType = slice > 0 ? type : element;
  return yield* forEach<Value>(
    frame,
    statement,
    slice > 0 ? slicesOf(array, slice) : array.elements,
    (item) =>
      targets.length > 1
        ? assignRow(frame, targets, item as SqlRecord | null, itemType)
        : assignTo(frame, targets[0], item, itemType),
  );
}
