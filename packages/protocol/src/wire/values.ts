/**
 * Parameters and result values on the wire. What MessagePack holds exactly goes as it is. The rest goes as
 * a map of one key, which is why objects go as lists: no key of a user's is ever a key of a map.
 */
import {
  checkJsonDepth,
  defaultValueContext,
  JSON_TYPE,
  JSONB,
  stringifyParameter,
  TEXT,
  valueFromJs,
} from '@minisql/types';
import { malformed } from './plain-check.js';

const CONSTANTS: ReadonlyMap<unknown, () => unknown> = new Map<unknown, () => unknown>([
  ['-0', () => -0],
  ['undefined', () => undefined],
  ['invalid date', () => new Date(Number.NaN)],
]);

const INTEGER_TEXT = /^-?\d{1,131072}$/;

export function valueToWire(value: unknown, depth = 1): unknown {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      return Object.is(value, -0) ? { constant: '-0' } : value;
    case 'bigint':
      return BigInt.asIntN(64, value) === value ? value : { integer: String(value) };
    case 'object':
      return value === null ? null : objectToWire(value, depth);
    default:
      return { constant: 'undefined' };
  }
}

function objectToWire(value: object, depth: number): unknown {
  if (value instanceof Uint8Array) return value;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? { constant: 'invalid date' } : value;
  checkJsonDepth(depth);
  if (Array.isArray(value)) return Array.from(value, (item) => valueToWire(item, depth + 1));
  if ('toJSON' in value && typeof value.toJSON === 'function') return { json: stringifyParameter(value) };
  return { object: Object.entries(value).flatMap(([key, item]) => [key, valueToWire(item, depth + 1)]) };
}

export function parameterToWire(parameter: unknown): unknown {
  const isReadable = typeof parameter !== 'function' && typeof parameter !== 'symbol';
  // Reading what no type can read throws the error that an embedded database gives.
  return valueToWire(isReadable ? parameter : valueFromJs(TEXT, parameter, defaultValueContext));
}

export function valueFromWire(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  // A copy, since the decoder gives views of the whole frame.
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value)) return value.map(valueFromWire);
  const { constant, integer, object, json } = value as Record<string, unknown>;
  const makeConstant = CONSTANTS.get(constant);
  if (makeConstant !== undefined) return makeConstant();
  if (typeof integer === 'string' && INTEGER_TEXT.test(integer)) return BigInt(integer);
  if (Array.isArray(object)) return objectFromWire(object);
  if (typeof json === 'string') return jsonFromWire(json);
  throw malformed('a value is a map of no known kind');
}

function objectFromWire(list: readonly unknown[]): object {
  const entries: [string, unknown][] = [];
  for (let index = 0; index < list.length; index += 2) {
    const key = list[index];
    if (typeof key !== 'string' || index + 1 === list.length)
      throw malformed('an object lacks a key or a value');
    entries.push([key, valueFromWire(list[index + 1])]);
  }
  return Object.fromEntries(entries);
}

function jsonFromWire(text: string): object {
  try {
    const parsed: unknown = JSON.parse(text);
    return { toJSON: () => parsed };
  } catch {
    throw malformed('a JSON value does not parse');
  }
}

/** Whether a column's values are sent as their text, which keeps every digit of a JSON number. */
export function travelsAsJsonText(typeOid: number): boolean {
  return typeOid === JSON_TYPE.oid || typeOid === JSONB.oid;
}
