import { SqlError, SqlState } from '@minisql/errors';
import { RECORD } from '../pseudo.js';
import {
  NO_MODIFIER,
  type RecordField,
  type SqlType,
  type TypeIdentity,
  type ValueContext,
} from '../sql-type.js';
import type { SqlRecord, Value } from '../value.js';
import { valueFromJs, valueToJs } from '../values/js-values.js';
import { NestedReader, NestedWriter } from '../values/nested-binary.js';
import { joinRecordText, splitRecordText } from './text.js';

/** The type of an anonymous row. All of these share one OID, so only `fields` tells them apart. */
export function recordOf(fields: readonly RecordField[]): SqlType<SqlRecord> {
  const { oid, arrayOid, name, displayName, category } = RECORD;
  return { ...compositeType({ oid, arrayOid, name, displayName, fields }), category };
}

/** A named row type: a table's, or one made by CREATE TYPE. In JavaScript its values are objects. */
export function compositeType(
  definition: TypeIdentity & Readonly<{ fields: readonly RecordField[] }>,
): SqlType<SqlRecord> {
  const { fields, displayName } = definition;
  const types = fields.map((field) => field.type);
  const keyOf = (record: SqlRecord): SqlRecord =>
    record.map((value, index) => (value === null ? null : (types[index].comparisonKey?.(value) ?? value)));
  return {
    ...definition,
    category: 'C',
    size: -1,
    layout: 'object',
    ordering: types.some((type) => type.ordering === 'none') ? 'none' : 'general',
    contextual: types.some((type) => type.contextual),
    comparisonKey: types.some((type) => type.comparisonKey !== undefined) ? keyOf : undefined,
    parse: (text, context) =>
      splitRecordText(text, fields.length).map((part, index) =>
        part === null ? null : parseField(fields[index], part, context),
      ),
    format: (record, context) =>
      joinRecordText(
        types.map((type, index) => {
          const value = record[index] ?? null;
          return value === null ? null : type.format(value, context);
        }),
      ),
    toJs: (record, context) =>
      Object.fromEntries(
        fields.map(({ name, type }, index) => [name, valueToJs(type, record[index] ?? null, context)]),
      ),
    fromJs: (parameter, context) => recordFromJs(fields, parameter, context),
    toBinary: (record, context) => recordToBinary(fields, record, context),
    fromBinary: (bytes, context) => readRecord(fields, new NestedReader(bytes, displayName, context)),
  };
}

/** Reads text as an assignment to the field would. */
export function parseField(field: Omit<RecordField, 'name'>, text: string, context: ValueContext): Value {
  return fitToField(field, field.type.parse(text, context, field.modifier));
}

function fitToField({ type, modifier }: Omit<RecordField, 'name'>, value: Value): Value {
  if (value === null || modifier === NO_MODIFIER || type.modifier === undefined) return value;
  return type.modifier.apply(value, modifier, false);
}

/** An array gives the fields in order, and an object gives them by name, with null for those it lacks. */
function recordFromJs(
  fields: readonly RecordField[],
  parameter: unknown,
  context: ValueContext,
): SqlRecord | undefined {
  if (typeof parameter !== 'object' || parameter === null) return undefined;
  if (parameter instanceof Date || parameter instanceof Uint8Array) return undefined;
  const items = Array.isArray(parameter) ? parameter : itemsByName(fields, parameter);
  expectFieldCount(fields, items.length);
  return fields.map((field, index) => fitToField(field, valueFromJs(field.type, items[index], context)));
}

function itemsByName(fields: readonly RecordField[], parameter: object): unknown[] {
  const members = new Map<string, unknown>(Object.entries(parameter));
  for (const key of members.keys()) {
    if (!fields.some((field) => field.name === key)) {
      throw new SqlError(SqlState.undefinedColumn, `record has no field "${key}"`);
    }
  }
  return fields.map(({ name }) => (members.has(name) ? members.get(name) : null));
}

function expectFieldCount(fields: readonly RecordField[], count: number): void {
  if (count === fields.length) return;
  throw new SqlError(
    SqlState.datatypeMismatch,
    `wrong number of columns: ${count}, expected ${fields.length}`,
  );
}

function recordToBinary(
  fields: readonly RecordField[],
  record: SqlRecord,
  context: ValueContext,
): Uint8Array {
  const writer = new NestedWriter(context);
  writer.writeInteger(fields.length);
  for (const [index, { type }] of fields.entries()) {
    writer.writeInteger(type.oid);
    writer.writeValue(type, record[index] ?? null);
  }
  return writer.finish();
}

function readRecord(fields: readonly RecordField[], reader: NestedReader): SqlRecord {
  expectFieldCount(fields, reader.readInteger());
  const record = fields.map((field) => {
    reader.expectType(field.type);
    return fitToField(field, reader.readValue(field.type));
  });
  reader.expectEnd();
  return record;
}
