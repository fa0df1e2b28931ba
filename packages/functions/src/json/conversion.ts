/** Any SQL value as JSON. Its type decides how, since a date or an enum is held as a plain number. */
import { invalidParameter, notSupported } from '@minisql/errors';
import {
  actualType,
  BOOLEAN,
  baseType,
  DATE,
  type Datum,
  foldDimensions,
  formatJsonNode,
  JSON_TYPE,
  JSONB,
  type Jsonb,
  type JsonNode,
  jsonObject,
  OID,
  parseJsonb,
  parseNumeric,
  RECORD,
  type SqlArray,
  type SqlRecord,
  type SqlType,
  TIMESTAMP,
  TIMESTAMPTZ,
  type Value,
  type ValueContext,
} from '@minisql/types';

const FINITE_NUMBER = /^-?\d/;

/** Whether the type becomes an array or an object. */
export function isContainerType(type: SqlType): boolean {
  return type.element !== undefined || type.fields !== undefined;
}

/** Not the OID types, which are quoted although they are in the category of numbers. */
function isNumberType(type: SqlType): boolean {
  return type.category === 'N' && type.oid !== OID.oid && !type.name.startsWith('reg');
}

/** ISO 8601 whatever the DateStyle, with a `T` and with minutes in the offset. */
function isoText(type: SqlType, value: Datum, context: ValueContext): string {
  const setting = (name: string): string => (name === 'datestyle' ? 'ISO, MDY' : context.setting(name));
  const text = type.format(value, { setting, transactionTime: context.transactionTime });
  return text.replace(/ (?=\d)/, 'T').replace(/(T[\d:.]+[+-]\d\d)(?!:)/, '$1:00');
}

function scalarText(type: SqlType, value: Datum, context: ValueContext): string {
  switch (type.oid) {
    case BOOLEAN.oid:
      return String(value);
    case DATE.oid:
    case TIMESTAMP.oid:
    case TIMESTAMPTZ.oid:
      return isoText(type, value, context);
    case RECORD.oid:
      throw notSupported('converting a record whose fields are not known to JSON');
    default:
      return type.format(value, context);
  }
}

/** `separator` goes between the outermost elements or members only. */
export function toJsonText(declared: SqlType, value: Value, context: ValueContext, separator = ','): string {
  if (value === null) return 'null';
  const type = actualType(baseType(declared), value);
  const { element, fields } = type;
  if (element !== undefined) {
    const { elements, dimensions } = value as SqlArray;
    const items = elements.map((item) => toJsonText(element, item, context));
    return foldDimensions(items, dimensions, (row, axis) => `[${row.join(axis === 0 ? separator : ',')}]`);
  }
  if (fields !== undefined) {
    const members = fields.map(
      (field, index) =>
        `${JSON.stringify(field.name)}:${toJsonText(field.type, (value as SqlRecord)[index] ?? null, context)}`,
    );
    return `{${members.join(separator)}}`;
  }
  if (type.oid === JSON_TYPE.oid) return value as string;
  if (type.oid === JSONB.oid) return formatJsonNode((value as Jsonb).root);
  const text = scalarText(type, value, context);
  const isBare = type.oid === BOOLEAN.oid || (isNumberType(type) && FINITE_NUMBER.test(text));
  return isBare ? text : JSON.stringify(text);
}

export function toJsonNode(declared: SqlType, value: Value, context: ValueContext): JsonNode {
  if (value === null || typeof value === 'boolean') return value;
  const type = actualType(baseType(declared), value);
  const { element, fields } = type;
  if (element !== undefined) {
    const { elements, dimensions } = value as SqlArray;
    const items = elements.map((item) => toJsonNode(element, item, context));
    return foldDimensions(items, dimensions, (row) => row);
  }
  if (fields !== undefined) {
    const record = value as SqlRecord;
    return jsonObject(
      fields.map((field, index) => [field.name, toJsonNode(field.type, record[index] ?? null, context)]),
    );
  }
  if (type.oid === JSON_TYPE.oid) return parseJsonb(value as string);
  if (type.oid === JSONB.oid) return (value as Jsonb).root;
  const text = scalarText(type, value, context);
  return isNumberType(type) && FINITE_NUMBER.test(text) ? parseNumeric(text) : text;
}

export function toJsonKey(declared: SqlType, value: Datum, context: ValueContext): string {
  const type = baseType(declared);
  if (isContainerType(type) || type.oid === JSON_TYPE.oid || type.oid === JSONB.oid) {
    throw invalidParameter('key value must be scalar, not array, composite, or json');
  }
  return scalarText(type, value, context);
}
