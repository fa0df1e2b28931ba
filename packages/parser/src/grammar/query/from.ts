import type {
  Alias,
  Expr,
  FromItem,
  Join,
  Query,
  TableFunction,
  TableRef,
  TableSample,
  TypedName,
} from '../../ast/index.js';
import { parseCall } from '../expression/call.js';
import { parsePrimary } from '../expression/primary.js';
import {
  isName,
  parseName,
  parseNameList,
  parseNameParts,
  parseRelationName,
  qualifiedName,
} from '../names.js';
import { atQuery, atQueryContinuation, Levels, type Parser, parseExpr } from '../parser.js';
import { parseTypedName } from '../types.js';

/** A query in parentheses that has no alias yet. More parentheses or a set operation may still follow. */
type BareQuery = Readonly<{ kind: 'bareQuery'; query: Query; start: number }>;

const FUNCTION_KINDS: readonly Expr['kind'][] = ['call', 'specialCall', 'valueFunction', 'cast'];

const atAlias = (parser: Parser): boolean => parser.at('as') || isName(parser.token);

function parseAlias(parser: Parser): Alias | null {
  if (!atAlias(parser)) return null;
  const { start } = parser.token;
  parser.accept('as');
  const name = parseName(parser);
  const columns = parser.at('(') ? parseNameList(parser) : [];
  return { kind: 'alias', span: parser.spanFrom(start), name, columns };
}

/** After a function, the list in an alias may give types too, and the name may then be left out. */
function parseFunctionAlias(parser: Parser): [Alias | null, TypedName[]] {
  const { start } = parser.token;
  if (parser.acceptPhrase('as (')) {
    const definitions = parser.list(parseTypedName);
    parser.expect(')');
    return [null, definitions];
  }
  if (!atAlias(parser)) return [null, []];
  parser.accept('as');
  const name = parseName(parser);
  const typed = parser.at('(') && parser.peek(2).symbol !== ',' && parser.peek(2).symbol !== ')';
  const definitions = typed ? parser.parenthesizedList(parseTypedName) : [];
  const columns = !typed && parser.at('(') ? parseNameList(parser) : [];
  return [{ kind: 'alias', span: parser.spanFrom(start), name, columns }, definitions];
}

/** A call with no window or filter, as FROM and an index allow it. */
export function parseBareCall(parser: Parser, parsed?: Expr): Expr {
  const call = parsed ?? (parser.at('(') ? null : parsePrimary(parser));
  if (call === null || !FUNCTION_KINDS.includes(call.kind)) throw parser.unexpected();
  if (call.kind === 'call' && (call.over !== null || call.filter !== null || call.withinGroup)) {
    throw parser.error('syntax error: OVER, FILTER and WITHIN GROUP are not allowed here', call.span.start);
  }
  return call;
}

function parseRowsFromItem(parser: Parser): TableFunction {
  const call = parseBareCall(parser);
  const columns = parser.accept('as') ? parser.parenthesizedList(parseTypedName) : [];
  return { kind: 'tableFunction', span: parser.spanFrom(call.span.start), call, columns };
}

function parseFunctionTable(parser: Parser, start: number, lateral: boolean, parsed?: Expr): FromItem {
  let functions: TableFunction[];
  if (parsed === undefined && parser.acceptPhrase('rows from'))
    functions = parser.parenthesizedList(parseRowsFromItem);
  else {
    const call = parseBareCall(parser, parsed);
    functions = [{ kind: 'tableFunction', span: call.span, call, columns: [] }];
  }
  const ordinality = parser.acceptPhrase('with ordinality');
  const [alias, columns] = parseFunctionAlias(parser);
  if (columns.length > 0) {
    if (functions[0].columns.length > 0) {
      throw parser.error('multiple column definition lists are not allowed for the same function', start);
    }
    if (functions.length > 1) {
      throw parser.error('ROWS FROM() with multiple functions cannot have a column definition list', start);
    }
    if (ordinality) throw parser.error('WITH ORDINALITY cannot be used with a column definition list', start);
    functions = [{ ...functions[0], columns }];
  }
  return { kind: 'functionTable', span: parser.spanFrom(start), lateral, functions, ordinality, alias };
}

function parseSample(parser: Parser): TableSample {
  const { start } = parser.advance();
  const method = parseRelationName(parser);
  const args = parser.parenthesized(() => parser.list(parseExpr));
  const seed = parser.accept('repeatable') ? parser.parenthesized(parseExpr) : null;
  return { kind: 'tableSample', span: parser.spanFrom(start), method, args, seed };
}

