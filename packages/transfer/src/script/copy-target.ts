import { type Token, tokenize } from '@minisql/lexer';

/** The FROM or TO of a COPY, and the token after it. */
export type CopyTarget = Readonly<{ direction: 'in' | 'out'; token: Token }>;

export function findCopyTarget(sql: string): CopyTarget | null {
  const tokens = tokenize(sql, { tolerant: true }).filter((token) => token.kind !== 'comment');
  let depth = 0;
  for (const [index, { symbol }] of tokens.slice(0, -1).entries()) {
    if (symbol === '(') depth++;
    else if (symbol === ')') depth--;
    else if (depth === 0 && (symbol === 'from' || symbol === 'to')) {
      return { direction: symbol === 'from' ? 'in' : 'out', token: tokens[index + 1] };
    }
  }
  return null;
}

export function isStandardStream({ token }: CopyTarget): boolean {
  return token.kind === 'word' && (token.value === 'stdin' || token.value === 'stdout');
}
