import { SqlError, SqlState } from '@minisql/errors';
import type { Keyword, KeywordCategory } from './keywords.js';

export type TokenKind =
  /** A keyword or an unquoted name */
  | 'word'
  | 'quotedName'
  | 'string'
  | 'bitString'
  | 'number'
  | 'parameter'
  | 'operator'
  | 'punctuation'
  | 'comment'
  /** Text that breaks a lexical rule; see `problem`. */
  | 'invalid'
  | 'end';

export type Punctuation = '(' | ')' | '[' | ']' | ',' | ';' | '.' | '..' | ':' | '::' | ':=' | '=>';

/** The operators that have a precedence of their own. */
export type StandardOperator = '+' | '-' | '*' | '/' | '%' | '^' | '<' | '>' | '=' | '<=' | '>=' | '<>';

export type TokenSymbol = Keyword | Punctuation | StandardOperator;

export type Problem = Readonly<{ code: string; message: string }>;

export interface Token {
  readonly kind: TokenKind;
  /** UTF-16 offsets; `end` is exclusive. */
  readonly start: number;
  readonly end: number;
  /** A name folded and truncated, a string without quotes and escapes, a parameter's digits, or else the text. */
  readonly value: string;
  /** What a grammar matches on. Null for names, literals and other operators. */
  readonly symbol: TokenSymbol | null;
  /** Null unless the token is a keyword. */
  readonly category: KeywordCategory | null;
  readonly problem: Problem | null;
}

export function makeToken(
  kind: TokenKind,
  start: number,
  end: number,
  value: string,
  symbol: TokenSymbol | null = null,
  category: KeywordCategory | null = null,
  problem: Problem | null = null,
): Token {
  return { kind, start, end, value, symbol, category, problem };
}

const LONGEST_QUOTED = 200;

function near(text: string): string {
  return `at or near "${text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}...` : text}"`;
}

export function invalidToken(source: string, start: number, end: number, reason: string): Token {
  const text = source.slice(start, end);
  const problem = { code: SqlState.syntaxError, message: `${reason} ${near(text)}` };
  return makeToken('invalid', start, end, text, null, null, problem);
}

/** The error for a token that cannot stand where it does, in PostgreSQL's words. */
export function unexpectedToken(token: Token, source: string, hint?: string): SqlError {
  const span = { start: token.start, end: token.end };
  if (token.problem !== null) return new SqlError(token.problem.code, token.problem.message, { span });
  const place = token.kind === 'end' ? 'at end of input' : near(source.slice(token.start, token.end));
  return new SqlError(SqlState.syntaxError, `syntax error ${place}`, { span, hint });
}
