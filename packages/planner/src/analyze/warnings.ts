/** Statements that are valid, but seldom what their author meant. */
import type { Span } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { walk } from '@minisql/parser';
import type { ResolvedColumn } from '../environment.js';

export type WarningCode =
  | 'missing-where'
  | 'null-comparison'
  | 'not-in-nullable'
  | 'missing-join-condition'
  | 'limit-without-order'
  | 'missing-semicolon';

export type Finding = Readonly<{ code: WarningCode; message: string; hint: string; span: Span }>;

type Resolutions = ReadonlyMap<ast.Node, ResolvedColumn>;
type Check = (node: ast.Node, columns: Resolutions) => Finding | null;

function conjunctsOf(condition: ast.Expr | null): ast.Expr[] {
  if (condition?.kind === 'logical' && condition.operator === 'and')
    return condition.operands.flatMap(conjunctsOf);
  return condition ? [condition] : [];
}

const missingWhere: Check = (node) => {
  if ((node.kind !== 'update' && node.kind !== 'delete') || node.where) return null;
  const message = `${node.kind.toUpperCase()} without WHERE affects every row of "${node.table.name.name}"`;
  return { code: 'missing-where', message, hint: 'If that is meant, write WHERE true.', span: node.span };
};

const nullComparison: Check = (node) => {
  if (node.kind !== 'binary' || (node.operator !== '=' && node.operator !== '<>')) return null;
  if (node.left.kind !== 'null' && node.right.kind !== 'null') return null;
  const hint = `Use IS ${node.operator === '=' ? '' : 'NOT '}NULL.`;
  return { code: 'null-comparison', message: `${node.operator} NULL is never true`, hint, span: node.span };
};

function nullableOutput(query: ast.Query, columns: Resolutions): ResolvedColumn | undefined {
  if (query.kind === 'setOperation')
    return nullableOutput(query.left, columns) ?? nullableOutput(query.right, columns);
  if (query.kind !== 'select') return undefined;
  const isRuledOut = (column: ResolvedColumn): boolean =>
    conjunctsOf(query.where).some((test) => {
      const tested =
        test.kind === 'is' && test.test === 'null' && test.negated
          ? [test.operand]
          : test.kind === 'binary'
            ? [test.left, test.right]
            : [];
      return tested.some((operand) => columns.get(operand) === column);
    });
  return query.targets
    .map(({ expression }) => columns.get(expression))
    .find(
      (column) =>
        column?.origin &&
        !column.origin.relation.columns[column.origin.position].notNull &&
        !isRuledOut(column),
    );
}

const notInNullable: Check = (node, columns) => {
  const code = 'not-in-nullable';
  if (node.kind === 'inList' && node.negated && node.list.some(({ kind }) => kind === 'null')) {
    return {
      code,
      message: 'NOT IN a list with NULL is never true',
      hint: 'Take NULL out of the list.',
      span: node.span,
    };
  }
  const inner = node.kind === 'not' ? node.operand : null;
  const column =
    inner?.kind === 'quantifiedQuery' &&
    inner.operator === '=' &&
    inner.quantifier === 'any' &&
    nullableOutput(inner.query, columns);
  if (!column) return null;
  return {
    code,
    message: `NOT IN is never true once "${column.name}" holds a null`,
    hint: 'Use NOT EXISTS.',
    span: node.span,
  };
};

function namesIn(item: ast.FromItem): string[] {
  if (item.alias) return [item.alias.name];
  if (item.kind === 'join') return [...namesIn(item.left), ...namesIn(item.right)];
  return item.kind === 'table' ? [item.name.name] : [];
}

function qualifiersIn(node: ast.Node, columns: Resolutions): (string | null | undefined)[] {
  const qualifiers: (string | null | undefined)[] = [];
  walk(node, (part) => {
    if (part.kind === 'column') qualifiers.push(columns.get(part)?.qualifier);
  });
  return qualifiers;
}

/** The items in a list that are joined by commas alone, and the conditions that could tie them. */
function commaJoinOf(node: ast.Node): { items: readonly ast.FromItem[]; where: ast.Expr | null } | null {
  if (node.kind === 'select') return { items: node.from, where: node.where };
  if (node.kind === 'update') return { items: [node.table, ...node.from], where: node.where };
  return node.kind === 'delete' ? { items: [node.table, ...node.using], where: node.where } : null;
}

const missingJoinCondition: Check = (node, columns) => {
  const join = commaJoinOf(node);
  if (!join || join.items.length < 2) return null;
  // A LATERAL item ties itself to those whose columns it uses.
  const ties = [
    ...conjunctsOf(join.where).map((condition) => qualifiersIn(condition, columns)),
    ...join.items
      .filter((item) => item.kind === 'functionTable' || (item.kind === 'derivedTable' && item.lateral))
      .map((item) => [...namesIn(item), ...qualifiersIn(item, columns)]),
  ].map((names) => join.items.filter((item) => namesIn(item).some((name) => names.includes(name))));
  const tables = join.items.filter(({ kind }) => kind === 'table' || kind === 'join');
  const reached = new Set(tables.slice(0, 1));
  for (const item of reached) {
    for (const tied of ties.filter((tie) => tie.includes(item)).flat()) reached.add(tied);
  }
  const apart = tables.find((item) => !reached.has(item));
  if (!apart) return null;
  const message = `no condition joins "${namesIn(apart)[0]}" to "${namesIn(tables[0])[0]}"`;
  return {
    code: 'missing-join-condition',
    message,
    hint: 'If every pair of rows is meant, write CROSS JOIN.',
    span: apart.span,
  };
};

const limitWithoutOrder: Check = (node) => {
  if (!('limit' in node) || node.orderBy.length > 0) return null;
  const amount = node.limit?.kind === 'null' ? node.offset : (node.limit ?? node.offset);
  if (!amount) return null;
  const message = `${amount === node.limit ? 'LIMIT' : 'OFFSET'} without ORDER BY gives any of the rows`;
  return { code: 'limit-without-order', message, hint: 'Add ORDER BY to say which.', span: amount.span };
};

const CHECKS: readonly Check[] = [
  missingWhere,
  nullComparison,
  notInNullable,
  missingJoinCondition,
  limitWithoutOrder,
];

/** `columns` is null if the statement did not bind, which leaves only the checks of its text. */
export function findingsIn(statement: ast.Statement, columns: Resolutions | null): Finding[] {
  const checks = columns ? CHECKS : CHECKS.filter((check) => check !== missingJoinCondition);
  const findings: Finding[] = [];
  walk(statement, (node) => {
    findings.push(...checks.flatMap((check) => check(node, columns ?? new Map()) ?? []));
  });
  return findings;
}
