/** Any value, as a tag and what follows it. */
import {
  type Integer,
  Interval,
  Jsonb,
  type JsonNode,
  Numeric,
  SqlArray,
  TimeWithZone,
  type Value,
} from '@minisql/types';
import { type ByteReader, type ByteWriter, expectInFile } from './bytes.js';

const Tag = {
  null: 0,
  false: 1,
  true: 2,
  natural: 3,
  float: 4,
  bigint: 5,
  text: 6,
  bytes: 7,
  numeric: 8,
  interval: 9,
  timeWithZone: 10,
  jsonb: 11,
  array: 12,
  list: 13,
  map: 14,
} as const;

type Stored = Value | JsonNode;

function writeFields(writer: ByteWriter, tag: number, ...fields: Stored[]): void {
  writer.byte(tag);
  for (const field of fields) writeValue(writer, field);
}

function writeNumber(writer: ByteWriter, value: number): void {
  const isNatural = Number.isSafeInteger(value) && (value > 0 || Object.is(value, 0));
  writer.byte(isNatural ? Tag.natural : Tag.float);
  if (isNatural) writer.count(value);
  else writer.float(value);
}

export function writeValue(writer: ByteWriter, value: Stored): void {
  if (value === null) writer.byte(Tag.null);
  else if (typeof value === 'boolean') writer.byte(value ? Tag.true : Tag.false);
  else if (typeof value === 'number') writeNumber(writer, value);
  else if (typeof value !== 'object') {
    writer.byte(typeof value === 'string' ? Tag.text : Tag.bigint);
    writer.text(String(value));
  } else if (value instanceof Numeric) {
    writer.byte(Tag.numeric);
    if (typeof value.digits === 'number') writeNumber(writer, value.digits);
    else writeValue(writer, value.digits);
    writeNumber(writer, value.scale);
  } else if (value instanceof Interval)
    writeFields(writer, Tag.interval, value.months, value.days, value.micros);
  else if (value instanceof TimeWithZone) writeFields(writer, Tag.timeWithZone, value.micros, value.offset);
  else if (value instanceof Jsonb) writeFields(writer, Tag.jsonb, value.root);
  else if (value instanceof Uint8Array) {
    writer.byte(Tag.bytes);
    writer.blob(value);
  } else if (value instanceof SqlArray) {
    writeFields(writer, Tag.array, value.elements);
    writer.count(value.dimensions.length);
    for (const { lowerBound, length } of value.dimensions) {
      writeNumber(writer, lowerBound);
      writer.count(length);
    }
  } else if ('size' in value) {
    writer.byte(Tag.map);
    writer.count(value.size);
    for (const [key, member] of value) {
      writer.text(key);
      writeValue(writer, member);
    }
  } else {
    writer.byte(Tag.list);
    writer.count(value.length);
    for (const element of value) writeValue(writer, element);
  }
}

export function readInteger(reader: ByteReader): Integer {
  const value = readStored(reader);
  expectInFile(typeof value === 'number' || typeof value === 'bigint', 'a number');
  return value;
}

const readNumber = (reader: ByteReader): number => Number(readInteger(reader));

function readArray(reader: ByteReader): SqlArray {
  const elements = readStored(reader);
  expectInFile(Array.isArray(elements), "an array's elements");
  const dimensions = reader.list(() => ({ lowerBound: readNumber(reader), length: reader.count() }));
  return new SqlArray(elements, dimensions);
}

/** Lists and maps are read in place, so that a level of nesting takes no more stack than it took to write. */
function readStored(reader: ByteReader): Stored {
  const tag = reader.byte();
  switch (tag) {
    case Tag.null:
      return null;
    case Tag.false:
    case Tag.true:
      return tag === Tag.true;
    case Tag.natural:
      return reader.count();
    case Tag.float:
      return reader.float();
    case Tag.bigint:
      return BigInt(reader.text());
    case Tag.text:
      return reader.text();
    case Tag.bytes:
      return reader.raw(reader.count()).slice();
    case Tag.numeric:
      return new Numeric(readInteger(reader), readNumber(reader));
    case Tag.interval:
      return new Interval(readNumber(reader), readNumber(reader), readInteger(reader));
    case Tag.timeWithZone:
      return new TimeWithZone(readNumber(reader), readNumber(reader));
    case Tag.jsonb:
      return new Jsonb(readStored(reader) as JsonNode);
    case Tag.array:
      return readArray(reader);
    case Tag.list: {
      const elements: Value[] = [];
      for (let left = reader.count(); left > 0; left--) elements.push(readStored(reader) as Value);
      return elements;
    }
    default: {
      expectInFile(tag === Tag.map, 'a known kind of value');
      const members = new Map<string, JsonNode>();
      for (let left = reader.count(); left > 0; left--)
        members.set(reader.text(), readStored(reader) as JsonNode);
      return members;
    }
  }
}

export const readValue = (reader: ByteReader): Value => readStored(reader) as Value;
