import type { Span } from '@minisql/errors';
import type * as ast from '@minisql/parser';

export type WarningCode =
  | 'missing-where'
  | 'null-comparison'
  | 'not-in-nullable'
  | 'missing-join-condition'
  | 'limit-without-order'
  | 'missing-semicolon';

export type Finding = Readonly<{ code: WarningCode; message: string; hint: string; span: Span }>;

/** What the checks know of a column that a name stands for. */
export interface ColumnFacts {
  /** The name or alias of its FROM item. */
  readonly qualifier: string | null;
  readonly name: string;
  /** Whether it is a table's or a view's column that is not declared NOT NULL. */
  readonly isNullable: boolean;
}

/** The columns behind each column reference, each `*`, and each join with USING or NATURAL. */
export type Resolutions = ReadonlyMap<ast.Node, readonly ColumnFacts[]>;

export type Check = (node: ast.Node, columns: Resolutions, parent: ast.Node | null) => Finding | null;

export function conjunctsOf(condition: ast.Expr | null): ast.Expr[] {
  if (condition?.kind === 'logical' && condition.operator === 'and')
    return condition.operands.flatMap(conjunctsOf);
  return condition ? [condition] : [];
}

/** The names that qualify the columns of a FROM item. */
export function namesIn(item: ast.FromItem): string[] {
  if (item.alias) return [item.alias.name];
  if (item.kind === 'join') return [...namesIn(item.left), ...namesIn(item.right)];
  return item.kind === 'table' ? [item.name.name] : [];
}

const AGGREGATES: ReadonlySet<string> = new Set(['count', 'sum', 'avg', 'min', 'max']);

/** Whether it is plain from a query's text that it has at most one row before its LIMIT. */
export function isSingleRow(query: ast.Query): boolean {
  if (query.kind !== 'select') return query.kind === 'values' && query.rows.length === 1;
  const isAggregate = ({ expression }: ast.Target): boolean =>
    expression.kind === 'call' && expression.over === null && AGGREGATES.has(expression.name);
  return query.groupBy.length === 0 && query.targets.some(isAggregate);
}
