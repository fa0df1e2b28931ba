/** Operators, by precedence climbing. */
import type { Expr, LikeExpr } from '../../ast/index.js';
import { operatorPrecedence, Precedence } from '../../syntax/precedence.js';
import { isName, parseQualifiedName } from '../names.js';
import { Levels, type Parser } from '../parser.js';
import { parseType } from '../types.js';
import { syntaxCall } from './call.js';
import { parseNormalForm } from './keyword-call.js';
import { parsePrimary, parseQueryOrList } from './primary.js';

const LIKE_OPERATORS = { like: '~~', ilike: '~~*' } as const;

const atQualifiedOperator = (parser: Parser): boolean =>
  parser.at('operator') && parser.peek().symbol === '(';

/** `+` or `OPERATOR(pg_catalog.+)` */
function parseOperator(parser: Parser): string {
  if (!parser.accept('operator')) return parser.expectKind('operator');
  parser.expect('(');
  if (isName(parser.token)) {
    parser.advance();
    parser.expect('.');
  }
  const operator = parser.expectKind('operator');
  parser.expect(')');
  return operator;
}

function membershipPrecedence(parser: Parser, distance: number): number {
  switch (parser.peek(distance).symbol) {
    case 'between':
    case 'in':
    case 'like':
    case 'ilike':
      return Precedence.membership;
    case 'similar':
      // SUBSTRING (a SIMILAR b ESCAPE c) has no TO.
      return parser.peek(distance + 1).symbol === 'to' ? Precedence.membership : Precedence.lowest;
    default:
      return Precedence.lowest;
  }
}

/** The precedence of the current token as an infix or postfix operator; the lowest if it is none. */
function infixPrecedence(parser: Parser, restricted: boolean): number {
  const { kind, symbol, value } = parser.token;
  if (kind === 'operator') return operatorPrecedence(value);
  if (kind !== 'word') return symbol === '::' ? Precedence.cast : Precedence.lowest;
  if (symbol === 'is') return Precedence.is;
  if (atQualifiedOperator(parser)) return Precedence.other;
  if (restricted) return Precedence.lowest;
  switch (symbol) {
    case 'or':
      return Precedence.or;
    case 'and':
      return Precedence.and;
    case 'isnull':
    case 'notnull':
      return Precedence.is;
    case 'not':
      return membershipPrecedence(parser, 1);
    case 'at':
      return parser.peek().symbol === 'time' ? Precedence.atTimeZone : Precedence.lowest;
    case 'collate':
      return Precedence.collate;
    default:
      return membershipPrecedence(parser, 0);
  }
}

/** The right side of an operator that does not associate: `a < b < c` is an error. */
function parseLastOperand(parser: Parser, precedence: number, restricted: boolean): Expr {
  const operand = parseOperators(parser, precedence, restricted);
  if (infixPrecedence(parser, restricted) === precedence) throw parser.unexpected();
  return operand;
}

function negate(parser: Parser, start: number, negated: boolean, operand: Expr): Expr {
  return negated ? { kind: 'not', span: parser.spanFrom(start), operand } : operand;
}

const atQuantifier = (parser: Parser): boolean => parser.at('any') || parser.at('all') || parser.at('some');

function parseQuantified(parser: Parser, start: number, left: Expr, operator: string): Expr {
  const quantifier = parser.advance().symbol === 'all' ? 'all' : 'any';
  const inside = parseQueryOrList(parser);
  const span = parser.spanFrom(start);
  if (!Array.isArray(inside))
    return { kind: 'quantifiedQuery', span, operator, quantifier, left, query: inside };
  if (inside.length > 1) {
    throw parser.error(
      'syntax error at or near ","',
      inside[0].span.end,
      undefined,
      'Use IN (…), or ANY (ARRAY[…]).',
    );
  }
  return { kind: 'quantifiedArray', span, operator, quantifier, left, array: inside[0] };
}

function parseBinary(
  parser: Parser,
  start: number,
  left: Expr,
  precedence: number,
  restricted: boolean,
): Expr {
  const operator = parseOperator(parser);
  if (!restricted && atQuantifier(parser)) return parseQuantified(parser, start, left, operator);
  const parseRight = precedence === Precedence.comparison ? parseLastOperand : parseOperators;
  const right = parseRight(parser, precedence, restricted);
  return { kind: 'binary', span: parser.spanFrom(start), operator, left, right };
}

function parseLogical(parser: Parser, start: number, first: Expr, operator: 'and' | 'or'): Expr {
  // Query builders write `((a OR b) OR c)`. The inner node is dropped, so its list can be taken over.
  const operands =
    first.kind === 'logical' && first.operator === operator ? (first.operands as Expr[]) : [first];
  while (parser.accept(operator)) operands.push(parseOperators(parser, Precedence[operator], false));
  return { kind: 'logical', span: parser.spanFrom(start), operator, operands };
}

function parseIs(parser: Parser, start: number, operand: Expr, restricted: boolean): Expr {
  const { symbol } = parser.advance();
  if (symbol !== 'is') {
    return { kind: 'is', span: parser.spanFrom(start), operand, test: 'null', negated: symbol === 'notnull' };
  }
  const negated = parser.accept('not');
  if (parser.accept('distinct')) {
    parser.expect('from');
    const right = parseLastOperand(parser, Precedence.is, restricted);
    return { kind: 'isDistinct', span: parser.spanFrom(start), left: operand, right, negated };
  }
  if (restricted) throw parser.unexpected();
  const test = parser.acceptOneOf(['null', 'true', 'false', 'unknown']);
  if (test !== null) return { kind: 'is', span: parser.spanFrom(start), operand, test, negated };
  parser.refuse('document', 'IS DOCUMENT');
  const form = parseNormalForm(parser);
  parser.expect('normalized');
  return negate(
    parser,
    start,
    negated,
    syntaxCall(parser.spanFrom(start), 'is_normalized', [operand, ...form]),
  );
}

