import { SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { INT8 } from '@minisql/types';
import { columnsUsedBy, overlaps, unionOf } from '../../plan/columns.js';
import type { Expr } from '../../plan/expression.js';
import type { Plan, SortKey } from '../../plan/plan.js';
import { errorAt, syntaxError } from '../errors.js';
import { bind, inClause, type Scope } from '../scope.js';
import { coerceArgument } from '../types/coerce.js';

function bindAmount(node: ast.Expr | null, clause: string, outer: Scope): Expr | null {
  if (!node) return null;
  const scope = inClause(outer, clause);
  const amount = coerceArgument(bind(node, scope), INT8, clause, scope);
  const own = unionOf(scope.items.flatMap(({ columns }) => columns.map(({ value }) => columnsUsedBy(value))));
  if (!overlaps(columnsUsedBy(amount), own)) return amount;
  throw errorAt(
    SqlState.invalidColumnReference,
    `argument of ${clause} must not contain variables`,
    node.span,
  );
}

export function withLimit(input: Plan, node: ast.Query, order: readonly SortKey[], scope: Scope): Plan {
  if (!node.limit && !node.offset) return input;
  if (node.withTies && node.limit?.kind === 'null') {
    throw errorAt(
      SqlState.invalidRowCountInLimitClause,
      'row count cannot be null in FETCH FIRST ... WITH TIES clause',
      node.limit.span,
    );
  }
  if (node.withTies && order.length === 0)
    throw syntaxError('WITH TIES cannot be specified without ORDER BY clause', node.span);
  const offset = bindAmount(node.offset, 'OFFSET', scope);
  const count = bindAmount(node.limit, 'LIMIT', scope);
  return {
    kind: 'limit',
    input,
    count,
    offset,
    ties: node.withTies ? order.map(({ value }) => value) : null,
  };
}

export function withSort(input: Plan, keys: readonly SortKey[]): Plan {
  return keys.length === 0 ? input : { kind: 'sort', input, keys, keep: null };
}
