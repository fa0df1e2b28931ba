/** Traversal needs no case for each kind of node: any object in a tree that has a `kind` is a node. */
import type { Node } from '../ast/index.js';

/** Returns false to skip the node's children. */
export type Visitor = (node: Node, parent: Node | null) => unknown;

/** Returns the node to put in place of `node`, which must be one that may stand there, or nothing to keep it. */
export type Rewriter = (node: Node) => Node | null | undefined;

const isNode = (value: unknown): value is Node =>
  typeof value === 'object' && value !== null && 'kind' in value;

function walkValue(value: unknown, parent: Node | null, visit: Visitor): void {
  if (Array.isArray(value)) {
    for (const item of value) walkValue(item, parent, visit);
  } else if (isNode(value) && visit(value, parent) !== false) {
    for (const field of Object.values(value)) walkValue(field, value, visit);
  }
}

/** Calls `visit` on every node, a parent before its children. */
export function walk(tree: Node | readonly Node[], visit: Visitor): void {
  walkValue(tree, null, visit);
}

function transformValue(value: unknown, rewrite: Rewriter): unknown {
  if (Array.isArray(value)) {
    const items = value.map((item) => transformValue(item, rewrite));
    return items.every((item, index) => item === value[index]) ? value : items;
  }
  if (!isNode(value)) return value;
  let node = value;
  for (const [key, field] of Object.entries(value)) {
    const changed = transformValue(field, rewrite);
    if (changed !== field) node = { ...node, [key]: changed };
  }
  return rewrite(node) ?? node;
}

/** Rewrites every node, children before their parent. The input is untouched, and unchanged parts are shared. */
export function transform<Tree extends Node | readonly Node[]>(tree: Tree, rewrite: Rewriter): Tree {
  return transformValue(tree, rewrite) as Tree;
}
