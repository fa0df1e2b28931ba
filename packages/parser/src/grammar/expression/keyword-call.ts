/** Functions whose name is a keyword and whose arguments have a syntax of their own. */
import type { TokenSymbol } from '@minisql/lexer';
import type { Expr, SpecialCall } from '../../ast/index.js';
import { parseWordOrString } from '../names.js';
import { type Parser, parseExpr, parseParenthesizedQuery, parseRestrictedExpr } from '../parser.js';
import { parseType, typeNode } from '../types.js';
import { atNamedArgument, parseArguments, syntaxCall } from './call.js';

/** Starts after the opening parenthesis, and takes the closing one. */
type Rule = (parser: Parser, start: number) => Expr;

function close(parser: Parser, start: number, name: string, args: readonly Expr[]): Expr {
  parser.expect(')');
  return syntaxCall(parser.spanFrom(start), name, args);
}

function special(name: SpecialCall['name']): Rule {
  return (parser, start) => {
    const args = name === 'nullif' ? [parseExpr(parser), parseAfter(parser, ',')] : parser.list(parseExpr);
    parser.expect(')');
    return { kind: 'specialCall', span: parser.spanFrom(start), name, args };
  };
}

function parseAfter(parser: Parser, symbol: TokenSymbol): Expr {
  parser.expect(symbol);
  return parseExpr(parser);
}

function parseCast(parser: Parser, start: number): Expr {
  const operand = parseExpr(parser);
  parser.expect('as');
  const type = parseType(parser);
  parser.expect(')');
  return { kind: 'cast', span: parser.spanFrom(start), operand, type };
}

function parseExtract(parser: Parser, start: number): Expr {
  const fieldStart = parser.token.start;
  const value = parseWordOrString(parser);
  const field: Expr = { kind: 'string', span: parser.spanFrom(fieldStart), value };
  return close(parser, start, 'extract', [field, parseAfter(parser, 'from')]);
}

function parsePosition(parser: Parser, start: number): Expr {
  const sought = parseRestrictedExpr(parser);
  parser.expect('in');
  return close(parser, start, 'position', [parseRestrictedExpr(parser), sought]);
}

/** A function that may also be called with commas. `parseRest` gives null unless its own syntax follows. */
function eitherSyntax(name: string, parseRest: (parser: Parser) => Expr[] | null): Rule {
  return (parser, start) => {
    const first = parser.at(')') || atNamedArgument(parser) ? [] : [parseExpr(parser)];
    const rest = first.length > 0 ? parseRest(parser) : null;
    if (rest !== null) return close(parser, start, name, [...first, ...rest]);
    const hasMore = first.length > 0 ? parser.accept(',') : !parser.at(')');
    const more = hasMore ? parseArguments(parser) : null;
    parser.expect(')');
    const args = [...first, ...(more?.args ?? [])];
    return { ...syntaxCall(parser.spanFrom(start), name, []), ...more, args, sqlSyntax: false };
  };
}

function parseSubstringRest(parser: Parser): Expr[] | null {
  if (parser.accept('similar')) return [parseExpr(parser), parseAfter(parser, 'escape')];
  if (parser.accept('from')) {
    const from = parseExpr(parser);
    return parser.accept('for') ? [from, parseExpr(parser)] : [from];
  }
  if (!parser.accept('for')) return null;
  const length = parseExpr(parser);
  if (parser.accept('from')) return [parseExpr(parser), length];
  // The cast keeps a length of type text from choosing the function that takes a pattern.
  const { span } = length;
  const type = typeNode(parser, span.start, ['int4'], []);
  return [
    { kind: 'number', span, text: '1' },
    { kind: 'cast', span, operand: length, type },
  ];
}

function parseOverlayRest(parser: Parser): Expr[] | null {
  if (!parser.accept('placing')) return null;
  const args = [parseExpr(parser), parseAfter(parser, 'from')];
  return parser.accept('for') ? [...args, parseExpr(parser)] : args;
}

const TRIM_FUNCTIONS = { both: 'btrim', leading: 'ltrim', trailing: 'rtrim' } as const;

function parseTrim(parser: Parser, start: number): Expr {
  const name = TRIM_FUNCTIONS[parser.acceptOneOf(['both', 'leading', 'trailing']) ?? 'both'];
  const first = parser.at('from') ? [] : parser.list(parseExpr);
  const subjects = first.length <= 1 && parser.accept('from') ? parser.list(parseExpr) : [];
  return close(parser, start, name, [...subjects, ...first]);
}

/** NFC and its like, as the argument that each stands for; none if no form is there. */
export function parseNormalForm(parser: Parser): Expr[] {
  const { start } = parser.token;
  const form = parser.acceptOneOf(['nfc', 'nfd', 'nfkc', 'nfkd']);
  return form === null ? [] : [{ kind: 'string', span: parser.spanFrom(start), value: form.toUpperCase() }];
}

function parseNormalize(parser: Parser, start: number): Expr {
  const args = [parseExpr(parser)];
  if (parser.accept(',')) {
    args.push(...parseNormalForm(parser));
    if (args.length === 1) throw parser.unexpected();
  }
  return close(parser, start, 'normalize', args);
}

function parseRow(parser: Parser, start: number): Expr {
  const fields = parser.at(')') ? [] : parser.list(parseExpr);
  parser.expect(')');
  return { kind: 'row', span: parser.spanFrom(start), fields, explicit: true };
}

const RULES: Partial<Record<TokenSymbol, Rule>> = {
  cast: parseCast,
  coalesce: special('coalesce'),
  nullif: special('nullif'),
  greatest: special('greatest'),
  least: special('least'),
  grouping: special('grouping'),
  extract: parseExtract,
  position: parsePosition,
  substring: eitherSyntax('substring', parseSubstringRest),
  overlay: eitherSyntax('overlay', parseOverlayRest),
  trim: parseTrim,
  normalize: parseNormalize,
  row: parseRow,
};

/** Null if the current token, a keyword, starts no such call. */
export function parseKeywordCall(parser: Parser, keyword: TokenSymbol): Expr | null {
  const { start, category } = parser.token;
  if (parser.acceptPhrase('collation for ('))
    return close(parser, start, 'pg_collation_for', [parseExpr(parser)]);
  if (parser.peek().symbol !== '(') return null;
  if (parser.accept('exists')) {
    const query = parseParenthesizedQuery(parser);
    return { kind: 'subquery', span: parser.spanFrom(start), form: 'exists', query };
  }
  if (keyword === 'treat' || (category === 'columnName' && keyword.startsWith('xml'))) {
    throw parser.unsupported(keyword.toUpperCase());
  }
  const rule = RULES[keyword];
  if (rule === undefined) return null;
  parser.expect(keyword, '(');
  return rule(parser, start);
}
