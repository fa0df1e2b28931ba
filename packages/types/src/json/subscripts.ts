/** Reading and replacing the part of a jsonb value at a path: `doc['tags'][0]`. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import { elementCountOf } from '../array/shape.js';
import { Jsonb, type JsonNode } from '../value.js';
import { assembledJsonb, checkJsonDepth, isJsonArray, isJsonObject, jsonObject } from './nodes.js';

/** A key or an index, whichever the container that it meets needs. A negative index counts from the end. */
export type JsonStep = string | number;

/** The step as an array index, or null if it is not a 32-bit integer. */
export function stepAsIndex(step: JsonStep): number | null {
  if (typeof step === 'number') return step;
  const index = /^\s*[+-]?\d+$/.test(step) ? Number(step) : Number.NaN;
  return (index | 0) === index ? index | 0 : null;
}

/** `level` is the step's place in its path, from 0. */
export function requireIndex(step: JsonStep, level: number): number {
  const index = stepAsIndex(step);
  if (index !== null) return index;
  throw new SqlError(
    SqlState.invalidTextRepresentation,
    `path element at position ${level + 1} is not an integer: "${step}"`,
  );
}

export function jsonbAt(value: Jsonb, path: readonly (JsonStep | null)[]): Jsonb | null {
  let node: JsonNode | undefined = value.root;
  for (const step of path) {
    if (step === null) return null;
    if (isJsonObject(node)) node = node.get(String(step));
    else if (isJsonArray(node)) node = node.at(stepAsIndex(step) ?? node.length);
    else return null;
  }
  return node === undefined ? null : new Jsonb(node);
}

/** Creates whatever is missing along the path, and pads arrays with nulls. */
export function withJsonbAt(
  value: Jsonb | null,
  path: readonly (JsonStep | null)[],
  replacement: Jsonb | null,
): Jsonb {
  const steps = path.filter((step) => step !== null);
  if (steps.length < path.length) {
    throw new SqlError(SqlState.nullValueNotAllowed, 'jsonb subscript in assignment must not be null');
  }
  checkJsonDepth(steps.length);

  function assign(node: JsonNode | undefined, level: number): JsonNode {
    if (level === steps.length) return replacement === null ? null : replacement.root;
    const step = steps[level];
    if (node === undefined) {
      const index = stepAsIndex(step);
      return index === null ? assign(new Map(), level) : withElement([], Math.max(index, 0), level);
    }
    if (isJsonArray(node)) return withElement(node, requireIndex(step, level), level);
    if (isJsonObject(node))
      return jsonObject([...node, [String(step), assign(node.get(String(step)), level + 1)]]);
    throw new SqlError(SqlState.invalidParameterValue, 'cannot replace existing key', {
      detail: 'The path assumes key is a composite object, but it is a scalar value.',
    });
  }

  function withElement(array: readonly JsonNode[], index: number, level: number): JsonNode {
    const position = index < 0 ? array.length + index : index;
    if (position < 0) {
      throw invalidParameter(`path element at position ${level + 1} is out of range: ${index}`);
    }
    const length = elementCountOf([{ lowerBound: 0, length: Math.max(array.length, position + 1) }]);
    const elements = Array.from({ length }, (_, place) => array[place] ?? null);
    elements[position] = assign(array[position], level + 1);
    return elements;
  }

  const empty = typeof steps[0] === 'number' ? [] : new Map();
  return assembledJsonb(assign(value === null ? empty : value.root, 0));
}
