export { renderError, type Span, SqlError } from '@minisql/errors';
export { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
export type * from './ast/index.js';
export { format, formatExpression, formatQuery, formatTypeName } from './format/format.js';
export {
  type ParseResult,
  parse,
  parseExpression,
  parseQuery,
  parseStatements,
  parseTypeName,
} from './script/parse.js';
export { type Summary, summarize } from './tree/summarize.js';
export { type Rewriter, transform, type Visitor, walk } from './tree/walk.js';
