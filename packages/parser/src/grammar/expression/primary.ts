/** Expressions with no operator at the top: literals, names, calls, and what stands in brackets. */
import type { TokenSymbol } from '@minisql/lexer';
import type {
  CaseBranch,
  Expr,
  FunctionCall,
  Query,
  Subscript,
  TypeName,
  ValueFunctionName,
} from '../../ast/index.js';
import { isFunctionName, isLabel, isName, parseLabel, parseString } from '../names.js';
import {
  atQuery,
  atQueryContinuation,
  Levels,
  type Parser,
  parseExpr,
  parseParenthesizedQuery,
} from '../parser.js';
import {
  integerModifier,
  isTypeKeyword,
  parseBaseType,
  parseIntervalFields,
  parsePrecision,
  typeNode,
} from '../types.js';
import { parseCall } from './call.js';
import { parseKeywordCall } from './keyword-call.js';

const LARGEST_PARAMETER = 2 ** 31 - 1;

export function parseSubscript(parser: Parser): Subscript {
  const { start } = parser.token;
  parser.expect('[');
  const first = parser.at(':') ? null : parseExpr(parser);
  const slice = parser.accept(':');
  const second = slice && !parser.at(']') ? parseExpr(parser) : null;
  parser.expect(']');
  return {
    kind: 'index',
    span: parser.spanFrom(start),
    slice,
    lower: slice ? first : null,
    upper: slice ? second : first,
  };
}

/** Any subscripts and field names after `base`. */
function parseIndirection(parser: Parser, start: number, base: Expr): Expr {
  let operand = base;
  for (;;) {
    if (parser.at('[')) {
      const subscripts: Subscript[] = [];
      while (parser.at('[')) subscripts.push(parseSubscript(parser));
      operand = { kind: 'subscript', span: parser.spanFrom(start), operand, subscripts };
    } else if (parser.accept('.')) {
      const name = parser.accept('*') ? null : parseLabel(parser);
      operand = { kind: 'field', span: parser.spanFrom(start), operand, name };
      if (name === null) return operand;
    } else return operand;
    parser.sink();
  }
}

/**
 * What stands inside parentheses that may hold a query or expressions. `((SELECT 1) UNION …)` is first
 * read as an expression, and turns out to be a query at the word after the inner parentheses.
 */
export function parseQueryOrList(parser: Parser): Query | Expr[] {
  parser.expect('(');
  let inside: Query | Expr[];
  if (atQuery(parser)) inside = parser.rules.query(parser);
  else {
    const first = parseExpr(parser);
    if (first.kind === 'subquery' && first.form === 'scalar' && !parser.at(',')) {
      inside = atQueryContinuation(parser) ? parser.rules.query(parser, first.query) : first.query;
    } else {
      inside = [first];
      while (parser.accept(',')) inside.push(parseExpr(parser));
    }
  }
  if (!parser.accept(')')) throw parser.unexpected();
  return inside;
}

function parseParenthesized(parser: Parser, start: number): Expr {
  const inside = parseQueryOrList(parser);
  if (!Array.isArray(inside)) {
    return parseIndirection(parser, start, {
      kind: 'subquery',
      span: parser.spanFrom(start),
      form: 'scalar',
      query: inside,
    });
  }
  if (inside.length === 1) return parseIndirection(parser, start, inside[0]);
  return { kind: 'row', span: parser.spanFrom(start), fields: inside, explicit: false };
}

function parseCase(parser: Parser, start: number): Expr {
  parser.expect('case');
  const operand = parser.at('when') ? null : parseExpr(parser);
  const branches: CaseBranch[] = [];
  do {
    const branchStart = parser.token.start;
    parser.expect('when');
    const condition = parseExpr(parser);
    parser.expect('then');
    const result = parseExpr(parser);
    branches.push({ kind: 'when', span: parser.spanFrom(branchStart), condition, result });
  } while (parser.at('when'));
  const otherwise = parser.accept('else') ? parseExpr(parser) : null;
  parser.expect('end');
  return { kind: 'case', span: parser.spanFrom(start), operand, branches, otherwise };
}

function parseArrayElements(parser: Parser, start: number = parser.token.start): Expr {
  const outer = parser.enter(Levels.expression);
  parser.expect('[');
  const elements = parser.at(']') ? [] : parser.list(parser.at('[') ? parseArrayElements : parseExpr);
  parser.expect(']');
  parser.leave(Levels.expression, outer);
  return { kind: 'array', span: parser.spanFrom(start), elements };
}

function parseArray(parser: Parser, start: number): Expr {
  parser.expect('array');
  if (!parser.at('(')) return parseArrayElements(parser, start);
  const query = parseParenthesizedQuery(parser);
  return { kind: 'subquery', span: parser.spanFrom(start), form: 'array', query };
}

