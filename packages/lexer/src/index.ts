export { allKeywords, isBareLabel, type Keyword, type KeywordCategory } from './keywords.js';
export { quoteIdentifier, quoteLiteral, truncateIdentifier } from './names.js';
export { Scanner, type TokenizeOptions, tokenize } from './scanner.js';
export { isCompleteStatement, nextStatement, type ScriptStatement, splitStatements } from './split.js';
export { type Token, type TokenKind, type TokenSymbol, unexpectedToken } from './token.js';
