/** What the client needs to know about typed text without parsing it. */
import { type Token, type TokenSymbol, tokenize } from '@minisql/lexer';

const QUERY_STARTS: readonly (TokenSymbol | null)[] = ['select', 'with', 'values', 'table', '('];
const WRITING_WORDS: readonly (TokenSymbol | null)[] = ['insert', 'update', 'delete', 'merge', 'into'];

export function significantTokens(sql: string): Token[] {
  return tokenize(sql, { tolerant: true }).filter((token) => token.kind !== 'comment');
}

export function isReadingQuery(sql: string): boolean {
  const symbols = significantTokens(sql).map((token) => token.symbol);
  return QUERY_STARTS.includes(symbols[0]) && !symbols.some((symbol) => WRITING_WORDS.includes(symbol));
}

/** Whether a line is a dot command or one of psql's backslash commands. */
export function isCommand(line: string): boolean {
  return /^\s*[.\\]/.test(line);
}
