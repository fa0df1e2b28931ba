import { locateError } from '@minisql/errors';
import {
  endOfLine,
  isDigit,
  isNamePart,
  isNameStart,
  isSpace,
  isUpperCase,
  skipDigits,
} from './characters.js';
import { findKeyword } from './keywords.js';
import { truncateIdentifier } from './names.js';
import {
  scanBitString,
  scanDollarQuoted,
  scanEscapeString,
  scanQuotedName,
  scanString,
  scanUnicodeQuoted,
} from './quoted.js';
import {
  invalidToken,
  makeToken,
  type Punctuation,
  type StandardOperator,
  type Token,
  unexpectedToken,
} from './token.js';

const OPERATOR_CHARACTERS = '+-*/<>=~!@#%^&|`?';
/** Only an operator that has one of these may end in a sign, so that `a<-1` compares with -1. */
const NONSTANDARD_CHARACTER = /[~!@#%^&|`?]/;
const LONGEST_OPERATOR = 63;

const STANDARD_OPERATORS = new Map<string, StandardOperator>([
  ...(['+', '-', '*', '/', '%', '^', '<', '>', '=', '<=', '>=', '<>'] as const).map(
    (text) => [text, text] as const,
  ),
  ['!=', '<>'],
]);

function punctuation(start: number, symbol: Punctuation): Token {
  return makeToken('punctuation', start, start + symbol.length, symbol, symbol);
}

function startsComment(source: string, offset: number): boolean {
  const first = source[offset];
  return (first === '-' && source[offset + 1] === '-') || (first === '/' && source[offset + 1] === '*');
}

function scanComment(source: string, start: number): Token {
  if (source[start] === '-') {
    const end = endOfLine(source, start);
    return makeToken('comment', start, end, source.slice(start, end));
  }
  let depth = 0;
  for (let offset = start; offset < source.length; offset++) {
    if (source[offset] === '/' && source[offset + 1] === '*') {
      depth++;
      offset++;
    } else if (source[offset] === '*' && source[offset + 1] === '/') {
      offset++;
      if (--depth === 0) return makeToken('comment', start, offset + 1, source.slice(start, offset + 1));
    }
  }
  return invalidToken(source, start, source.length, 'unterminated /* comment');
}

function skipName(source: string, from: number): number {
  let offset = from;
  while (isNamePart(source.charCodeAt(offset))) offset++;
  return offset;
}

function scanNumber(source: string, start: number): Token {
  const junk = 'trailing junk after numeric literal';
  let end = skipDigits(source, start);
  if (source[end] === '.' && source[end + 1] !== '.') end = skipDigits(source, end + 1);
  if (end < source.length && isNameStart(source.charCodeAt(end))) {
    if (source[end] === 'e' || source[end] === 'E') {
      const signed = source[end + 1] === '+' || source[end + 1] === '-';
      const digits = end + (signed ? 2 : 1);
      if (isDigit(source.charCodeAt(digits))) end = skipDigits(source, digits);
      else if (signed) return invalidToken(source, start, digits, junk);
    }
    if (isNameStart(source.charCodeAt(end))) return invalidToken(source, start, skipName(source, end), junk);
  }
  return makeToken('number', start, end, source.slice(start, end));
}

function scanParameter(source: string, start: number): Token {
  const end = skipDigits(source, start + 1);
  if (isNameStart(source.charCodeAt(end))) {
    return invalidToken(source, start, skipName(source, end), 'trailing junk after parameter');
  }
  return makeToken('parameter', start, end, source.slice(start + 1, end));
}

/** A literal that starts with a letter, such as `E'…'`; null if the letter is a name after all. */
function scanPrefixed(source: string, start: number): Token | null {
  const prefix = source[start].toLowerCase();
  if (source[start + 1] === '&') {
    const quoted = source[start + 2] === "'" || source[start + 2] === '"';
    return prefix === 'u' && quoted ? scanUnicodeQuoted(source, start) : null;
  }
  if (prefix === 'e') return scanEscapeString(source, start);
  if (prefix === 'b' || prefix === 'x') return scanBitString(source, start);
  // N'…' means NCHAR '…'.
  return prefix === 'n' ? makeToken('word', start, start + 1, 'nchar', 'nchar', 'columnName') : null;
}

function scanWord(source: string, start: number): Token {
  let end = start;
  let hasUpperCase = false;
  let allBits = 0;
  for (; end < source.length; end++) {
    const unit = source.charCodeAt(end);
    if (!isNamePart(unit)) break;
    hasUpperCase ||= isUpperCase(unit);
    allBits |= unit;
  }
  if (end === start + 1 && (source[end] === "'" || source[end] === '&')) {
    const literal = scanPrefixed(source, start);
    if (literal !== null) return literal;
  }
  const keyword = findKeyword(source, start, end);
  if (keyword !== null) return makeToken('word', start, end, keyword.word, keyword.word, keyword.category);
  let name = source.slice(start, end);
  // Only ASCII letters fold.
  if (hasUpperCase)
    name = allBits < 0x80 ? name.toLowerCase() : name.replace(/[A-Z]+/g, (run) => run.toLowerCase());
  return makeToken('word', start, end, truncateIdentifier(name));
}

/** Reads tokens one at a time, comments included. It never throws: bad text is an `invalid` token. */
export class Scanner {
  private readonly source: string;
  private offset: number;
  /** Up to here stand the signs cut from an operator's end. Each is a token, and none is scanned again. */
  private signsEnd = 0;

  constructor(source: string, offset = 0) {
    this.source = source;
    this.offset = offset;
  }

  /** The next token; at the end of the text, an `end` token every time. */
  next(): Token {
    const source = this.source;
    let start = this.offset;
    while (start < source.length && isSpace(source.charCodeAt(start))) start++;
    const token = start < source.length ? this.scan(start) : makeToken('end', start, start, '');
    this.offset = token.end;
    return token;
  }

  private scan(start: number): Token {
    const source = this.source;
    const unit = source.charCodeAt(start);
    if (isNameStart(unit)) return scanWord(source, start);
    if (isDigit(unit)) return scanNumber(source, start);
    const character = source[start];
    switch (character) {
      case ',':
      case '(':
      case ')':
      case ';':
      case '[':
      case ']':
        return punctuation(start, character);
      case "'":
        return scanString(source, start, start);
      case '"':
        return scanQuotedName(source, start);
      case '.':
        if (isDigit(source.charCodeAt(start + 1))) return scanNumber(source, start);
        return punctuation(start, source[start + 1] === '.' ? '..' : '.');
      case ':':
        if (source[start + 1] === ':') return punctuation(start, '::');
        return punctuation(start, source[start + 1] === '=' ? ':=' : ':');
      case '$':
        return isDigit(source.charCodeAt(start + 1))
          ? scanParameter(source, start)
          : scanDollarQuoted(source, start);
      default:
        if (startsComment(source, start)) return scanComment(source, start);
        if (OPERATOR_CHARACTERS.includes(character)) return this.scanOperator(start);
        return invalidToken(source, start, start + 1, 'syntax error');
    }
  }

  private scanOperator(start: number): Token {
    const source = this.source;
    let end = start + 1;
    if (start >= this.signsEnd) {
      while (end < source.length && OPERATOR_CHARACTERS.includes(source[end]) && !startsComment(source, end))
        end++;
      if (end > start + 1 && !NONSTANDARD_CHARACTER.test(source.slice(start, end))) {
        this.signsEnd = end;
        while (end > start + 1 && (source[end - 1] === '+' || source[end - 1] === '-')) end--;
      }
    }
    if (end - start > LONGEST_OPERATOR) return invalidToken(source, start, end, 'operator too long');
    const text = source.slice(start, end);
    if (text === '=>') return punctuation(start, '=>');
    const symbol = STANDARD_OPERATORS.get(text) ?? null;
    return makeToken('operator', start, end, symbol ?? text, symbol);
  }
}

export interface TokenizeOptions {
  /** Give bad text as `invalid` tokens instead of throwing, as highlighting needs. */
  tolerant?: boolean;
}

/** Every token of `sql`, comments included, without the `end` token. */
export function tokenize(sql: string, options: TokenizeOptions = {}): Token[] {
  const scanner = new Scanner(sql);
  const tokens: Token[] = [];
  for (let token = scanner.next(); token.kind !== 'end'; token = scanner.next()) {
    if (token.kind === 'invalid' && !options.tolerant) throw locateError(unexpectedToken(token, sql), sql);
    tokens.push(token);
  }
  return tokens;
}
