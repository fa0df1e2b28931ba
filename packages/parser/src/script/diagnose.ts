/** Looks again at a statement that failed, to say what its author most likely got wrong. */
import { type SqlError, SqlState } from '@minisql/errors';
import { Scanner, type Token } from '@minisql/lexer';
import type { Statement } from '../ast/index.js';
import { Parser } from '../grammar/parser.js';
import { isStatementWord, RULES } from '../grammar/statement.js';
import { readStatement } from './read.js';

/** A statement that is whole but for its semicolon, and where the next one starts. */
export type Unterminated = Readonly<{ statement: Statement; next: number }>;

/** A next statement's first word may pass for an alias, so the error can come this many tokens after it. */
const LOOK_BACK = 2;
const EXCERPT_LENGTH = 24;

/** The tokens from `start` to the one that the error is about. */
function tokensUpTo(source: string, start: number, place: number): Token[] {
  const scanner = new Scanner(source, start);
  const tokens: Token[] = [];
  for (;;) {
    const token = scanner.next();
    if (token.kind === 'comment') continue;
    tokens.push(token);
    if (token.start >= place || token.kind === 'end') return tokens;
  }
}

function findUnterminated(source: string, tokens: readonly Token[]): Unterminated | null {
  for (let index = tokens.length - 1; index >= Math.max(1, tokens.length - LOOK_BACK); index--) {
    const token = tokens[index];
    const startsLine = source.slice(tokens[index - 1].end, token.start).includes('\n');
    if (!isStatementWord(token) || !(startsLine || token.symbol === 'select' || token.symbol === 'create'))
      continue;
    try {
      const statement = readStatement(new Parser(RULES, source.slice(0, token.start), tokens[0].start));
      return { statement, next: token.start };
    } catch {
      // What comes before this word is no statement, so a semicolon would not help.
    }
  }
  return null;
}

function hintFor(source: string, tokens: readonly Token[]): string | undefined {
  const before = tokens.slice(0, -1);
  const last = tokens[tokens.length - 1];
  const previous = before.at(-1);
  const atEnd = last.kind === 'end' || last.symbol === ';';
  const endsList = atEnd || last.symbol === ')' || last.symbol === ']' || last.category === 'reserved';
  if (previous?.symbol === ',' && endsList) {
    const asName =
      last.category === 'reserved' ? ` If ${last.value} is meant as a name, put it in double quotes.` : '';
    return `Remove the trailing comma.${asName}`;
  }
  const open: Token[] = [];
  for (const token of before) {
    if (token.symbol === '(') open.push(token);
    else if (token.symbol === ')') open.pop();
  }
  const unclosed = open.at(-1);
  if (unclosed === undefined)
    return last.symbol === ')' ? 'This parenthesis closes none that is open.' : undefined;
  if (!isNeverClosed(source, last, open.length)) return undefined;
  const excerpt = source.slice(unclosed.start, Math.min(unclosed.start + EXCERPT_LENGTH, last.start));
  return `The parenthesis at "${excerpt.replace(/\s+/g, ' ').trim()}" is never closed.`;
}

function isNeverClosed(source: string, from: Token, openCount: number): boolean {
  const scanner = new Scanner(source, from.start);
  let depth = openCount;
  for (let token = scanner.next(); token.kind !== 'end' && token.symbol !== ';'; token = scanner.next()) {
    if (token.symbol === '(') depth++;
    else if (token.symbol === ')') depth--;
  }
  return depth > 0;
}

/** Gives `error` a hint where one helps. If a semicolon is all that is missing, returns the statement before it. */
export function diagnose(error: SqlError, source: string, start: number): Unterminated | null {
  const isGrammarError = error.code === SqlState.syntaxError && error.message.startsWith('syntax error');
  if (!isGrammarError || error.span === undefined || error.hint !== undefined) return null;
  const tokens = tokensUpTo(source, start, error.span.start);
  const unterminated = findUnterminated(source, tokens);
  if (unterminated === null) {
    const hint = hintFor(source, tokens);
    if (hint !== undefined) error.hint = hint;
  } else {
    const word = new Scanner(source, unterminated.next).next().value.toUpperCase();
    error.hint = `A semicolon may be missing before ${word}.`;
  }
  return unterminated;
}
