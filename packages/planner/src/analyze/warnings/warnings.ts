/** Statements that are valid, but seldom what their author meant. */
import { tokenize } from '@minisql/lexer';
import type * as ast from '@minisql/parser';
import { walk } from '@minisql/parser';
import { type Check, type Finding, isSingleRow, type Resolutions } from './finding.js';
import { missingJoinCondition } from './joins.js';
import { notInNullable, nullComparison } from './nulls.js';

const missingWhere: Check = (node) => {
  if ((node.kind !== 'update' && node.kind !== 'delete') || node.where) return null;
  const message = `${node.kind.toUpperCase()} without WHERE affects every row of "${node.table.name.name}"`;
  return { code: 'missing-where', message, hint: 'If that is meant, write WHERE true.', span: node.span };
};

const limitWithoutOrder: Check = (node, _, parent) => {
  if (!('limit' in node) || node.orderBy.length > 0 || isSingleRow(node)) return null;
  if (parent?.kind === 'subquery' && parent.form === 'exists') return null;
  const amount = node.limit?.kind === 'null' ? node.offset : (node.limit ?? node.offset);
  if (!amount) return null;
  const message = `${amount === node.limit ? 'LIMIT' : 'OFFSET'} without ORDER BY gives any of the rows`;
  return { code: 'limit-without-order', message, hint: 'Add ORDER BY to say which.', span: amount.span };
};

const TEXT_CHECKS: readonly Check[] = [missingWhere, nullComparison, notInNullable, limitWithoutOrder];

/** `columns` is null if the statement did not bind, which leaves only the checks of its text. */
export function findingsIn(statement: ast.Statement, columns: Resolutions | null): Finding[] {
  const checks = columns ? [...TEXT_CHECKS, missingJoinCondition] : TEXT_CHECKS;
  const known = columns ?? new Map();
  const findings: Finding[] = [];
  walk(statement, (node, parent) => {
    findings.push(...checks.flatMap((check) => check(node, known, parent) ?? []));
  });
  return findings;
}

export function missingSemicolon(sql: string, last: ast.Statement | undefined): Finding[] {
  if (!last) return [];
  const { end } = last.span;
  if (tokenize(sql.slice(end), { tolerant: true }).some(({ kind }) => kind !== 'comment')) return [];
  const message = 'the last statement does not end with a semicolon';
  const hint = 'Whatever is appended to the script would join it.';
  return [{ code: 'missing-semicolon', message, hint, span: { start: end, end } }];
}