function parseNamedItem(parser: Parser, start: number, lateral: boolean): FromItem {
  const { category } = parser.token;
  const only = !lateral && parser.at('only');
  const keywordCall = !isName(parser.token) || (category === 'columnName' && parser.peek().symbol === '(');
  if (!only && (lateral || keywordCall || parser.atPhrase('rows from')))
    return parseFunctionTable(parser, start, lateral);
  let name: TableRef['name'];
  if (only) name = parseRelationName(parser);
  else {
    const parts = parseNameParts(parser);
    if (parser.at('(')) return parseFunctionTable(parser, start, false, parseCall(parser, start, parts));
    name = qualifiedName(parser, parts, start);
    parser.accept('*');
  }
  const alias = parseAlias(parser);
  const sample = parser.at('tablesample') ? { sample: parseSample(parser) } : {};
  return { kind: 'table', span: parser.spanFrom(start), name, only, alias, ...sample };
}

function parseParenthesizedItem(parser: Parser, start: number, lateral: boolean): FromItem | BareQuery {
  parser.expect('(');
  let query: Query;
  if (lateral || atQuery(parser)) query = parser.rules.query(parser);
  else {
    const inner = parseJoins(parser);
    if (inner.kind !== 'bareQuery') {
      if (inner.kind !== 'join' || inner.alias !== null) throw parser.unexpected();
      parser.expect(')');
      const alias = parseAlias(parser);
      return { ...inner, span: parser.spanFrom(start), alias };
    }
    query = atQueryContinuation(parser) ? parser.rules.query(parser, inner.query) : inner.query;
  }
  parser.expect(')');
  const alias = parseAlias(parser);
  if (alias === null) return { kind: 'bareQuery', query, start };
  return { kind: 'derivedTable', span: parser.spanFrom(start), lateral, query, alias };
}

function parsePrimaryItem(parser: Parser): FromItem | BareQuery {
  const { start } = parser.token;
  const lateral = parser.accept('lateral');
  return parser.at('(')
    ? parseParenthesizedItem(parser, start, lateral)
    : parseNamedItem(parser, start, lateral);
}

function requireAlias(parser: Parser, item: FromItem | BareQuery): FromItem {
  if (item.kind !== 'bareQuery') return item;
  const [what, example] = item.query.kind === 'values' ? ['VALUES', 'VALUES'] : ['subquery', 'SELECT'];
  const hint = `For example, FROM (${example} ...) [AS] foo.`;
  throw parser.error(`${what} in FROM must have an alias`, item.start, undefined, hint);
}

function parseJoinType(parser: Parser): Join['type'] | null {
  const { symbol } = parser.token;
  if (parser.accept('join')) return 'inner';
  if (
    symbol !== 'inner' &&
    symbol !== 'cross' &&
    symbol !== 'left' &&
    symbol !== 'right' &&
    symbol !== 'full'
  )
    return null;
  parser.advance();
  if (symbol !== 'inner' && symbol !== 'cross') parser.accept('outer');
  parser.expect('join');
  return symbol;
}

function parseJoin(
  parser: Parser,
  start: number,
  left: FromItem,
  type: Join['type'],
  natural: boolean,
): Join {
  // A join that needs a condition takes all joins up to it: `a JOIN b JOIN c ON x ON y`.
  const conditional = !natural && type !== 'cross';
  const right = requireAlias(parser, conditional ? parseJoins(parser) : parsePrimaryItem(parser));
  const using = conditional && parser.accept('using') ? parseNameList(parser) : [];
  const usingAlias = using.length > 0 && parser.accept('as') ? parseName(parser) : null;
  let on: Expr | null = null;
  if (conditional && using.length === 0) {
    parser.expect('on');
    on = parseExpr(parser);
  }
  return {
    kind: 'join',
    span: parser.spanFrom(start),
    type,
    natural,
    left,
    right,
    on,
    using,
    usingAlias,
    alias: null,
  };
}

function parseJoins(parser: Parser): FromItem | BareQuery {
  const outer = parser.enter(Levels.join);
  const { start } = parser.token;
  let left = parsePrimaryItem(parser);
  for (;;) {
    const natural = parser.accept('natural');
    const type = natural && parser.at('cross') ? null : parseJoinType(parser);
    if (type === null && natural) throw parser.unexpected();
    if (type === null) break;
    parser.sink();
    left = parseJoin(parser, start, requireAlias(parser, left), type, natural);
  }
  parser.leave(Levels.join, outer);
  return left;
}

export const parseFromItem = (parser: Parser): FromItem => requireAlias(parser, parseJoins(parser));