function parseValueFunction(parser: Parser, name: ValueFunctionName): Expr {
  const { start } = parser.advance();
  const [precision = null] = name.includes('time') ? parsePrecision(parser) : [];
  return { kind: 'valueFunction', span: parser.spanFrom(start), name, precision };
}

/** The string of `date '2024-01-01'`, after its type. */
function parseTypedLiteral(parser: Parser, written: TypeName): Expr {
  const { start } = parser.token;
  const value = parseString(parser);
  const operand: Expr = { kind: 'string', span: parser.spanFrom(start), value };
  const takesFields = written.name === 'interval' && written.modifiers.length === 0;
  const type = takesFields ? { ...written, modifiers: parseIntervalFields(parser) } : written;
  return { kind: 'cast', span: parser.spanFrom(written.span.start), operand, type };
}

/** Type keywords may also name columns, so the next token decides. */
function atStandardTypedLiteral(parser: Parser): boolean {
  if (!isTypeKeyword(parser.token)) return parser.atPhrase('double precision');
  const { kind, symbol } = parser.peek();
  if (symbol === 'with' || symbol === 'without') return parser.peek(2).symbol === 'time';
  return (
    kind === 'string' || symbol === '(' || symbol === 'varying' || symbol === 'character' || symbol === 'char'
  );
}

function modifiersOf(parser: Parser, call: FunctionCall): number[] {
  return call.args.map((argument) => {
    if (argument.kind !== 'number') throw parser.unexpected();
    return integerModifier(parser, argument.text);
  });
}

function parseNamed(parser: Parser): Expr {
  const first = parser.token;
  const { start } = first;
  if (!isLabel(first) || first.category === 'reserved') throw parser.unexpected();
  parser.advance();
  const qualifiers: string[] = [];
  let name = first.value;
  while (isName(first) && parser.accept('.')) {
    qualifiers.push(name);
    if (parser.accept('*')) return { kind: 'star', span: parser.spanFrom(start), qualifiers };
    name = parseLabel(parser);
  }
  if ((parser.at('(') || parser.atKind('string')) && (qualifiers.length > 0 || isFunctionName(first))) {
    const parts = [...qualifiers, name];
    const call = parser.at('(') ? parseCall(parser, start, parts) : null;
    if (call !== null && (!parser.atKind('string') || call.args.length === 0)) return call;
    return parseTypedLiteral(
      parser,
      typeNode(parser, start, parts, call === null ? [] : modifiersOf(parser, call)),
    );
  }
  if (!isName(first)) throw parser.unexpected();
  return parseIndirection(parser, start, { kind: 'column', span: parser.spanFrom(start), qualifiers, name });
}

function parseSymbolic(parser: Parser, symbol: TokenSymbol): Expr {
  const { start, end, category } = parser.token;
  switch (symbol) {
    case '(':
      return parseParenthesized(parser, start);
    case 'null':
    case 'default':
      parser.advance();
      return { kind: symbol, span: { start, end } };
    case 'true':
    case 'false':
      parser.advance();
      return { kind: 'boolean', span: { start, end }, value: symbol === 'true' };
    case 'case':
      return parseCase(parser, start);
    case 'array':
      return parseArray(parser, start);
    case 'current_schema':
      return parser.peek().symbol === '(' ? parseNamed(parser) : parseValueFunction(parser, symbol);
    case 'current_date':
    case 'current_time':
    case 'current_timestamp':
    case 'localtime':
    case 'localtimestamp':
    case 'current_role':
    case 'current_user':
    case 'session_user':
    case 'user':
    case 'current_catalog':
      return parseValueFunction(parser, symbol);
    case 'unique':
      throw parser.peek().symbol === '(' ? parser.unsupported('the UNIQUE predicate') : parser.unexpected();
    default:
      if (category === null || (category === 'unreserved' && symbol !== 'double')) return parseNamed(parser);
      if (atStandardTypedLiteral(parser)) return parseTypedLiteral(parser, parseBaseType(parser, 'literal'));
      return parseKeywordCall(parser, symbol) ?? parseNamed(parser);
  }
}

export function parsePrimary(parser: Parser): Expr {
  const { kind, symbol, start, end, value } = parser.token;
  if (symbol !== null) return parseSymbolic(parser, symbol);
  switch (kind) {
    case 'number':
      parser.advance();
      return { kind, span: { start, end }, text: value };
    case 'string':
    case 'bitString':
      parser.advance();
      return { kind, span: { start, end }, value };
    case 'parameter': {
      parser.advance();
      const number = Math.min(Number(value), LARGEST_PARAMETER);
      return parseIndirection(parser, start, { kind, span: { start, end }, number });
    }
    default:
      return parseNamed(parser);
  }
}
