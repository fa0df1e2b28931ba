/** A single SELECT, VALUES or TABLE, without the clauses that any query may have. */

import type { Span } from '@minisql/errors';
import { isBareLabel } from '@minisql/lexer';
import type {
  Expr,
  FromItem,
  GroupItem,
  NamedWindow,
  Persistence,
  Select,
  Target,
  Values,
} from '../../ast/index.js';
import { parseWindowSpec } from '../expression/window.js';
import { isLabel, parseLabel, parseName, parseQualifiedName, parseRelationName } from '../names.js';
import { atQueryContinuation, Levels, type Parser, parseExpr, parseWhere } from '../parser.js';
import { parseFromItem } from './from.js';

export function parseTarget(parser: Parser): Target {
  const { start, end } = parser.token;
  if (parser.accept('*')) return starTarget({ start, end });
  const expression = parseExpr(parser);
  const named = parser.accept('as') || (isLabel(parser.token) && isBareLabel(parser.token.symbol));
  const alias = named ? parseLabel(parser) : null;
  return { kind: 'target', span: parser.spanFrom(start), expression, alias };
}

function starTarget(span: Span): Target {
  return { kind: 'target', span, expression: { kind: 'star', span, qualifiers: [] }, alias: null };
}

export function parsePersistence(parser: Parser): Persistence {
  const word = parser.acceptOneOf([
    'temp',
    'temporary',
    'local temp',
    'local temporary',
    'global temp',
    'global temporary',
    'unlogged',
  ]);
  if (word === null) return 'permanent';
  return word === 'unlogged' ? word : 'temporary';
}

function parseInto(parser: Parser, targets: readonly Target[]): void {
  const { start } = parser.previous;
  // A table may itself be named `temp`.
  const next = parser.peek();
  const modified = next.symbol === 'table' || (isLabel(next) && next.category !== 'reserved');
  const persistence = modified ? parsePersistence(parser) : 'permanent';
  parser.accept('table');
  const name = parseQualifiedName(parser);
  if (parser.into !== null) throw parser.error('SELECT ... INTO is not allowed here', start);
  parser.into = { targets, name, persistence };
}

function parseGroupItem(parser: Parser): GroupItem {
  const { start } = parser.token;
  if (parser.acceptPhrase('( )'))
    return { kind: 'groupingSet', span: parser.spanFrom(start), type: 'empty', items: [] };
  const opening = parser.acceptOneOf(['rollup (', 'cube (', 'grouping sets (']);
  if (opening === null) return parseExpr(parser);
  const type = ({ 'rollup (': 'rollup', 'cube (': 'cube', 'grouping sets (': 'sets' } as const)[opening];
  const outer = parser.enter(Levels.expression);
  const items = parser.list(type === 'sets' ? parseGroupItem : parseExpr);
  parser.leave(Levels.expression, outer);
  parser.expect(')');
  return { kind: 'groupingSet', span: parser.spanFrom(start), type, items };
}

function parseNamedWindow(parser: Parser): NamedWindow {
  const { start } = parser.token;
  const name = parseName(parser);
  parser.expect('as');
  const window = parseWindowSpec(parser);
  return { kind: 'namedWindow', span: parser.spanFrom(start), name, window };
}

function atEmptyTargets(parser: Parser): boolean {
  const { symbol, category } = parser.token;
  if (category !== 'reserved') return symbol === ')' || parser.atStatementEnd();
  return atQueryContinuation(parser) || (symbol !== 'array' && !isBareLabel(symbol));
}

const parseExprList = (parser: Parser): Expr[] => parser.parenthesizedList(parseExpr);

export function parseSelect(parser: Parser): Select {
  const { start } = parser.advance();
  const distinct = !parser.accept('all') && parser.accept('distinct');
  const distinctOn = distinct && parser.accept('on') ? parseExprList(parser) : [];
  const targets = !distinct && atEmptyTargets(parser) ? [] : parser.list(parseTarget);
  if (parser.accept('into')) parseInto(parser, targets);
  const from = parser.accept('from') ? parser.list(parseFromItem) : [];
  const where = parseWhere(parser);
  const grouped = parser.accept('group');
  if (grouped) parser.expect('by');
  const groupDistinct = grouped && !parser.accept('all') && parser.accept('distinct');
  const groupBy = grouped ? parser.list(parseGroupItem) : [];
  const having = parser.accept('having') ? parseExpr(parser) : null;
  const windows = parser.accept('window') ? parser.list(parseNamedWindow) : [];
  return {
    kind: 'select',
    span: parser.spanFrom(start),
    with: null,
    distinct,
    distinctOn,
    targets,
    from,
    where,
    groupBy,
    groupDistinct,
    having,
    windows,
    orderBy: [],
    limit: null,
    offset: null,
    withTies: false,
    locking: [],
  };
}

export const NO_CLAUSES = {
  with: null,
  orderBy: [],
  limit: null,
  offset: null,
  withTies: false,
  locking: [],
} as const;

/** `SELECT targets FROM from`, for syntax that is short for it. */
export function plainSelect(span: Span, targets: readonly Target[], from: readonly FromItem[]): Select {
  const grouping = { groupBy: [], groupDistinct: false, having: null, windows: [] };
  return {
    kind: 'select',
    span,
    distinct: false,
    distinctOn: [],
    targets,
    from,
    where: null,
    ...grouping,
    ...NO_CLAUSES,
  };
}

export function plainValues(span: Span, rows: Values['rows']): Values {
  return { kind: 'values', span, rows, ...NO_CLAUSES };
}

export function parseValues(parser: Parser): Values {
  const { start } = parser.advance();
  const rows = parser.list(parseExprList);
  return plainValues(parser.spanFrom(start), rows);
}

export function parseTableQuery(parser: Parser): Select {
  const { start } = parser.advance();
  const only = parser.at('only');
  const name = parseRelationName(parser);
  const span = parser.spanFrom(start);
  return plainSelect(span, [starTarget(span)], [{ kind: 'table', span: name.span, name, only, alias: null }]);
}
