/** The methods of a path, such as `.size()`. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  absoluteNumeric,
  floatToNumeric,
  formatNumeric,
  isJsonArray,
  isJsonObject,
  type JsonNode,
  jsonKind,
  jsonObject,
  Numeric,
  type PathMethod,
  parseFloat8,
} from '@minisql/types';
import { roundToward } from '../../math/numeric.js';
import type { PathScope } from './scope.js';

function misapplied(code: string, method: PathMethod, wanted: string): SqlError {
  return new SqlError(code, `jsonpath item method .${method}() can only be applied to ${wanted}`);
}

export function applyMethod(method: PathMethod, item: JsonNode, scope: PathScope): JsonNode[] {
  switch (method) {
    case 'type':
      return [jsonKind(item)];
    case 'size':
      return size(item, scope);
    case 'keyvalue':
      return keyValuePairs(item, scope);
    case 'double':
      return [asDouble(item)];
    default:
      if (!(item instanceof Numeric))
        throw misapplied(SqlState.nonNumericSqlJsonItem, method, 'a numeric value');
      return [method === 'abs' ? absoluteNumeric(item) : roundToward(item, method === 'floor' ? -1 : 1)];
  }
}

function size(item: JsonNode, { lax, forgiving }: PathScope): JsonNode[] {
  if (isJsonArray(item)) return [new Numeric(item.length, 0)];
  if (!forgiving) throw misapplied(SqlState.sqlJsonArrayNotFound, 'size', 'an array');
  return lax ? [new Numeric(1, 0)] : [];
}

function keyValuePairs(item: JsonNode, { objectIds }: PathScope): JsonNode[] {
  if (!isJsonObject(item)) throw misapplied(SqlState.sqlJsonObjectNotFound, 'keyvalue', 'an object');
  const id = objectIds.get(item) ?? objectIds.size;
  objectIds.set(item, id);
  return Array.from(item, ([key, value]) =>
    jsonObject(Object.entries({ id: new Numeric(id, 0), key, value })),
  );
}

function asDouble(item: JsonNode): Numeric {
  if (typeof item !== 'string' && !(item instanceof Numeric)) {
    throw misapplied(SqlState.nonNumericSqlJsonItem, 'double', 'a string or numeric value');
  }
  const value = readDouble(typeof item === 'string' ? item : formatNumeric(item));
  if (!Number.isFinite(value))
    throw misapplied(SqlState.nonNumericSqlJsonItem, 'double', 'a valid double precision number');
  return typeof item === 'string' ? floatToNumeric(value) : item;
}

function readDouble(text: string): number {
  try {
    return parseFloat8(text);
  } catch (error) {
    if (error instanceof SqlError) return Number.NaN;
    throw error;
  }
}
