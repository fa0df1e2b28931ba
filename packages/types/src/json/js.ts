import { invalidParameter } from '@minisql/errors';
import { numericToFloat } from '../numeric/index.js';
import { type JsonNode, Numeric } from '../value.js';
import { checkJsonDepth, isJsonArray, isJsonObject } from './nodes.js';

/** What `JSON.parse` gives for the node's text. `Object.fromEntries` keeps `__proto__` an ordinary key. */
export function jsonNodeToJs(node: JsonNode): unknown {
  if (node instanceof Numeric) return numericToFloat(node);
  if (isJsonArray(node)) return node.map(jsonNodeToJs);
  if (!isJsonObject(node)) return node;
  return Object.fromEntries(Array.from(node, ([key, value]) => [key, jsonNodeToJs(value)]));
}

/** `JSON.stringify`, except that a bigint is a number, and that a cycle ends at the limit on nesting. */
export function stringifyParameter(parameter: unknown): string {
  const text = stringify(parameter, 1);
  if (text !== undefined) return text;
  throw invalidParameter('a parameter has no JSON form');
}

function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return (
    typeof value === 'object' && value !== null && 'toJSON' in value && typeof value.toJSON === 'function'
  );
}

function stringify(original: unknown, depth: number): string | undefined {
  const value = hasToJson(original) ? original.toJSON() : original;
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  checkJsonDepth(depth);
  if (Array.isArray(value))
    return `[${Array.from(value, (item) => stringify(item, depth + 1) ?? 'null').join(',')}]`;
  const members: string[] = [];
  for (const [key, item] of Object.entries(value)) {
    const text = stringify(item, depth + 1);
    if (text !== undefined) members.push(`${JSON.stringify(key)}:${text}`);
  }
  return `{${members.join(',')}}`;
}
