/** Writing to variables, to their fields and elements, and to lists of them. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  arrayElement,
  baseType,
  INT4,
  JSONB,
  type Jsonb,
  type JsonStep,
  type SliceBound,
  type SqlArray,
  type SqlRecord,
  type SqlType,
  type Task,
  TEXT,
  UNKNOWN,
  type Value,
  withArrayElement,
  withArraySlice,
  withJsonbAt,
} from '@minisql/types';
import type { EmbeddedSql, Subscript, Target, Variable } from '../syntax/tree.js';
import { noSuchField, notAssigned } from './bindings.js';
import { isOpenRecord, plain } from './declared-types.js';
import { type Frame, fits } from './frame.js';
import type { DeclaredType, TypedValue } from './host.js';

/** One assignment, on its way down a target's path. */
type Write = Readonly<{ frame: Frame; variable: Variable; given: TypedValue }>;

const mismatch = (message: string): SqlError => new SqlError(SqlState.datatypeMismatch, message);

function* arraySubscript(frame: Frame, expression: EmbeddedSql | null): Task<number | null> {
  if (expression === null) return null;
  const subscript = yield* frame.evaluateAs(expression, INT4);
  if (subscript !== null) return subscript;
  throw new SqlError(SqlState.nullValueNotAllowed, 'array subscript in assignment must not be null');
}

function* replacedInArray(
  write: Write,
  place: DeclaredType,
  array: SqlArray | null,
  subscripts: readonly Subscript[],
  rest: Target['path'],
): Task<Value> {
  const type = baseType(place.type);
  if (!type.element)
    throw mismatch(`cannot subscript type ${type.displayName} because it does not support subscripting`);
  const bounds: SliceBound[] = [];
  for (const { slice, lower, upper } of subscripts) {
    bounds.push({
      lower: slice ? yield* arraySubscript(write.frame, lower) : 1,
      upper: yield* arraySubscript(write.frame, upper),
    });
  }
  if (subscripts.some(({ slice }) => slice)) {
    return withArraySlice(
      array,
      bounds,
      (yield* replaced(write, { ...place, type }, null, rest)) as SqlArray | null,
    );
  }
  const position = bounds.map(({ upper }) => upper);
  const element = yield* replaced(
    write,
    { ...place, type: type.element },
    array && arrayElement(array, position),
    rest,
  );
  return withArrayElement(array, position, element);
}

function* replacedInJsonb(
  write: Write,
  root: Jsonb | null,
  subscripts: readonly Subscript[],
  rest: Target['path'],
): Task<Value> {
  const steps: (JsonStep | null)[] = [];
  for (const { slice, upper } of subscripts) {
    if (slice || !upper) throw mismatch('jsonb subscript does not support slices');
    const { value, type } = yield* write.frame.evaluate(upper);
    steps.push(
      (yield* write.frame.convert(
        value,
        type,
        plain(type.category === 'N' ? INT4 : TEXT),
      )) as JsonStep | null,
    );
  }
  return withJsonbAt(root, steps, (yield* replaced(write, plain(JSONB), null, rest)) as Jsonb | null);
}

/** The value of a place once the write has reached the end of `path` within its `current` one. */
function* replaced(write: Write, place: DeclaredType, current: Value, path: Target['path']): Task<Value> {
  const { frame, variable, given } = write;
  if (path.length === 0) return yield* frame.convert(given.value, given.type, place);
  const [step] = path;
  const rest = path.slice(1);
  const type = baseType(place.type);
  let value: Value;
  if (typeof step !== 'string') {
    value =
      type === JSONB
        ? yield* replacedInJsonb(write, current as Jsonb | null, step, rest)
        : yield* replacedInArray(write, place, current as SqlArray | null, step, rest);
  } else {
    if (isOpenRecord(type)) throw notAssigned(variable);
    const { fields } = type;
    if (!fields)
      throw new SqlError(SqlState.syntaxError, `"${variable.name}.${step}" is not a known variable`);
    const index = fields.findIndex(({ name }) => name === step);
    if (index < 0) throw noSuchField(variable, step);
    const row = current === null ? fields.map((): Value => null) : (current as SqlRecord).slice();
    row[index] = yield* replaced(write, fields[index], row[index], rest);
    value = row;
  }
  return type === place.type ? value : yield* frame.host.convert(value, type, place);
}

function* assignPart(frame: Frame, { variable, path }: Target, given: TypedValue): Task {
  const { slot } = variable;
  const place = { type: frame.types[slot], modifier: frame.instance.declared[slot].modifier };
  frame.values[slot] = yield* replaced({ frame, variable, given }, place, frame.values[slot], path);
}

/** Most values need no conversion, and go into a variable or one of its fields. Gives false for any other. */
export function assignAtOnce(frame: Frame, { variable, path }: Target, value: Value, type: SqlType): boolean {
  const { slot } = variable;
  if (path.length === 0) {
    if (!fits(type, frame.instance.declared[slot]) || (value === null && variable.notNull)) return false;
    frame.values[slot] = value;
    return true;
  }
  const { fields, base } = frame.types[slot];
  const row = frame.values[slot] as SqlRecord | null;
  if (path.length > 1 || !fields || base || row === null) return false;
  const index = fields.findIndex(({ name }) => name === path[0]);
  if (index < 0 || !fits(type, fields[index])) return false;
  frame.values[slot] = row.with(index, value);
  return true;
}

export function assignTo(frame: Frame, target: Target, value: Value, type: SqlType): Task {
  return target.path.length === 0
    ? frame.assign(target.variable, value, type)
    : assignPart(frame, target, { value, type });
}

/** A lone row variable takes the whole row, and a list takes a column each. No row is a row of nulls. */
export function* assignRow(
  frame: Frame,
  targets: readonly Target[],
  row: SqlRecord | null,
  rowType: SqlType,
): Task {
  const fields = baseType(rowType).fields ?? [];
  const [first] = targets;
  const { type } = frame.instance.declared[first.variable.slot];
  if (targets.length === 1 && first.path.length === 0 && (isOpenRecord(type) || baseType(type).fields)) {
    yield* frame.assign(first.variable, row ?? fields.map(() => null), rowType);
    return;
  }
  for (const [index, target] of targets.entries()) {
    const [value, valueType] = [row?.[index] ?? null, fields[index]?.type ?? UNKNOWN];
    if (!assignAtOnce(frame, target, value, valueType)) yield* assignTo(frame, target, value, valueType);
  }
}
