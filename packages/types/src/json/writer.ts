import { formatNumeric } from '../numeric/index.js';
import { type JsonNode, Numeric } from '../value.js';
import { isJsonArray, isJsonObject } from './nodes.js';

const INDENT = '    ';

export function formatJsonNode(node: JsonNode): string {
  if (node instanceof Numeric) return formatNumeric(node);
  if (isJsonArray(node)) return `[${node.map(formatJsonNode).join(', ')}]`;
  if (!isJsonObject(node)) return JSON.stringify(node);
  const members: string[] = [];
  for (const [key, value] of node) members.push(`${JSON.stringify(key)}: ${formatJsonNode(value)}`);
  return `{${members.join(', ')}}`;
}

/** One element or member a line. `margin` is what the node's own line starts with. */
export function prettyJsonNode(node: JsonNode, margin = ''): string {
  const inner = margin + INDENT;
  const block = (lines: readonly string[]): string =>
    `${lines.map((line) => `\n${inner}${line}`).join(',')}\n${margin}`;
  if (isJsonArray(node)) return `[${block(node.map((element) => prettyJsonNode(element, inner)))}]`;
  if (!isJsonObject(node)) return formatJsonNode(node);
  return `{${block(Array.from(node, ([key, value]) => `${JSON.stringify(key)}: ${prettyJsonNode(value, inner)}`))}}`;
}
