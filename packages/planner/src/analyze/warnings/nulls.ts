/** Comparisons that a null keeps from ever being true. */
import type * as ast from '@minisql/parser';
import { type Check, type ColumnFacts, conjunctsOf, namesIn, type Resolutions } from './finding.js';

const isNull = (node: ast.Expr): boolean =>
  node.kind === 'cast' ? isNull(node.operand) : node.kind === 'null';

export const nullComparison: Check = (node, _, parent) => {
  const code = 'null-comparison';
  const { span } = node;
  if (node.kind === 'when' && parent?.kind === 'case' && parent.operand && isNull(node.condition))
    return { code, message: 'WHEN NULL never matches', hint: 'Use CASE WHEN with IS NULL.', span };
  if (node.kind !== 'binary' || (node.operator !== '=' && node.operator !== '<>')) return null;
  if (!isNull(node.left) && !isNull(node.right)) return null;
  const hint = `Use IS ${node.operator === '=' ? '' : 'NOT '}NULL.`;
  return { code, message: `${node.operator} NULL is never true`, hint, span };
};

/** The columns of which any one being null makes the expression null. */
function strictInputs(node: ast.Expr, columns: Resolutions): readonly ColumnFacts[] {
  if (node.kind === 'binary') return [node.left, node.right].flatMap((side) => strictInputs(side, columns));
  if (node.kind === 'cast' || node.kind === 'unary') return strictInputs(node.operand, columns);
  return columns.get(node) ?? [];
}

/** The columns that are not null where the condition holds. */
function ruledOutBy(condition: ast.Expr, columns: Resolutions): readonly ColumnFacts[] {
  if (condition.kind === 'is')
    return condition.test === 'null' && condition.negated ? strictInputs(condition.operand, columns) : [];
  const isTest = condition.kind === 'between' || condition.kind === 'like' || condition.kind === 'inList';
  return strictInputs(isTest ? condition.operand : condition, columns);
}

/** The items that an outer join may fill with nulls. */
function optionalNames(item: ast.FromItem): string[] {
  if (item.kind !== 'join') return [];
  const { type, left, right } = item;
  return [
    ...(type === 'right' || type === 'full' ? namesIn(left) : optionalNames(left)),
    ...(type === 'left' || type === 'full' ? namesIn(right) : optionalNames(right)),
  ];
}

/** The conditions that hold for every row of the item. */
function innerConditions(item: ast.FromItem): ast.Expr[] {
  if (item.kind !== 'join' || item.type !== 'inner') return [];
  return [...conjunctsOf(item.on), ...innerConditions(item.left), ...innerConditions(item.right)];
}

function nullableOutput(query: ast.Query, columns: Resolutions): ColumnFacts | undefined {
  if (query.kind === 'setOperation')
    return nullableOutput(query.left, columns) ?? nullableOutput(query.right, columns);
  if (query.kind !== 'select') return undefined;
  const optional: (string | null)[] = query.from.flatMap(optionalNames);
  const ruledOut = [...conjunctsOf(query.where), ...query.from.flatMap(innerConditions)].flatMap(
    (condition) => ruledOutBy(condition, columns),
  );
  return query.targets
    .flatMap(({ expression }) => strictInputs(expression, columns))
    .filter(({ isNullable, qualifier }) => isNullable || optional.includes(qualifier))
    .find(
      ({ name, qualifier }) => !ruledOut.some((each) => each.name === name && each.qualifier === qualifier),
    );
}

/** The subquery of `NOT IN (…)`, or of `<> ALL (…)`, which means the same. */
function excludedRows(node: ast.Node): ast.Query | null {
  const test = node.kind === 'not' ? node.operand : node;
  if (test.kind !== 'quantifiedQuery') return null;
  const excluding = node.kind === 'not' ? '= any' : '<> all';
  return `${test.operator} ${test.quantifier}` === excluding ? test.query : null;
}

export const notInNullable: Check = (node, columns) => {
  const code = 'not-in-nullable';
  const { span } = node;
  if (node.kind === 'inList' && node.negated && node.list.some(isNull))
    return {
      code,
      message: 'NOT IN a list with NULL is never true',
      hint: 'Take NULL out of the list.',
      span,
    };
  const query = excludedRows(node);
  const column = query && nullableOutput(query, columns);
  if (!column) return null;
  return {
    code,
    message: `NOT IN is never true once "${column.name}" holds a null`,
    hint: 'Use NOT EXISTS.',
    span,
  };
};
