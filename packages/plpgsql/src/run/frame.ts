import { SqlError, SqlState } from '@minisql/errors';
import {
  actualType,
  BOOLEAN,
  baseType,
  NO_MODIFIER,
  RECORD,
  type SqlRecord,
  type SqlType,
  type Task,
  UNKNOWN,
  type Value,
} from '@minisql/types';
import type { EmbeddedSql, Landmark, Program, Statement, Variable } from '../syntax/tree.js';
import { isOpenRecord, plain } from './declared-types.js';
import type { DeclaredType, Host, TypedValue, Variables } from './host.js';

/** Why a list of statements ended early. */
export type Jump = 'return' | Readonly<{ landmark: Landmark; continues: boolean }>;

/** A body with the types of its variables. It serves any number of calls. */
export interface Instance {
  readonly program: Program;
  readonly declared: readonly DeclaredType[];
  /** As an error's context names the routine: `total(integer)`. */
  readonly title: string;
}

/** Whether a value of this type can be stored as it is. Anonymous rows all share one OID. */
export function fits(type: SqlType, target: DeclaredType): boolean {
  return type.oid === target.type.oid && target.modifier === NO_MODIFIER && type.oid !== RECORD.oid;
}

/** The state of one call. */
export class Frame implements Variables {
  readonly values: Value[];
  readonly types: SqlType[];
  /** What the call returns: its one value, or the rows of its set. */
  readonly results: Value[] = [];
  /** The statement that is running. Null once the body has run to its end. */
  statement: Statement | null = null;
  rowCount = 0;
  /** The error that the innermost running handler caught. */
  caught: SqlError | null = null;
  /** The last error whose context already names this call. */
  traced: SqlError | null = null;

  constructor(
    readonly instance: Instance,
    readonly host: Host,
    readonly resultType: SqlType,
    /** The interpreter, which the statements that hold others call back. */
    readonly execute: (frame: Frame, statements: readonly Statement[]) => Task<Jump | null>,
  ) {
    this.types = instance.declared.map(({ type }) => type);
    this.values = instance.declared.map(() => null);
    this.setFound(false);
  }

  setFound(found: boolean): void {
    this.values[this.instance.program.found.slot] = found;
  }

  *evaluate(expression: EmbeddedSql): Task<TypedValue> {
    return this.host.evaluateAtOnce(expression, this) ?? (yield* this.host.evaluate(expression, this));
  }

  *evaluateAs<Held extends NonNullable<Value>>(
    expression: EmbeddedSql,
    target: SqlType<Held>,
  ): Task<Held | null> {
    const { value, type } = yield* this.evaluate(expression);
    return (type === target ? value : yield* this.convert(value, type, plain(target))) as Held | null;
  }

  /** Null is false. */
  test(condition: EmbeddedSql): Task<boolean | null> {
    return this.evaluateAs(condition, BOOLEAN);
  }

  /** A value as a client would see it, which for a boolean is not what a cast gives. */
  *print(expression: EmbeddedSql): Task<string | null> {
    const { value, type } = yield* this.evaluate(expression);
    return value === null ? null : type.format(value, this.host.context);
  }

  /** A row goes into another by position: missing fields are null, and further ones are dropped. */
  *convert(value: Value, type: SqlType, target: DeclaredType): Task<Value> {
    if (fits(type, target)) return value;
    const base = baseType(target.type);
    const given = actualType(baseType(type), value).fields;
    if (!base.fields || (!given && value !== null)) return yield* this.host.convert(value, type, target);
    let row: Value[] | null = null;
    if (given && value !== null) {
      row = [];
      for (const [index, field] of base.fields.entries()) {
        row.push(
          yield* this.convert((value as SqlRecord)[index] ?? null, given[index]?.type ?? UNKNOWN, field),
        );
      }
    }
    return base === target.type ? row : yield* this.host.convert(row, base, target);
  }

  *assign(variable: Variable, value: Value, type: SqlType): Task {
    const { slot, name } = variable;
    const declared = this.instance.declared[slot];
    let stored = value;
    if (isOpenRecord(declared.type)) {
      const isRow = baseType(type).fields !== undefined || type.oid === RECORD.oid;
      if (!isRow && value !== null) {
        throw new SqlError(
          SqlState.datatypeMismatch,
          'cannot assign non-composite value to a record variable',
        );
      }
      this.types[slot] = isRow ? actualType(type, value) : RECORD;
    } else if (!fits(type, declared)) {
      stored = yield* this.convert(value, type, declared);
    }
    if (stored === null && variable.notNull) {
      throw new SqlError(
        SqlState.nullValueNotAllowed,
        `null value cannot be assigned to variable "${name}" declared NOT NULL`,
      );
    }
    this.values[slot] = stored;
  }
}
