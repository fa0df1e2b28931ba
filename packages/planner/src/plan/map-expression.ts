import type { Expr } from './expression.js';

export type ExprMapper = (expr: Expr) => Expr;

/** Maps a list, and gives the same list back if no item changed. */
export function mapList<Item>(items: readonly Item[], map: (item: Item) => Item): readonly Item[] {
  let changed: Item[] | null = null;
  for (let index = 0; index < items.length; index++) {
    const mapped = map(items[index]);
    if (mapped === items[index]) continue;
    changed ??= items.slice();
    changed[index] = mapped;
  }
  return changed ?? items;
}

/** A copy with some fields replaced, or the node itself if they are the same: caches go by identity. */
export function withFields<Node extends object>(node: Node, fields: Partial<Node>): Node {
  for (const key in fields) {
    if (fields[key] !== node[key]) return { ...node, ...fields };
  }
  return node;
}

export function mapValue<Holder extends { readonly value: Expr }>(holder: Holder, map: ExprMapper): Holder {
  const value = map(holder.value);
  return value === holder.value ? holder : { ...holder, value };
}

/** Rebuilds an expression from its mapped operands. A subquery's plan is not one of them. */
export function mapOperands(expr: Expr, map: ExprMapper): Expr {
  switch (expr.kind) {
    case 'constant':
    case 'parameter':
    case 'column':
      return expr;
    case 'call':
      return withFields(expr, { args: mapList(expr.args, map) });
    case 'cast':
    case 'not':
    case 'isNull':
    case 'isTruth':
      return withFields(expr, { operand: map(expr.operand) });
    case 'domain':
      return withFields(expr, {
        operand: map(expr.operand),
        checks: mapList(expr.checks, (check) => withFields(check, { condition: map(check.condition) })),
      });
    case 'compare':
    case 'distinct':
    case 'nullif':
      return withFields(expr, { left: map(expr.left), right: map(expr.right) });
    case 'quantified':
      return withFields(expr, { left: map(expr.left), array: map(expr.array) });
    case 'and':
    case 'or':
    case 'coalesce':
    case 'extreme':
      return withFields(expr, { operands: mapList(expr.operands, map) });
    case 'case':
      return withFields(expr, {
        subject: expr.subject && mapValue(expr.subject, map),
        branches: mapList(expr.branches, (branch) =>
          withFields(branch, { when: map(branch.when), result: map(branch.result) }),
        ),
        otherwise: map(expr.otherwise),
      });
    case 'array':
      return withFields(expr, { elements: mapList(expr.elements, map) });
    case 'row':
      return withFields(expr, { fields: mapList(expr.fields, map) });
    case 'field':
      return withFields(expr, { record: map(expr.record) });
    case 'subscript':
      return withFields(expr, {
        container: map(expr.container),
        subscripts: mapList(expr.subscripts, (each) =>
          withFields(each, { lower: each.lower && map(each.lower), upper: each.upper && map(each.upper) }),
        ),
      });
    case 'subquery':
      return mapValue(expr, map);
  }
}

export function operandsOf(expr: Expr): Expr[] {
  const operands: Expr[] = [];
  mapOperands(expr, (operand) => {
    operands.push(operand);
    return operand;
  });
  return operands;
}

/** The first part of an expression that passes the test, leaving out the plans of subqueries. */
export function findExpr(expr: Expr, test: (part: Expr) => boolean): Expr | undefined {
  if (test(expr)) return expr;
  for (const operand of operandsOf(expr)) {
    const found = findExpr(operand, test);
    if (found) return found;
  }
  return undefined;
}
