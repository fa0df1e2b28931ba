export { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
export type * from './ast/index.js';
export { type Rewriter, transform, type Visitor, walk } from './tree/walk.js';
