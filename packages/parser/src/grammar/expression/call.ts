import type { Span } from '@minisql/errors';
import type { Expr, FunctionCall, SortKey } from '../../ast/index.js';
import { isFunctionName, parseName, qualifiedName } from '../names.js';
import { type Parser, parseExpr } from '../parser.js';
import { parseOrderBy, parseWindowSpec } from './window.js';

type Arguments = Readonly<{ args: Expr[]; argumentNames: string[]; variadic: boolean }>;

/** The call that a piece of SQL's own syntax stands for. */
export function syntaxCall(span: Span, name: string, args: readonly Expr[]): FunctionCall {
  return {
    kind: 'call',
    span,
    schema: null,
    name,
    args,
    argumentNames: [],
    sqlSyntax: true,
    star: false,
    distinct: false,
    variadic: false,
    orderBy: [],
    withinGroup: false,
    filter: null,
    over: null,
  };
}

export function atNamedArgument(parser: Parser): boolean {
  if (!isFunctionName(parser.token)) return false;
  const { symbol } = parser.peek();
  return symbol === '=>' || symbol === ':=';
}

export function parseArguments(parser: Parser): Arguments {
  const args: Expr[] = [];
  const argumentNames: string[] = [];
  let variadic = false;
  do {
    const { start } = parser.token;
    variadic = parser.accept('variadic');
    const named = atNamedArgument(parser);
    if (named) {
      const name = parser.advance().value;
      if (argumentNames.includes(name))
        throw parser.error(`argument name "${name}" used more than once`, start);
      argumentNames.push(name);
      parser.advance();
    }
    args.push(parseExpr(parser));
    if (!named && argumentNames.length > 0)
      throw parser.error('positional argument cannot follow named argument', start);
  } while (!variadic && parser.accept(','));
  return { args, argumentNames, variadic };
}

function parseWithinGroup(parser: Parser, conflict: string | null): SortKey[] {
  const { start } = parser.previous;
  parser.expect('group', '(');
  if (!parser.at('order')) throw parser.unexpected();
  const orderBy = parseOrderBy(parser);
  parser.expect(')');
  if (conflict !== null) throw parser.error(`cannot use ${conflict} with WITHIN GROUP`, start);
  return orderBy;
}

function parseFilter(parser: Parser): Expr | null {
  if (!parser.accept('filter')) return null;
  parser.expect('(', 'where');
  const filter = parseExpr(parser);
  parser.expect(')');
  return filter;
}

function parseOver(parser: Parser): FunctionCall['over'] {
  if (!parser.accept('over')) return null;
  return parser.at('(') ? parseWindowSpec(parser) : parseName(parser);
}

/** Starts at the parenthesis after the function's name. */
export function parseCall(parser: Parser, start: number, parts: readonly string[]): FunctionCall {
  if (parts.length > 2) {
    qualifiedName(parser, parts, start);
    throw parser.unsupported('a function name with three parts');
  }
  parser.expect('(');
  const star = parser.accept('*');
  const distinct = !star && parser.accept('distinct');
  const quantified = distinct || (!star && parser.accept('all'));
  if (quantified && parser.at('variadic')) throw parser.unexpected();
  const empty = star || (!quantified && parser.at(')'));
  const { args, argumentNames, variadic } = empty
    ? { args: [], argumentNames: [], variadic: false }
    : parseArguments(parser);
  let orderBy = empty ? [] : parseOrderBy(parser);
  parser.expect(')');
  const withinGroup = parser.accept('within');
  if (withinGroup) {
    const modifier = distinct ? 'DISTINCT' : variadic ? 'VARIADIC' : null;
    orderBy = parseWithinGroup(parser, orderBy.length > 0 ? 'multiple ORDER BY clauses' : modifier);
  }
  const filter = parseFilter(parser);
  const over = parseOver(parser);
  return {
    kind: 'call',
    span: parser.spanFrom(start),
    schema: parts.length === 2 ? parts[0] : null,
    name: parts[parts.length - 1],
    args,
    argumentNames,
    sqlSyntax: false,
    star,
    distinct,
    variadic,
    orderBy,
    withinGroup,
    filter,
    over,
  };
}
