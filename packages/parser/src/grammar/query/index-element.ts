import type { Expr, IndexElement } from '../../ast/index.js';
import { parseNullsOrder } from '../expression/window.js';
import { isName, parseCollation, parseName, parseQualifiedName } from '../names.js';
import { parseStorageOptions } from '../options.js';
import { type Parser, parseExpr } from '../parser.js';
import { parseBareCall } from './from.js';

function parseKey(parser: Parser): Expr {
  if (parser.at('(')) return parser.parenthesized(parseExpr);
  const { symbol } = parser.peek();
  if (symbol === '(' || symbol === '.' || !isName(parser.token)) return parseBareCall(parser);
  const { start } = parser.token;
  const name = parseName(parser);
  return { kind: 'column', span: parser.spanFrom(start), qualifiers: [], name };
}

/** A key of an index, or of the index that ON CONFLICT means. */
export function parseIndexElement(parser: Parser): IndexElement {
  const { start } = parser.token;
  const expression = parseKey(parser);
  const collation = parseCollation(parser);
  const operatorClass = isName(parser.token) && !parser.at('nulls') ? parseQualifiedName(parser) : null;
  const operatorClassOptions = operatorClass !== null && parser.at('(') ? parseStorageOptions(parser) : [];
  const direction = parser.acceptOneOf(['asc', 'desc']);
  const nulls = parseNullsOrder(parser);
  const span = parser.spanFrom(start);
  return {
    kind: 'indexElement',
    span,
    expression,
    collation,
    operatorClass,
    operatorClassOptions,
    direction,
    nulls,
  };
}
