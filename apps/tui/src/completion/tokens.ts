import type { Token } from '@minisql/lexer';

export function isOneOf(token: Token | undefined, symbols: readonly string[]): boolean {
  return token !== undefined && token.symbol !== null && symbols.includes(token.symbol);
}

export function countOf(tokens: readonly Token[], wanted: string): number {
  return tokens.filter(({ symbol }) => symbol === wanted).length;
}

export function isName(token: Token | undefined): token is Token {
  if (token?.kind === 'quotedName') return true;
  return token?.kind === 'word' && token.category !== 'reserved' && token.category !== 'functionName';
}
