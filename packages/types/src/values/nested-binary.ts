/** The binary forms of arrays and records: 32-bit integers, and values that each follow their length. */
import { SqlError, SqlState } from '@minisql/errors';
import { invalidBinary } from '../input-errors.js';
import type { SqlType, ValueContext } from '../sql-type.js';
import type { Datum, Value } from '../value.js';

const NULL_LENGTH = -1;

function noBinaryForm(type: SqlType): SqlError {
  return new SqlError(SqlState.undefinedFunction, `type ${type.displayName} has no binary form`);
}

export function valueToBinary(type: SqlType, value: Datum, context: ValueContext): Uint8Array {
  if (type.toBinary === undefined) throw noBinaryForm(type);
  return type.toBinary(value, context);
}

export function valueFromBinary<T extends Datum>(
  type: SqlType<T>,
  bytes: Uint8Array,
  context: ValueContext,
): T {
  if (type.fromBinary === undefined) throw noBinaryForm(type);
  return type.fromBinary(bytes, context);
}

export class NestedWriter {
  private readonly parts: (number | Uint8Array)[] = [];
  private size = 0;

  constructor(private readonly context: ValueContext) {}

  writeInteger(integer: number): void {
    this.parts.push(integer);
    this.size += 4;
  }

  writeValue(type: SqlType, value: Value): void {
    const bytes = value === null ? null : valueToBinary(type, value, this.context);
    this.writeInteger(bytes?.length ?? NULL_LENGTH);
    if (bytes === null) return;
    this.parts.push(bytes);
    this.size += bytes.length;
  }

  finish(): Uint8Array {
    const bytes = new Uint8Array(this.size);
    const view = new DataView(bytes.buffer);
    let offset = 0;
    for (const part of this.parts) {
      if (typeof part === 'number') view.setInt32(offset, part);
      else bytes.set(part, offset);
      offset += typeof part === 'number' ? 4 : part.length;
    }
    return bytes;
  }
}

export class NestedReader {
  private offset = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly typeName: string,
    private readonly context: ValueContext,
  ) {}

  readInteger(): number {
    const [first, second, third, fourth] = this.take(4);
    return (first << 24) | (second << 16) | (third << 8) | fourth;
  }

  /** Reads an OID, which may be that of the type or of any type under it. */
  expectType(type: SqlType): void {
    const oid = this.readInteger() >>> 0;
    for (let known: SqlType | undefined = type; known !== undefined; known = known.base) {
      if (known.oid === oid) return;
    }
    throw new SqlError(
      SqlState.datatypeMismatch,
      `binary data has type ${oid} instead of expected ${type.oid} (${type.displayName})`,
    );
  }

  readValue(type: SqlType): Value {
    const length = this.readInteger();
    return length === NULL_LENGTH ? null : valueFromBinary(type, this.take(length), this.context);
  }

  expectEnd(): void {
    if (this.offset !== this.bytes.length) throw invalidBinary(this.typeName);
  }

  private take(length: number): Uint8Array {
    const start = this.offset;
    if (length < 0 || start + length > this.bytes.length) throw invalidBinary(this.typeName);
    this.offset += length;
    return this.bytes.subarray(start, this.offset);
  }
}
