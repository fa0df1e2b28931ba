import { SqlState } from '@minisql/errors';
import type {
  FrameBound,
  NullsOrder,
  SortDirection,
  SortKey,
  WindowFrame,
  WindowSpec,
} from '../../ast/index.js';
import { isName, parseName } from '../names.js';
import { type Parser, parseExpr } from '../parser.js';

export function parseNullsOrder(parser: Parser): NullsOrder | null {
  return parser.accept('nulls') ? parser.expectOneOf(['first', 'last']) : null;
}

function parseDirection(parser: Parser): SortDirection | null {
  if (parser.accept('desc')) return 'desc';
  if (parser.accept('asc')) return 'asc';
  if (!parser.accept('using')) return null;
  if (parser.accept('<')) return 'asc';
  if (parser.accept('>')) return 'desc';
  if (!parser.atKind('operator') && !parser.at('operator')) throw parser.unexpected();
  throw parser.unsupported('ORDER BY USING an operator other than < or >');
}

function parseSortKey(parser: Parser): SortKey {
  const { start } = parser.token;
  const expression = parseExpr(parser);
  const direction = parseDirection(parser);
  const nulls = parseNullsOrder(parser);
  return { kind: 'sortKey', span: parser.spanFrom(start), expression, direction, nulls };
}

export function parseOrderBy(parser: Parser): SortKey[] {
  if (!parser.accept('order')) return [];
  parser.expect('by');
  return parser.list(parseSortKey);
}

function parseFrameBound(parser: Parser): FrameBound {
  const { start } = parser.token;
  const fixed = parser.acceptOneOf(['unbounded preceding', 'unbounded following', 'current row']);
  const offset = fixed === null ? parseExpr(parser) : null;
  const type = fixed ?? parser.expectOneOf(['preceding', 'following']);
  return { kind: 'frameBound', span: parser.spanFrom(start), type, offset };
}

function frameFault(start: FrameBound['type'], end: FrameBound['type'], hasEnd: boolean): string | null {
  if (start === 'unbounded following') return 'frame start cannot be UNBOUNDED FOLLOWING';
  if (end === 'unbounded preceding') return 'frame end cannot be UNBOUNDED PRECEDING';
  if (start === 'current row' && end === 'preceding')
    return 'frame starting from current row cannot have preceding rows';
  if (start !== 'following' || (end !== 'preceding' && end !== 'current row')) return null;
  return `frame starting from following row cannot ${hasEnd ? 'have preceding rows' : 'end with current row'}`;
}

const FRAME_UNITS = ['rows', 'range', 'groups'] as const;

function parseFrame(parser: Parser): WindowFrame | null {
  const offset = parser.token.start;
  const unit = parser.acceptOneOf(FRAME_UNITS);
  if (unit === null) return null;
  const hasEnd = parser.accept('between');
  const start = parseFrameBound(parser);
  if (hasEnd) parser.expect('and');
  const end: FrameBound = hasEnd ? parseFrameBound(parser) : { ...start, type: 'current row', offset: null };
  const fault = frameFault(start.type, end.type, hasEnd);
  if (fault !== null) throw parser.error(fault, offset, SqlState.windowingError);
  const excluded = parser.accept('exclude')
    ? parser.expectOneOf(['current row', 'group', 'ties', 'no others'])
    : null;
  const exclude = excluded === 'no others' ? null : excluded;
  return { kind: 'frame', span: parser.spanFrom(offset), unit, start, end, exclude };
}

export function parseWindowSpec(parser: Parser): WindowSpec {
  const { start } = parser.token;
  parser.expect('(');
  const startsClause = parser.at('partition') || FRAME_UNITS.some((unit) => parser.at(unit));
  const base = isName(parser.token) && !startsClause ? parseName(parser) : null;
  const partitionBy = parser.acceptPhrase('partition by') ? parser.list(parseExpr) : [];
  const orderBy = parseOrderBy(parser);
  const frame = parseFrame(parser);
  parser.expect(')');
  return { kind: 'window', span: parser.spanFrom(start), base, partitionBy, orderBy, frame };
}
