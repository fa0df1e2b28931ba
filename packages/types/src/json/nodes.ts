/**
 * The trees that jsonb is held as.
 *
 * Invariant: no tree is deeper than `MAX_JSON_DEPTH`, so code may walk one by recursion.
 */
import { SqlError, SqlState } from '@minisql/errors';
import { compareText, utf8Length } from '../text/index.js';
import { Jsonb, type JsonNode, Numeric } from '../value.js';

export const MAX_JSON_DEPTH = 1000;
const MAX_JSON_NODES = 2 ** 24;

export type JsonObject = ReadonlyMap<string, JsonNode>;
export type JsonKind = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';

export function isJsonArray(node: JsonNode | undefined): node is readonly JsonNode[] {
  return Array.isArray(node);
}

export function isJsonObject(node: JsonNode | undefined): node is JsonObject {
  return node instanceof Map;
}

export function jsonKind(node: JsonNode): JsonKind {
  if (node === null) return 'null';
  if (typeof node === 'string') return 'string';
  if (typeof node === 'boolean') return 'boolean';
  if (node instanceof Numeric) return 'number';
  return isJsonArray(node) ? 'array' : 'object';
}

/** `depth` counts the arrays and objects around a value. */
export function checkJsonDepth(depth: number): void {
  if (depth <= MAX_JSON_DEPTH) return;
  throw new SqlError(SqlState.statementTooComplex, `JSON is nested more than ${MAX_JSON_DEPTH} levels deep`);
}

/** For a tree that was put together from others, and so may be deeper or larger than any of them. */
export function assembledJsonb(root: JsonNode): Jsonb {
  countNodes(root, 1);
  return new Jsonb(root);
}

/** Trees share their parts, so one that takes little memory can still be too large to walk. */
function countNodes(node: JsonNode, depth: number): number {
  if (!isJsonArray(node) && !isJsonObject(node)) return 1;
  checkJsonDepth(depth);
  let count = 1;
  for (const child of node.values()) {
    count += countNodes(child, depth + 1);
    if (count > MAX_JSON_NODES) {
      throw new SqlError(SqlState.programLimitExceeded, `jsonb holds more than ${MAX_JSON_NODES} values`);
    }
  }
  return count;
}

/** Puts the keys in jsonb's order. Of two members with one key, the later wins. */
export function jsonObject(members: readonly (readonly [string, JsonNode])[]): JsonObject {
  return new Map(
    members.toSorted(([left], [right]) => utf8Length(left) - utf8Length(right) || compareText(left, right)),
  );
}
