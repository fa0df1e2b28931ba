/** Whether one jsonb value contains another, or has certain keys. */
import {
  BOOLEAN,
  compareJsonNodes,
  type Datum,
  isJsonArray,
  isJsonObject,
  JSONB,
  type Jsonb,
  type JsonNode,
  type SqlType,
  TEXT,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { TEXT_ARRAY, textElements } from './forms.js';

function containsNode(whole: JsonNode | undefined, part: JsonNode): boolean {
  if (whole === undefined) return false;
  if (isJsonArray(part)) {
    return (
      isJsonArray(whole) && part.every((wanted) => whole.some((element) => containsNode(element, wanted)))
    );
  }
  if (!isJsonObject(part)) return compareJsonNodes(whole, part) === 0;
  if (!isJsonObject(whole)) return false;
  for (const [key, wanted] of part) {
    if (!containsNode(whole.get(key), wanted)) return false;
  }
  return true;
}

/** At the top, and only there, an array also contains its scalars. */
function contains({ root: whole }: Jsonb, { root: part }: Jsonb): boolean {
  const isScalar = !isJsonArray(part) && !isJsonObject(part);
  return containsNode(whole, isScalar && isJsonArray(whole) ? [part] : part);
}

/** An array has its strings as keys, and a string has itself. */
function hasKey({ root }: Jsonb, key: string): boolean {
  if (isJsonObject(root)) return root.has(key);
  return isJsonArray(root) ? root.includes(key) : root === key;
}

function predicate<Operand extends Datum>(
  names: readonly string[],
  operand: SqlType<Operand>,
  run: (value: Jsonb, operand: Operand) => boolean,
): SqlFunction[] {
  const parameters: readonly [SqlType<Jsonb>, SqlType] = [JSONB, operand];
  return names.map((name) => defineScalar({ name, parameters, returns: BOOLEAN, neverNull: true, run }));
}

export const jsonbPredicates: readonly SqlFunction[] = [
  ...predicate(['@>', 'jsonb_contains'], JSONB, contains),
  ...predicate(['<@', 'jsonb_contained'], JSONB, (part, whole) => contains(whole, part)),
  ...predicate(['?', 'jsonb_exists'], TEXT, hasKey),
  ...predicate(['?|', 'jsonb_exists_any'], TEXT_ARRAY, (value, keys) =>
    textElements(keys).some((key) => key !== null && hasKey(value, key)),
  ),
  ...predicate(['?&', 'jsonb_exists_all'], TEXT_ARRAY, (value, keys) =>
    textElements(keys).every((key) => key === null || hasKey(value, key)),
  ),
];
