/** The one total order of each kind of value, which sorts, indexes and comparison operators share. */
import { compareIntervals } from '../datetime/index.js';
import { isJsonArray, isJsonObject, type JsonObject } from '../json/nodes.js';
import { compareNumerics } from '../numeric/index.js';
import { compareText } from '../text/index.js';
import {
  type Datum,
  type Integer,
  Interval,
  Jsonb,
  type JsonNode,
  Numeric,
  SqlArray,
  type SqlRecord,
  TimeWithZone,
  type Value,
} from '../value.js';

/** Negative, zero or positive. Both values must be of one SQL type. */
export function compareValues(left: Datum, right: Datum): number {
  if (typeof left === 'number') return compareNumbers(left, right as Integer);
  if (typeof left === 'string') return compareText(left, right as string);
  if (typeof left === 'object') return compareObjects(left, right);
  if (typeof left === 'bigint') return compareNumbers(left, right as Integer);
  return Number(left) - Number(right);
}

/** NaN equals itself and follows every number. */
function compareNumbers(left: Integer, right: Integer): number {
  if (left < right) return -1;
  if (left > right) return 1;
  if (left === right) return 0;
  return Number(Number.isNaN(left)) - Number(Number.isNaN(right));
}

function compareObjects(left: Extract<Datum, object>, right: Datum): number {
  if (left instanceof Numeric) return compareNumerics(left, right as Numeric);
  if (left instanceof SqlArray) return compareArrays(left, right as SqlArray);
  if (left instanceof Interval) return compareIntervals(left, right as Interval);
  if (left instanceof Jsonb) return compareJsonb(left.root, (right as Jsonb).root);
  if (left instanceof Uint8Array) return compareBytes(left, right as Uint8Array);
  if (left instanceof TimeWithZone) return compareTimesWithZone(left, right as TimeWithZone);
  return compareLists(left, right as SqlRecord);
}

function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left[index] !== right[index]) return left[index] - right[index];
  }
  return left.length - right.length;
}

function compareTimesWithZone(left: TimeWithZone, right: TimeWithZone): number {
  const offsetDifference = left.offset - right.offset;
  return left.micros - right.micros - offsetDifference * 1_000_000 || right.offset - left.offset;
}

/** Inside arrays and records, nulls equal each other and follow every value. */
function compareLists(left: readonly Value[], right: readonly Value[]): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const leftItem = left[index];
    const rightItem = right[index];
    if (leftItem === rightItem) continue;
    if (leftItem === null) return 1;
    if (rightItem === null) return -1;
    const order = compareValues(leftItem, rightItem);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

function compareArrays(left: SqlArray, right: SqlArray): number {
  const order =
    compareLists(left.elements, right.elements) || left.dimensions.length - right.dimensions.length;
  if (order !== 0) return order;
  for (const property of ['length', 'lowerBound'] as const) {
    for (let axis = 0; axis < left.dimensions.length; axis++) {
      const difference = left.dimensions[axis][property] - right.dimensions[axis][property];
      if (difference !== 0) return difference;
    }
  }
  return 0;
}

/** PostgreSQL puts an empty array before every scalar, but only at the top of a document. */
function compareJsonb(left: JsonNode, right: JsonNode): number {
  const isEmptyArray = (node: JsonNode): number => Number(isJsonArray(node) && node.length === 0);
  return isEmptyArray(right) - isEmptyArray(left) || compareJsonNodes(left, right);
}

function jsonRank(node: JsonNode): number {
  if (node === null) return 0;
  if (typeof node === 'string') return 1;
  if (node instanceof Numeric) return 2;
  if (typeof node === 'boolean') return 3;
  return isJsonArray(node) ? 4 : 5;
}

export function compareJsonNodes(left: JsonNode, right: JsonNode): number {
  const order = jsonRank(left) - jsonRank(right);
  if (order !== 0 || left === null) return order;
  if (isJsonArray(left)) return compareJsonArrays(left, right as readonly JsonNode[]);
  if (isJsonObject(left)) return compareJsonObjects(left, right as JsonObject);
  return compareValues(left, right as Datum);
}

function compareJsonArrays(left: readonly JsonNode[], right: readonly JsonNode[]): number {
  let order = left.length - right.length;
  for (let index = 0; order === 0 && index < left.length; index++) {
    order = compareJsonNodes(left[index], right[index]);
  }
  return order;
}

function compareJsonObjects(left: JsonObject, right: JsonObject): number {
  return left.size - right.size || compareJsonArrays([...left].flat(), [...right].flat());
}