function parseLike(parser: Parser, start: number, operand: Expr, negated: boolean): Expr {
  const word = parser.expectOneOf(['like', 'ilike', 'similar to']);
  const operator: LikeExpr['operator'] = word === 'similar to' ? 'similar' : word;
  if (operator !== 'similar' && atQuantifier(parser)) {
    return parseQuantified(parser, start, operand, (negated ? '!' : '') + LIKE_OPERATORS[operator]);
  }
  const pattern = parseLastOperand(parser, Precedence.membership, false);
  const character = parser.accept('escape') ? parseLastOperand(parser, Precedence.membership, false) : null;
  return {
    kind: 'like',
    span: parser.spanFrom(start),
    operator,
    operand,
    pattern,
    escape: character,
    negated,
  };
}

function parseMembership(parser: Parser, start: number, operand: Expr): Expr {
  const negated = parser.accept('not');
  if (parser.accept('between')) {
    const symmetric = !parser.accept('asymmetric') && parser.accept('symmetric');
    const low = parseOperators(parser, Precedence.lowest, true);
    parser.expect('and');
    const high = parseLastOperand(parser, Precedence.membership, false);
    return { kind: 'between', span: parser.spanFrom(start), operand, low, high, negated, symmetric };
  }
  if (!parser.accept('in')) return parseLike(parser, start, operand, negated);
  const inside = parseQueryOrList(parser);
  const span = parser.spanFrom(start);
  if (Array.isArray(inside)) return { kind: 'inList', span, operand, list: inside, negated };
  const test: Expr = {
    kind: 'quantifiedQuery',
    span,
    operator: '=',
    quantifier: 'any',
    left: operand,
    query: inside,
  };
  return negate(parser, start, negated, test);
}

function parseInfix(
  parser: Parser,
  start: number,
  left: Expr,
  precedence: number,
  restricted: boolean,
): Expr {
  switch (precedence) {
    case Precedence.or:
      return parseLogical(parser, start, left, 'or');
    case Precedence.and:
      return parseLogical(parser, start, left, 'and');
    case Precedence.is:
      return parseIs(parser, start, left, restricted);
    case Precedence.membership:
      return parseMembership(parser, start, left);
    case Precedence.atTimeZone: {
      parser.expect('at', 'time', 'zone');
      const zone = parseOperators(parser, precedence, false);
      return syntaxCall(parser.spanFrom(start), 'timezone', [zone, left]);
    }
    case Precedence.collate: {
      parser.advance();
      const collation = parseQualifiedName(parser);
      return { kind: 'collate', span: parser.spanFrom(start), operand: left, collation };
    }
    case Precedence.cast: {
      parser.advance();
      const type = parseType(parser);
      return { kind: 'cast', span: parser.spanFrom(start), operand: left, type };
    }
    default:
      return parseBinary(parser, start, left, precedence, restricted);
  }
}

function parseOverlaps(parser: Parser, start: number, left: readonly Expr[]): Expr {
  parser.expect('overlaps');
  const right = parsePrimary(parser);
  if (right.kind !== 'row') throw parser.unexpected();
  if (left.length !== 2 || right.fields.length !== 2) {
    const side = left.length === 2 ? 'right' : 'left';
    throw parser.error(`wrong number of parameters on ${side} side of OVERLAPS expression`, start);
  }
  return syntaxCall(parser.spanFrom(start), 'overlaps', [...left, ...right.fields]);
}

function parseUnary(parser: Parser, restricted: boolean): Expr {
  const { start, symbol } = parser.token;
  const isSign = symbol === '-' || symbol === '+';
  if (!isSign && symbol !== null && symbol !== 'operator') throw parser.unexpected();
  const operator = parseOperator(parser);
  const operand = parseOperators(parser, isSign ? Precedence.sign : Precedence.other, restricted);
  const span = parser.spanFrom(start);
  if (operator !== '-' || operand.kind !== 'number') return { kind: 'unary', span, operator, operand };
  return {
    kind: 'number',
    span,
    text: operand.text.startsWith('-') ? operand.text.slice(1) : `-${operand.text}`,
  };
}

function parsePrefix(parser: Parser, restricted: boolean): Expr {
  const { start } = parser.token;
  if (parser.atKind('operator') || atQualifiedOperator(parser)) return parseUnary(parser, restricted);
  if (!restricted && parser.accept('not')) {
    return negate(parser, start, true, parseOperators(parser, Precedence.not, false));
  }
  const primary = parsePrimary(parser);
  return parser.at('overlaps') && primary.kind === 'row'
    ? parseOverlaps(parser, start, primary.fields)
    : primary;
}

/** An expression whose operators all bind tighter than `floor`. */
export function parseOperators(parser: Parser, floor: number, restricted: boolean): Expr {
  const outer = parser.enter(Levels.expression);
  const { start } = parser.token;
  let left = parsePrefix(parser, restricted);
  for (;;) {
    const precedence = infixPrecedence(parser, restricted);
    if (precedence <= floor) break;
    parser.sink();
    left = parseInfix(parser, start, left, precedence, restricted);
  }
  parser.leave(Levels.expression, outer);
  return left;
}
