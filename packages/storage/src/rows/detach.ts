/**
 * V8 makes a substring point into its source, so one stored word could keep a whole script alive. A view
 * of bytes does the same to its buffer. These give equal values that refer to nothing else.
 */
import { Jsonb, type JsonNode, SqlArray, type Value } from '@minisql/types';

/** Shorter substrings are copies already. */
const SHORTEST_SLICE = 13;

export function detachText(text: string): string {
  return text.length < SHORTEST_SLICE ? text : [text.slice(0, 1), text.slice(1)].join('');
}

export function detachValue(value: Value | JsonNode): Value | JsonNode {
  if (typeof value === 'string') return detachText(value);
  if (Array.isArray(value)) {
    const elements: Value[] = value.slice();
    for (let place = 0; place < elements.length; place++)
      elements[place] = detachValue(elements[place]) as Value;
    return elements;
  }
  if (value instanceof Map) {
    const members = new Map<string, JsonNode>();
    for (const [key, member] of value) members.set(detachText(key), detachValue(member) as JsonNode);
    return members;
  }
  if (value instanceof Jsonb) return new Jsonb(detachValue(value.root) as JsonNode);
  if (value instanceof SqlArray)
    return new SqlArray(detachValue(value.elements) as Value[], value.dimensions);
  return value instanceof Uint8Array ? new Uint8Array(value) : value;
}
