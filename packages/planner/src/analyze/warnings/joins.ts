/** Tables that are joined so that every row of one meets every row of the other. */
import type * as ast from '@minisql/parser';
import { walk } from '@minisql/parser';
import { type Check, conjunctsOf, type Finding, isSingleRow, namesIn, type Resolutions } from './finding.js';

/** Items that should be tied together, and the conditions that could do it. */
type Joined = Readonly<{ items: readonly ast.FromItem[]; conditions: readonly ast.Expr[] }>;

function qualifiersIn(node: ast.Node, columns: Resolutions): (string | null)[] {
  const qualifiers: (string | null)[] = [];
  walk(node, (part) => {
    if (part.kind === 'column') qualifiers.push(columns.get(part)?.[0].qualifier ?? null);
  });
  return qualifiers;
}

/** A function, a LATERAL item and a single row are meant to meet every row. */
function needsCondition(item: ast.FromItem): boolean {
  if (item.kind !== 'derivedTable') return item.kind !== 'functionTable';
  const { query } = item;
  return (
    !item.lateral && !isSingleRow(query) && !query.limit && (query.kind !== 'select' || query.from.length > 0)
  );
}

function unjoined(item: ast.FromItem, to: ast.FromItem): Finding {
  return {
    code: 'missing-join-condition',
    message: `no condition joins "${namesIn(item)[0]}" to "${namesIn(to)[0]}"`,
    hint: 'If every pair of rows is meant, write CROSS JOIN.',
    span: item.span,
  };
}

function checkTies({ items, conditions }: Joined, columns: Resolutions): Finding | null {
  const tables = items.filter(needsCondition);
  if (tables.length < 2) return null;
  const named = [
    ...conditions.map((condition) => qualifiersIn(condition, columns)),
    // A LATERAL item ties itself to those whose columns it uses.
    ...items
      .filter((item) => !needsCondition(item))
      .map((item) => [...namesIn(item), ...qualifiersIn(item, columns)]),
  ];
  // A column that USING merged has no qualifier. It comes from a join.
  const isNamed = (item: ast.FromItem, names: readonly (string | null)[]): boolean =>
    namesIn(item).some((name) => names.includes(name)) || (item.kind === 'join' && names.includes(null));
  const ties = named.map((names) => items.filter((item) => isNamed(item, names)));
  const reached = new Set(tables.slice(0, 1));
  for (const item of reached) {
    for (const tied of ties.filter((tie) => tie.includes(item)).flat()) reached.add(tied);
  }
  const apart = tables.find((item) => !reached.has(item));
  return apart ? unjoined(apart, tables[0]) : null;
}

function checkJoin(join: ast.FromItem, where: readonly ast.Expr[], columns: Resolutions): Finding | null {
  if (join.kind !== 'join') return null;
  const { left, right, on } = join;
  const inner = checkJoin(left, where, columns) ?? checkJoin(right, where, columns);
  // CROSS JOIN and ON true say that every pair is meant.
  if (inner || join.type === 'cross' || on?.kind === 'boolean' || columns.get(join)?.length) return inner;
  return checkTies({ items: [left, right], conditions: [...conjunctsOf(on), ...where] }, columns);
}

function fromListOf(node: ast.Node): Joined | null {
  if (node.kind === 'select') return { items: node.from, conditions: conjunctsOf(node.where) };
  if (node.kind !== 'update' && node.kind !== 'delete') return null;
  const others = node.kind === 'update' ? node.from : node.using;
  return { items: [node.table, ...others], conditions: conjunctsOf(node.where) };
}

export const missingJoinCondition: Check = (node, columns) => {
  const list = fromListOf(node);
  if (!list) return null;
  const inJoins = list.items.flatMap((item) => checkJoin(item, list.conditions, columns) ?? []);
  return inJoins.at(0) ?? checkTies(list, columns);
};
