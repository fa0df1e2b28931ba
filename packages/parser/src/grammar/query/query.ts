/** Set operations, and the clauses that any query may have. */
import type { Expr, LockingClause, Query, WithClause } from '../../ast/index.js';
import { Precedence, SET_PRECEDENCE } from '../../syntax/precedence.js';
import { parseOrderBy } from '../expression/window.js';
import { parseQualifiedName } from '../names.js';
import { atQueryContinuation, Levels, type Parser, parseExpr, parseParenthesizedQuery } from '../parser.js';
import { NO_CLAUSES, parseSelect, parseTableQuery, parseValues } from './select.js';
import { parseWith } from './with.js';

type Limits = { limit: Expr | null; offset: Expr | null; withTies: boolean };

function parseOperand(parser: Parser): Query {
  switch (parser.token.symbol) {
    case 'select':
      return parseSelect(parser);
    case 'values':
      return parseValues(parser);
    case 'table':
      return parseTableQuery(parser);
    default:
      return parseParenthesizedQuery(parser);
  }
}

function parseSetOperations(parser: Parser, start: number, first: Query, floor: number): Query {
  let left = first;
  for (;;) {
    const operator = parser.token.symbol;
    if (operator !== 'union' && operator !== 'intersect' && operator !== 'except') return left;
    if (SET_PRECEDENCE[operator] <= floor) return left;
    parser.advance();
    parser.sink();
    const all = !parser.accept('distinct') && parser.accept('all');
    const right = parseSetOperations(
      parser,
      parser.token.start,
      parseOperand(parser),
      SET_PRECEDENCE[operator],
    );
    left = { kind: 'setOperation', span: parser.spanFrom(start), operator, all, left, right, ...NO_CLAUSES };
  }
}

function parseLimit(parser: Parser): Expr {
  const { start } = parser.advance();
  const limit: Expr = parser.accept('all')
    ? { kind: 'null', span: parser.spanFrom(start) }
    : parseExpr(parser);
  if (!parser.at(',')) return limit;
  throw parser.error(
    'LIMIT #,# syntax is not supported',
    start,
    undefined,
    'Use separate LIMIT and OFFSET clauses.',
  );
}

function parseFetchFirst(parser: Parser, limits: Limits): void {
  const { start } = parser.advance();
  parser.expectOneOf(['first', 'next']);
  const counted = !parser.at('rows') && !(parser.at('row') && parser.peek().symbol !== '(');
  limits.limit = counted
    ? parser.rules.expression(parser, Precedence.primary, true)
    : { kind: 'number', span: parser.spanFrom(start), text: '1' };
  parser.expectOneOf(['row', 'rows']);
  limits.withTies = parser.expectOneOf(['only', 'with ties']) === 'with ties';
}

function parseLimits(parser: Parser): Limits {
  const limits: Limits = { limit: null, offset: null, withTies: false };
  for (;;) {
    if (limits.limit === null && parser.at('limit')) limits.limit = parseLimit(parser);
    else if (limits.limit === null && parser.at('fetch')) parseFetchFirst(parser, limits);
    else if (limits.offset === null && parser.accept('offset')) {
      limits.offset = parseExpr(parser);
      parser.acceptOneOf(['row', 'rows']);
    } else return limits;
  }
}

function parseLocking(parser: Parser): LockingClause[] {
  const clauses: LockingClause[] = [];
  if (parser.acceptPhrase('for read only')) return clauses;
  while (parser.at('for')) {
    const { start } = parser.advance();
    const strength = parser.expectOneOf(['update', 'no key update', 'share', 'key share']);
    const tables = parser.accept('of') ? parser.list(parseQualifiedName) : [];
    const wait = parser.acceptOneOf(['nowait', 'skip locked']);
    clauses.push({ kind: 'locking', span: parser.spanFrom(start), strength, tables, wait });
  }
  return clauses;
}

/** Adds clauses to `body`, which has some already if it stood in parentheses. */
function parseClauses(parser: Parser, start: number, body: Query, withClause: WithClause | null): Query {
  const clausesStart = parser.token.start;
  const sortKeys = parseOrderBy(parser);
  const earlyLocking = parseLocking(parser);
  const limits = parseLimits(parser);
  const locking = earlyLocking.length > 0 ? earlyLocking : parseLocking(parser);
  const fail = (message: string): never => {
    throw parser.error(message, Math.min(clausesStart, parser.previous.start));
  };
  if (sortKeys.length > 0 && body.orderBy.length > 0) fail('multiple ORDER BY clauses not allowed');
  if (limits.offset !== null && body.offset !== null) fail('multiple OFFSET clauses not allowed');
  if (limits.limit !== null && body.limit !== null) fail('multiple LIMIT clauses not allowed');
  if (withClause !== null && body.with !== null) fail('multiple WITH clauses not allowed');
  const query: Query = {
    ...body,
    span: parser.spanFrom(start),
    with: withClause ?? body.with,
    orderBy: sortKeys.length > 0 ? sortKeys : body.orderBy,
    limit: limits.limit ?? body.limit,
    offset: limits.offset ?? body.offset,
    withTies: limits.withTies || body.withTies,
    locking: [...body.locking, ...locking],
  };
  if (query.withTies && query.orderBy.length === 0)
    fail('WITH TIES cannot be specified without ORDER BY clause');
  if (query.withTies && query.locking.some((clause) => clause.wait === 'skip locked')) {
    fail('SKIP LOCKED and WITH TIES options cannot be used together');
  }
  return query;
}

/** A query whose WITH clause, or whose first operand, has been read. */
export function parseQueryAfter(parser: Parser, withClause: WithClause | null, first?: Query): Query {
  const outer = parser.enter(Levels.query);
  const bodyStart = first?.span.start ?? parser.token.start;
  const body = parseSetOperations(parser, bodyStart, first ?? parseOperand(parser), 0);
  const hasClauses = withClause !== null || atQueryContinuation(parser);
  const query = hasClauses
    ? parseClauses(parser, withClause?.span.start ?? bodyStart, body, withClause)
    : body;
  parser.leave(Levels.query, outer);
  return query;
}

export function parseQuery(parser: Parser, first?: Query): Query {
  return parseQueryAfter(parser, first === undefined ? parseWith(parser) : null, first);
}
